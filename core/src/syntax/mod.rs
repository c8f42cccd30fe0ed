//! What every lexer, grammar and lowering needs: tokens with places, and errors in the script's own
//! words.

mod chain;
mod characters;
mod errors;
mod expected;
mod mistakes;
mod nesting;
mod outline;
mod quotes;

use crate::diagnostic::Diagnostic;
use crate::source::{Offset, Span};

pub use chain::{Chain, Precedence};
pub use characters::stray_character;
pub use errors::{Errors, MAX_ERRORS, first_at_each_place};
pub use expected::{Expected, Group, Vocabulary};
pub use mistakes::{Mistake, Mistakes};
pub use nesting::{MAX_NESTING, Nesting, too_deep};
pub use outline::{Outline, Punctuation};
pub use quotes::{Attempt, with_quotes_mended};

/// A token between its start and its end, as LALRPOP takes it.
pub type Spanned<Token> = (Offset, Token, Offset);

pub type ParseError<Token> = lalrpop_util::ParseError<Offset, Token, Box<Diagnostic>>;

/// A word of the source, and where it is.
#[derive(Clone, Copy, Debug)]
pub struct Name<'s> {
    pub text: &'s str,
    pub span: Span,
}

impl<'s> Name<'s> {
    pub fn new(text: &'s str, span: Span) -> Self {
        Self { text, span }
    }

    /// Takes its parts in the order in which a grammar's `@L word @R` gives them.
    pub fn between(start: Offset, text: &'s str, end: Offset) -> Self {
        Self::new(text, Span::new(start, end))
    }
}

/// Adds an item, if there is one, to a list that a grammar is building.
pub fn append<T>(mut list: Vec<T>, item: impl Into<Option<T>>) -> Vec<T> {
    list.extend(item.into());
    list
}
