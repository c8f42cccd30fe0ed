//! The functions that BASIC and IL share.
//!
//! The lowering has checked the number and the types of their arguments. A trap has no message that
//! a script can read, so the messages here are only for the excerpt under the report.

pub(crate) mod arguments;
pub(crate) mod arrays;
mod channel;
pub(crate) mod console;
pub(crate) mod fields;
pub(crate) mod files;
pub(crate) mod intrinsics;
pub(crate) mod math;
pub(crate) mod strings;
pub(crate) mod system;
pub(crate) mod traps;

pub(crate) use channel::FileMode;
