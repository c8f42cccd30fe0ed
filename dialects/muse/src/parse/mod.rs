//! Runs the lexer and the grammar, and words what they object to.

mod precedence;
mod recovery;

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::{SourceFile, Sources, Span};
use rethrow_core::syntax::{Attempt, Expected, Group, Mistakes, Vocabulary, with_quotes_mended};

use crate::ast::Block;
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

pub(crate) struct Script<'s> {
    pub body: Block<'s>,
    pub comments: Vec<Span>,
}

/// The script as far as it could be read, and its syntax errors.
pub(crate) fn parse<'s>(file: &'s SourceFile, sources: &Sources) -> (Script<'s>, Vec<Diagnostic>) {
    let (script, mut errors) = read(file, sources);
    if !errors.is_empty() {
        let read_again = |file: &SourceFile| attempt(file, read(file, sources).1);
        errors = with_quotes_mended(file, attempt(file, errors), read_again);
    }
    (script, errors)
}

fn attempt(file: &SourceFile, errors: Vec<Diagnostic>) -> Attempt {
    let strings = Lexer::new(file).filter(|it| matches!(it.1.0, Token::String | Token::FormatText));
    let strings = strings.map(|it| Span::new(it.0, it.2)).collect();
    Attempt { errors, strings }
}

fn read<'s>(file: &'s SourceFile, sources: &Sources) -> (Script<'s>, Vec<Diagnostic>) {
    let mut lexer = Lexer::new(file);
    let mut mistakes = Mistakes::default();
    let parsed = grammar::ScriptParser::new().parse(&mut mistakes, &mut lexer);
    let body = mistakes.accept(parsed, file.whole()).unwrap_or_default();
    let remarks = lexer.finish();
    let diagnose = |error| VOCABULARY.diagnose_with_advice(error, sources, advice);
    let mut errors = recovery::independent(mistakes, &remarks, file, diagnose);
    errors.extend(remarks.errors);
    let comments = remarks.comments;
    (Script { body, comments }, errors)
}

/// Help for the habits that people bring from other languages.
fn advice(Lexeme(found, _): &Lexeme, expected: Expected) -> Option<&'static str> {
    Some(match found {
        Token::Symbol if expected.has(":") => "`:name` is a symbol: put a space after the colon",
        Token::Arrow if expected.has("{") => "write `catch pattern { ... }` or `catch => ...`",
        Token::Assign if expected.has("match") => "there is no `+=`: write `x = x + 1`",
        Token::Ampersand | Token::Bar if expected.has("match") => "write `and` and `or` in words",
        Token::Minus if expected.has("_") => "a negative number is matched with `= -1`",
        Token::OpenBrace if expected.has("**") => {
            "an `if` after an expression continues it, even after `}`: a `;` may be missing"
        }
        _ => return None,
    })
}
