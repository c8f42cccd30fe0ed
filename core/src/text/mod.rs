//! Text handling that several dialects share. Slicing by characters is on `Str` itself.

mod leading;
mod number;

pub use leading::leading_float;
pub use number::{exponential, general};
