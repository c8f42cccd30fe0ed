//! What the commands share: loading a script, the terminal, and how a run ends.

pub mod console;
pub mod ending;
mod guess;
mod input;
pub mod interrupt;
pub mod limits;
pub mod prompt;
pub mod script;
pub mod status;
pub mod system;
pub mod trace;
