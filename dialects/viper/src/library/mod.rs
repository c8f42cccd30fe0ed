//! The functions that BASIC and IL share.
//!
//! The lowering has checked the number and the types of their arguments. A trap has no message that
//! a script can read, so the messages here are only for the excerpt under the report.

pub mod arguments;
pub mod arrays;
pub mod bytes;
mod channel;
pub mod command_line;
pub mod console;
pub mod fields;
pub mod files;
pub mod math;
pub mod numerals;
pub mod text;
pub mod traps;

pub use rethrow_core::exception::fault;

pub use channel::FileMode;
