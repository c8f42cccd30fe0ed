//! What can be known about a portable program without running it: types, and side effects.

mod calls;
mod effects;
mod flow;
mod heap;
mod id_set;
mod infer;
mod ranges;
mod scalars;
mod state;
mod trie;
mod uses;

pub use calls::{CallGraph, callees};
pub use effects::{Effects, Summaries};
pub use id_set::IdSet;
pub(super) use infer::{Findings, infer, survey};
pub(super) use ranges::Estimate;
pub use uses::Uses;
pub(super) use uses::read_unassigned;
