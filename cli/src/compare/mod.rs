//! Sets runs side by side: one script under each dialect's exception rules, or two scripts.
//!
//! A [`Stage`] runs a script on a `recorder`, which keeps its output and events as steps. A
//! [`Comparison`] groups the runs that agree and has `align` lay the groups in rows. `divergence`
//! finds where they part and why, `verdict` what that amounts to, and `fold` hides what repeats.
//! A [`Report`] is the result as plain data, which `render` writes in each format. The [`Matrix`]
//! runs probe scripts on the same stage.

mod align;
mod cell;
mod comparison;
mod divergence;
mod fold;
mod matrix;
mod paths;
mod questions;
mod recorder;
mod render;
mod report;
mod stage;
mod step;
mod verdict;

pub use comparison::Comparison;
pub use matrix::{Matrix, question_names};
pub use render::{Format, Terminal};
pub use report::Report;
pub use stage::Stage;
pub use verdict::Verdict;
