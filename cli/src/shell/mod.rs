//! What the commands share: loading a script, the terminal, and how a run ends.

pub mod console;
pub mod destination;
pub mod ending;
mod guess;
mod input;
pub mod interrupt;
pub mod limits;
mod lines;
pub mod load;
pub mod prompt;
pub mod script;
pub mod status;
pub mod system;
pub mod trace;
