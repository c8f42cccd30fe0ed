//! What IL needs beyond the library that it shares with BASIC.

pub mod errors;
mod heap;
pub mod integers;
pub mod memory;
pub mod runtime;
