//! What every lexer and grammar needs: tokens with places, and errors in the script's own words.

mod characters;
mod expected;
mod nesting;
mod quotes;

use crate::diagnostic::Diagnostic;
use crate::source::Offset;

pub use characters::stray_character;
pub use expected::{Group, Vocabulary};
pub use nesting::{MAX_NESTING, Nesting};
pub use quotes::{Attempt, with_quotes_mended};

/// A token between its start and its end, as LALRPOP takes it.
pub type Spanned<Token> = (Offset, Token, Offset);

pub type ParseError<Token> = lalrpop_util::ParseError<Offset, Token, Box<Diagnostic>>;

/// A mistake that a grammar's `!` rule stepped over.
pub type Recovery<Token> = lalrpop_util::ErrorRecovery<Offset, Token, Box<Diagnostic>>;

/// The most errors that one file reports. A parser stops recovering there, to stay quick on junk.
pub const MAX_ERRORS: usize = 100;
