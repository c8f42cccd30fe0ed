//! `FormatJson` and `ParseJson`.

mod read;
mod write;

use super::{Builtin, Builtins};

pub(super) const FUNCTIONS: Builtins = &[
    Builtin::new("FormatJson", 1, 2, write::format_json),
    Builtin::new("ParseJson", 1, 2, read::parse_json),
];
