//! Rewrites that remove from a program what a target lacks. A writer picks those that it needs.
//!
//! They come in two groups. The first change what is computed, in any order after
//! [`erase_flavours`], and leave the program specialised. The second only change its shape, and run
//! in this order: [`flatten`], [`single_exits`], [`declare`], [`choose_names`]. All leave the types
//! up to date.

mod exits;
mod expand;
mod flatten;
mod flavours;
mod keys;
mod layout;
mod lines;
mod lives;
mod loops;
mod magnitude;
mod names;
mod plain_loops;
mod scopes;
mod sharing;
mod sites;
mod twins;

pub use exits::single_exits;
pub use expand::{expand, single_tests};
pub use flatten::{Expressions, flatten};
pub use flavours::erase_flavours;
pub use keys::{remember_key_order, string_keys};
pub use layout::{Lack, Layout, is_record};
pub(super) use lines::count_columns;
pub use lines::{line_text, whole_lines};
pub(super) use loops::refuse_changing_maps;
pub use loops::{counting_loops, stable_lists};
pub use magnitude::refuse_wide_integers;
pub use names::{Naming, choose_names};
pub use plain_loops::{indexed_loops, late_values, steady_limits, while_loops};
pub use scopes::{declare, is_declaration};
pub use sharing::shared_sites;
