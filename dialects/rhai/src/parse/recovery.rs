//! Tells the mistakes that are worth reporting from those that only echo an earlier one.

use rethrow_core::source::{Offset, Span};
use rethrow_core::syntax::{Mistake, Mistakes, ParseError, Spanned};

use crate::lexer::Token;

/// Leaves out what the lexer has reported, and what only follows from an earlier mistake.
pub(super) fn independent<'s>(
    mistakes: Mistakes<Token<'s>>,
    tokens: &[Spanned<Token<'s>>],
) -> impl Iterator<Item = Mistake<Token<'s>>> {
    let mut trusted_from = None;
    mistakes.into_iter().filter(move |mistake| {
        let is_echo = match (&mistake.error, trusted_from) {
            _ if mistake.found() == Some(&Token::Invalid) => true,
            (_, None) => false,
            (ParseError::UnrecognizedToken { token, .. }, Some(from)) => {
                token.0 < from || matches!(token.1, Token::Else | Token::Catch)
            }
            (_, Some(_)) => true,
        };
        trusted_from = trusted_from.max(Some(back_in_step(tokens, mistake.skipped)));
        !is_echo
    })
}

/// Where the parser's idea of the open braces is right again. If it skipped half of a pair, that is
/// only at the end of the top-level statement.
fn back_in_step(tokens: &[Spanned<Token>], skipped: Span) -> Offset {
    let (mut depth, mut lost) = (0_isize, 0_isize);
    for (start, token, end) in tokens {
        let change = match token {
            Token::OpenBrace | Token::OpenMap | Token::Interpolation => 1,
            Token::CloseBrace => -1,
            _ => 0,
        };
        depth = (depth + change).max(0);
        if skipped.contains(*start) {
            lost += change;
        } else if *start >= skipped.end && lost == 0 {
            return *start;
        } else if *start >= skipped.end && depth == 0 {
            return *end + 1;
        }
    }
    Offset::MAX
}
