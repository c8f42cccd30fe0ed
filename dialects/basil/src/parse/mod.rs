//! Runs the lexer and the grammar, and words what they object to.

mod checks;
mod recovery;

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::{SourceFile, Sources, Span};
use rethrow_core::syntax::{
    Attempt, Expected, Group, Mistake, ParseError, Spanned, Vocabulary, with_quotes_mended,
};

use crate::ast::Stmt;
use crate::lexer::{Goal, Token, lex};
use checks::{Checks, UNTERMINATED_TRY, UNTERMINATED_WITH};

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

pub(crate) struct Script<'s> {
    pub body: Vec<Stmt<'s>>,
    pub comments: Vec<Span>,
}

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
    let lexed = lex(file, goal);
    let mut checks = Checks::default();
    let parsed = grammar::ScriptParser::new().parse(&mut checks, lexed.tokens.iter().copied());
    let script = Script {
        body: checks
            .mistakes
            .accept(parsed, file.whole())
            .unwrap_or_default(),
        comments: lexed.comments,
    };
    let mut errors = recovery::independent(lexed.errors, checks, file, sources);
    if let Some(last) = errors.last_mut()
        && [UNTERMINATED_TRY, UNTERMINATED_WITH].contains(&last.message.as_str())
        && let Some(opener) = innermost_unclosed(&lexed.tokens)
    {
        last.related.push((opener, "this is never closed".into()));
    }
    let is_string = |it: &&Spanned<Token>| matches!(it.1, Token::Text(_) | Token::TextTail(_));
    let strings = lexed.tokens.iter().filter(is_string);
    let strings = strings.map(|it| Span::new(it.0, it.2)).collect();
    (script, Attempt { errors, strings })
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

fn diagnose(mistake: Mistake<Token>, sources: &Sources) -> Diagnostic {
    let (found, expected) = (mistake.found().copied(), mistake.expected());
    let own_words = match found {
        None | Some(Token::CloseBlock | Token::Next) => unterminated(expected),
        _ => None,
    };
    let help = found.and_then(|found| advice(found, expected));
    let mut error = VOCABULARY.diagnose(without_spare_line_end(mistake.error), sources);
    if let Some(message) = own_words {
        error.message = message.to_owned();
    }
    error.with_optional_help(help)
}

/// Basil's own message for a block that is still open.
fn unterminated(expected: Expected) -> Option<&'static str> {
    if expected.has("FINALLY") {
        return Some(UNTERMINATED_TRY);
    }
    expected.has("END WITH").then_some(UNTERMINATED_WITH)
}

fn is_between_statements(expected: Expected) -> bool {
    expected.has("LET") || expected.has("NEXT") || expected.has("END")
}

/// Help with the places where Basil differs from other BASICs.
fn advice(found: Token, expected: Expected) -> Option<&'static str> {
    let between_statements = is_between_statements(expected);
    Some(match found {
        Token::LabelName(_) => {
            "a name that touches `:` is a label; put a space between them, or use `;`"
        }
        _ if expected.has("NEXT") => {
            "the body of a FOR is one statement: put several between `BEGIN` and `END`"
        }
        Token::Shell => "SHELL is not supported: scripts cannot run programs",
        Token::Separator if expected.has("BEGIN") => {
            "the body of a WHILE opens on the same line, with `BEGIN` or `{`"
        }
        Token::Else if between_statements => {
            "ELSE directly follows the one statement after THEN; for more, \
             write `THEN BEGIN ... ELSE BEGIN ... END`"
        }
        Token::End | Token::EndBlock if between_statements => {
            "`IF ... THEN` takes one statement and no `END IF` unless `BEGIN` follows; \
             `EXIT` ends a program"
        }
        Token::Else | Token::CloseBlock if !between_statements => {
            "a statement ends in `;` or at the end of its line, even before `ELSE` and `}`"
        }
        _ => return None,
    })
}

/// A line end may stand before NEXT, a CASE or a field, but is never what is missing there.
fn without_spare_line_end(mut error: ParseError<Token>) -> ParseError<Token> {
    if let ParseError::UnrecognizedToken { expected, .. }
    | ParseError::UnrecognizedEof { expected, .. } = &mut error
        && ["NEXT", "CASE", "DIM"]
            .iter()
            .any(|it| Expected(expected).has(it))
    {
        expected.retain(|name| !name.contains("the end of the line"));
    }
    error
}
