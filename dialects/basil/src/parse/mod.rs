//! Runs the lexer and the grammar, and words what they object to.

mod checks;

use std::collections::HashSet;

use lalrpop_util::ParseError as Lalrpop;
use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::{SourceFile, Sources, Span};
use rethrow_core::syntax::{
    Attempt, Group, MAX_ERRORS, ParseError, Spanned, Vocabulary, with_quotes_mended,
};

use crate::ast::Script;
use crate::lexer::{Goal, Token, tokenize};

pub(crate) use checks::Checks;
use checks::{UNTERMINATED_TRY, UNTERMINATED_WITH};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar
);

static VOCABULARY: Vocabulary = Vocabulary {
    groups: &[
        Group {
            name: "`END TRY`",
            witnesses: &["END TRY", "FINALLY"],
            members: "END END_FUNC END_IF END_SELECT END_WITH",
        },
        Group {
            name: "`END WITH`",
            witnesses: &["END WITH"],
            members: "END END_FUNC END_IF END_SELECT END_TRY",
        },
        Group {
            name: "`END`",
            witnesses: &["END"],
            members: "END_FUNC END_IF END_SELECT",
        },
        Group {
            name: "a statement",
            witnesses: &["LET", "PRINT"],
            members: "BEGIN { DIM PRINTLN LABEL GOTO GOSUB RETURN BREAK CONTINUE RAISE EXIT STOP \
                      EXEC DESCRIBE SETENV IF WHILE FOR SELECT WITH FUNC SUB TYPE TRY a_name \
                      a_number a_string NOT NULL TRUE FALSE AUTHOR CLASS EVAL NEW \
                      the_end_of_the_line",
        },
        Group {
            name: "an expression",
            witnesses: &["a number", "NOT"],
            members: "a_name a_string NULL TRUE FALSE AUTHOR CLASS EVAL NEW",
        },
        Group {
            name: "an operator",
            witnesses: &["+", "AND"],
            members: "OR = == <> < <= > >= - * / MOD ( [ .",
        },
    ],
};

pub(crate) fn parse<'s>(
    file: &'s SourceFile,
    goal: Goal,
    sources: &Sources,
) -> Result<Script<'s>, Vec<Diagnostic>> {
    let (script, attempt) = read(file, goal, sources);
    if attempt.errors.is_empty() {
        return Ok(script);
    }
    let read_again = |file: &SourceFile| read(file, goal, sources).1;
    Err(with_quotes_mended(file, attempt, read_again))
}

fn read<'s>(file: &'s SourceFile, goal: Goal, sources: &Sources) -> (Script<'s>, Attempt) {
    let scan = tokenize(file, goal);
    let unclosed = innermost_unclosed(&scan.tokens);
    let mut checks = Checks::default();
    let tokens = scan.tokens.iter().copied().map(Ok);
    let body = grammar::ScriptParser::new().parse(&mut checks, tokens);
    let body = body.unwrap_or_else(|error| {
        checks.mismatches.push(error);
        Vec::new()
    });
    let mut errors = report(scan.errors, checks, file, sources);
    if let Some((opener, last)) = unclosed.zip(errors.last_mut())
        && [UNTERMINATED_TRY, UNTERMINATED_WITH].contains(&last.message.as_str())
    {
        last.related
            .push((opener, "this is never closed".to_owned()));
    }
    let is_string = |it: &&Spanned<Token>| matches!(it.1, Token::Text(_) | Token::TextTail(_));
    let strings = scan.tokens.iter().filter(is_string);
    let strings = strings.map(|it| Span::new(it.0, it.2)).collect();
    let comments = scan.comments;
    (Script { body, comments }, Attempt { errors, strings })
}

/// The last TRY or WITH that has no END of its own.
fn innermost_unclosed(tokens: &[Spanned<Token>]) -> Option<Span> {
    let (mut tries, mut withs) = (Vec::new(), Vec::new());
    for &(start, token, end) in tokens {
        match token {
            Token::Try => tries.push(Span::new(start, end)),
            Token::With => withs.push(Span::new(start, end)),
            Token::EndTry => drop(tries.pop()),
            Token::EndWith => drop(withs.pop()),
            _ => {}
        }
    }
    tries
        .into_iter()
        .chain(withs)
        .max_by_key(|opener| opener.start)
}

struct Mistake {
    error: Diagnostic,
    /// It is about how blocks pair up, which an earlier mistake may have upset.
    may_be_echo: bool,
}

/// The independent mistakes, in the order of the text.
fn report(
    lexical: Vec<Diagnostic>,
    checks: Checks,
    file: &SourceFile,
    sources: &Sources,
) -> Vec<Diagnostic> {
    let line = |error: &Diagnostic| file.line(error.span.start);
    let unreadable_lines: HashSet<usize> = lexical.iter().map(line).collect();
    let mismatches = checks
        .mismatches
        .into_iter()
        .map(|error| mismatch(error, sources));
    let wrong_ends = checks.wrong_ends.into_iter().map(|error| Mistake {
        error,
        may_be_echo: true,
    });
    let mut mistakes: Vec<Mistake> = mismatches.chain(wrong_ends).collect();
    mistakes.retain(|mistake| !unreadable_lines.contains(&line(&mistake.error)));

    let starts = mistakes.iter().map(|mistake| mistake.error.span.start);
    let first = starts
        .chain(lexical.iter().map(|error| error.span.start))
        .min();
    mistakes.retain(|mistake| !mistake.may_be_echo || Some(mistake.error.span.start) == first);

    let mut errors = lexical;
    errors.extend(mistakes.into_iter().map(|mistake| mistake.error));
    errors.extend(checks.errors);
    errors.sort_by_key(|error| error.span.start);
    errors.dedup_by_key(|error| error.span.start);
    errors.truncate(MAX_ERRORS);
    errors
}

fn mismatch(error: ParseError<Token>, sources: &Sources) -> Mistake {
    let (found, expected) = match &error {
        Lalrpop::UnrecognizedToken { token, expected } => (Some(token.1), expected.as_slice()),
        Lalrpop::UnrecognizedEof { expected, .. } => (None, expected.as_slice()),
        _ => (Some(Token::Invalid), [].as_slice()),
    };
    let expects = |terminal: &str| {
        expected
            .iter()
            .any(|name| name.trim_matches('"') == terminal)
    };
    let is_closer = found.is_none_or(Token::ends_section);
    let unterminated = if expects("FINALLY") {
        Some(UNTERMINATED_TRY)
    } else {
        expects("END WITH").then_some(UNTERMINATED_WITH)
    };
    let between_statements = expects("LET") || expects("NEXT") || expects("END");
    let advice = found.and_then(|found| advice(found, between_statements, &expects));

    let mut error = VOCABULARY.diagnose(without_spare_line_end(error), sources);
    if let (None | Some(Token::CloseBlock | Token::Next), Some(message)) = (found, unterminated) {
        error.message = message.to_owned();
    }
    error.help.extend(advice.map(str::to_owned));
    Mistake {
        error,
        may_be_echo: is_closer && between_statements,
    }
}

/// Help with the places where Basil differs from other BASICs.
fn advice(
    found: Token,
    between_statements: bool,
    expects: &dyn Fn(&str) -> bool,
) -> Option<&'static str> {
    Some(match found {
        Token::LabelName(_) => {
            "a name that touches `:` is a label; put a space between them, or use `;`"
        }
        _ if expects("NEXT") => {
            "the body of a FOR is one statement: put several between `BEGIN` and `END`"
        }
        Token::Shell => "SHELL is not supported: scripts cannot run programs",
        Token::Separator if expects("BEGIN") => {
            "the body of a WHILE opens on the same line, with `BEGIN` or `{`"
        }
        Token::Else if between_statements => {
            "ELSE directly follows the one statement after THEN; for more, write `THEN BEGIN ... ELSE BEGIN ... END`"
        }
        Token::End | Token::EndBlock if between_statements => {
            "`IF ... THEN` takes one statement and no `END IF` unless `BEGIN` follows; `EXIT` ends a program"
        }
        Token::Else | Token::CloseBlock if !between_statements => {
            "a statement ends in `;` or at the end of its line, even before `ELSE` and `}`"
        }
        _ => return None,
    })
}

/// A line end may stand before NEXT, a CASE or a field, but is never what is missing there.
fn without_spare_line_end(mut error: ParseError<Token>) -> ParseError<Token> {
    if let Lalrpop::UnrecognizedToken { expected, .. } | Lalrpop::UnrecognizedEof { expected, .. } =
        &mut error
        && expected
            .iter()
            .any(|name| ["NEXT", "CASE", "DIM"].contains(&name.trim_matches('"')))
    {
        expected.retain(|name| !name.contains("the end of the line"));
    }
    error
}
