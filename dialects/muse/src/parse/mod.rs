//! Runs the lexer and the grammar, and words their errors.

mod precedence;

use lalrpop_util::ParseError as Lalrpop;
use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::{Offset, SourceFile, Sources, Span};
use rethrow_core::syntax::{
    Attempt, Group, MAX_ERRORS, ParseError, Recovery, Vocabulary, with_quotes_mended,
};

use crate::ast::{Block, ExprKind, Script};
use crate::lexer::{Lexeme, Lexer, Token};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused_imports)]
    grammar
);

static VOCABULARY: Vocabulary = Vocabulary {
    groups: &[
        Group {
            name: "an expression",
            witnesses: &["a number", "match"],
            members: "a_name a_symbol a_label a_string a_regex a_format_string $assert $ ( [ { ! - \
                break continue enum false fn for if let loop mod new nil not pub return struct \
                throw true try var while",
        },
        Group {
            name: "a pattern",
            witnesses: &["_"],
            members: "a_name a_symbol a_number a_string a_regex [ { ... = != < <= > >= \
                false nil true",
        },
        Group {
            name: "an operator",
            witnesses: &["**"],
            members: "+ - * / // % & | ^ << >> == != < <= > >= = ? ?? . ( [ and or xor if",
        },
    ],
};

/// The syntax errors that the grammar stepped over, each with the text that it gave up on.
#[derive(Default)]
pub(crate) struct Mistakes<'s>(Vec<(ParseError<Lexeme<'s>>, Span)>);

impl<'s> Mistakes<'s> {
    pub(crate) fn record(
        &mut self,
        recovery: Recovery<Lexeme<'s>>,
        skipped: Span,
    ) -> Result<ExprKind<'s>, ParseError<Lexeme<'s>>> {
        if self.0.len() + 1 >= MAX_ERRORS {
            return Err(recovery.error);
        }
        self.0.push((recovery.error, skipped));
        Ok(ExprKind::Invalid)
    }
}

/// Gives as much of the script as could be read, and its syntax errors.
pub(crate) fn parse<'s>(file: &'s SourceFile, sources: &Sources) -> (Script<'s>, Vec<Diagnostic>) {
    let (script, errors) = read(file, sources);
    if errors.is_empty() {
        return (script, errors);
    }
    let read_again = |file: &SourceFile| attempt(file, read(file, sources).1);
    (
        script,
        with_quotes_mended(file, attempt(file, errors), read_again),
    )
}

fn attempt(file: &SourceFile, errors: Vec<Diagnostic>) -> Attempt {
    let strings = Lexer::new(file).filter(|it| matches!(it.1.0, Token::String | Token::FormatText));
    let strings = strings.map(|it| Span::new(it.0, it.2)).collect();
    Attempt { errors, strings }
}

fn read<'s>(file: &'s SourceFile, sources: &Sources) -> (Script<'s>, Vec<Diagnostic>) {
    let mut lexer = Lexer::new(file);
    let mut mistakes = Mistakes::default();
    let parsed = grammar::ProgramParser::new().parse(&mut mistakes, &mut lexer);
    let body = parsed.unwrap_or_else(|error| {
        mistakes.0.push((error, file.whole()));
        Block::new(Vec::new(), None)
    });
    let mut remarks = lexer.finish();
    let mut errors = Vec::new();
    let mut outline = None;
    let mut quiet_until = file.base;
    for (error, skipped) in mistakes.0 {
        let outline = outline.get_or_insert_with(|| Outline::new(file));
        let is_at_end = matches!(error, Lalrpop::UnrecognizedEof { .. });
        let diagnostic = diagnose(error, sources);
        let before = Span::new(skipped.start, diagnostic.span.end);
        let follows_another = diagnostic.span.start < quiet_until
            || is_at_end && remarks.is_cut_short
            || remarks
                .errors
                .iter()
                .any(|it| before.contains(it.span.start));
        quiet_until = quiet_until.max(outline.back_in_step(skipped));
        if !follows_another {
            errors.push(diagnostic);
        }
    }
    errors.append(&mut remarks.errors);
    let comments = remarks.comments;
    (Script { body, comments }, errors)
}

fn diagnose(error: ParseError<Lexeme<'_>>, sources: &Sources) -> Diagnostic {
    let help = match &error {
        Lalrpop::UnrecognizedToken { token, expected } => advice(token.1.0, expected),
        _ => None,
    };
    let mut diagnostic = VOCABULARY.diagnose(error, sources);
    diagnostic.help.extend(help.map(str::to_owned));
    diagnostic
}

/// Help for the habits that people bring from other languages.
fn advice(found: Token, expected: &[String]) -> Option<&'static str> {
    let expects = |terminal: &str| expected.iter().any(|it| it.trim_matches('"') == terminal);
    Some(match found {
        Token::Symbol if expects(":") => "`:name` is a symbol: put a space after the colon",
        Token::Arrow if expects("{") => "write `catch pattern { ... }` or `catch => ...`",
        Token::Assign if expects("match") => "there is no `+=`: write `x = x + 1`",
        Token::Ampersand | Token::Bar if expects("match") => "write `and` and `or` in words",
        Token::Minus if expects("_") => "a negative number is matched with `= -1`",
        Token::OpenBrace if expects("**") => {
            "an `if` after an expression continues it, even after `}`: a `;` may be missing"
        }
        _ => return None,
    })
}

/// How many braces are open at each token of a file.
///
/// When recovery skips a brace without its partner, the parser is out of step with the file and
/// would blame correct code until the outermost one closes. Other brackets hold no items, so the
/// parser forgets them.
struct Outline(Vec<(Offset, usize)>);

impl Outline {
    fn new(file: &SourceFile) -> Self {
        let mut depth: usize = 0;
        let depths = Lexer::new(file).map(|(start, Lexeme(token, _), _)| {
            let before = depth;
            match token {
                Token::OpenBrace | Token::OpenMembers => depth += 1,
                Token::CloseBrace => depth = depth.saturating_sub(1),
                _ => {}
            }
            (start, before)
        });
        Self(depths.collect())
    }

    /// Where errors can be trusted again after the parser skipped some text.
    fn back_in_step(&self, skipped: Span) -> Offset {
        let from = |offset| &self.0[self.0.partition_point(|&(start, _)| start < offset)..];
        let depth_at = |offset| from(offset).first().map(|&(_, depth)| depth);
        if depth_at(skipped.start) == depth_at(skipped.end) {
            return skipped.end;
        }
        let outermost = from(skipped.end).iter().find(|&&(_, depth)| depth == 0);
        outermost.map_or(Offset::MAX, |&(start, _)| start)
    }
}
