//! Tells the mistakes that are worth reporting from those that only echo an earlier one.

use rethrow_core::syntax::{Mistakes, ParseError};

/// Blocks reach both grammars balanced, so all that echoes is a mistake at the `invalid` token,
/// which the lexer leaves where it reported an error.
pub(crate) fn independent<Token: PartialEq>(
    mistakes: Mistakes<Token>,
    invalid: Token,
) -> impl Iterator<Item = ParseError<Token>> {
    let mistakes = mistakes.into_iter();
    mistakes
        .filter(move |mistake| mistake.found() != Some(&invalid))
        .map(|mistake| mistake.error)
}
