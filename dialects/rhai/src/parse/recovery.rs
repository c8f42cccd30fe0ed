//! Tells the mistakes that are worth reporting from those that only echo an earlier one.

use rethrow_core::source::Offset;
use rethrow_core::syntax::{Mistake, Mistakes, Outline, ParseError, Punctuation, Spanned};

use crate::lexer::Token;

/// Leaves out what the lexer has reported, and what only follows from an earlier mistake.
pub(super) fn independent<'s>(
    mistakes: Mistakes<Token<'s>>,
    tokens: &[Spanned<Token<'s>>],
) -> impl Iterator<Item = Mistake<Token<'s>>> {
    let mut outline = None;
    mistakes.into_iter().filter(move |mistake| {
        let is_first = outline.is_none();
        let outline = outline.get_or_insert_with(|| Outline::new(tokens.iter().map(punctuation)));
        let ParseError::UnrecognizedToken { token, .. } = &mistake.error else {
            return is_first;
        };
        let is_echo = outline.is_echo(token.0, mistake.skipped);
        match token.1 {
            Token::Invalid => false,
            // What they belong to may have been skipped.
            Token::Else | Token::Catch => is_first,
            _ => !is_echo,
        }
    })
}

fn punctuation((start, token, _): &Spanned<Token>) -> (Offset, Punctuation) {
    let punctuation = match token {
        Token::OpenBrace | Token::OpenMap | Token::Interpolation => Punctuation::OpenBrace,
        Token::CloseBrace => Punctuation::CloseBrace,
        Token::OpenParen | Token::OpenBracket | Token::OptionalBracket => Punctuation::OpenBracket,
        Token::CloseParen | Token::CloseBracket => Punctuation::CloseBracket,
        Token::Semicolon => Punctuation::EndOfStatement,
        _ => Punctuation::Other,
    };
    (*start, punctuation)
}
