//! What every dialect shares. Nothing here names a dialect or does I/O.

pub mod diagnostic;
pub mod source;
pub mod stack;
pub mod syntax;
