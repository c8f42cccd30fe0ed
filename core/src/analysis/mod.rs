//! What can be known about a portable program without running it: types, and side effects.

mod containers;
mod effects;
mod flow;
mod infer;
mod scalars;
mod state;
mod types;

pub use containers::{Key, Site, reachable};
pub use effects::{Effects, Summaries, callees};
pub use infer::{Fact, Findings, infer, survey};
pub use types::{Kinds, Traits, Type};
