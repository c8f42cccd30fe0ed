//! Tells the mistakes that are worth reporting from those that only echo an earlier one.

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::{SourceFile, Span};
use rethrow_core::syntax::{Mistakes, Outline, ParseError, Punctuation};

use crate::lexer::{Lexeme, Lexer, Remarks, Token};

/// Leaves out what the lexer has reported, and what only follows from an earlier mistake.
pub(super) fn independent<'s>(
    mistakes: Mistakes<Lexeme<'s>>,
    remarks: &Remarks,
    file: &SourceFile,
    diagnose: impl Fn(ParseError<Lexeme<'s>>) -> Diagnostic,
) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    if mistakes.is_empty() {
        return errors;
    }
    let tokens = Lexer::new(file);
    let mut outline = Outline::new(tokens.map(|(start, token, _)| (start, punctuation(&token))));
    for mistake in mistakes {
        let is_cut_short = mistake.is_at_end() && remarks.is_cut_short;
        let error = diagnose(mistake.error);
        let before = Span::new(mistake.skipped.start, error.span.end);
        let is_lexers = remarks
            .errors
            .iter()
            .any(|it| before.contains(it.span.start));
        let is_echo = outline.is_echo(error.span.start, mistake.skipped);
        if !is_echo && !is_cut_short && !is_lexers {
            errors.push(error);
        }
    }
    errors
}

fn punctuation(Lexeme(token, _): &Lexeme) -> Punctuation {
    match token {
        Token::OpenBrace | Token::OpenMembers => Punctuation::OpenBrace,
        Token::CloseBrace => Punctuation::CloseBrace,
        Token::OpenParen | Token::OpenBracket => Punctuation::OpenBracket,
        Token::CloseParen | Token::CloseBracket => Punctuation::CloseBracket,
        Token::Semicolon | Token::Gap => Punctuation::EndOfStatement,
        _ => Punctuation::Other,
    }
}
