//! What IL needs beyond the library that it shares with BASIC.

pub(crate) mod errors;
mod heap;
pub(crate) mod integers;
pub(crate) mod memory;
pub(crate) mod runtime;
