//! What writers share: a page of lines with the script's comments, and expressions as text.

mod comments;
mod declared;
mod operands;
mod outline;
mod page;
mod phrase;
mod runtime;
mod words;

pub use declared::Declared;
pub use operands::{
    compares_bool_with_number, comparison_sign, counted_from_one, is_mixed_arithmetic,
    known_character, promoted,
};
pub use outline::{
    assigned_first_at_top, assignment, branches, functions_in_order, helpers_first, update,
};
pub use page::{Page, Style};
pub use phrase::{Phrase, escape, fill, listed};
pub use runtime::Runtime;
pub use words::{is_among, is_word};
