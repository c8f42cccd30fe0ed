//! Text handling that several dialects share. Slicing by characters is on `Str` itself.

mod number;

pub use number::{exponential, general};
