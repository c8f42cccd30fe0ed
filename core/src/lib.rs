//! What every dialect shares: the tree, the exception core, the compiler and the machine.
//!
//! This crate names no dialect and does no I/O. It is internal to `rethrow`, and promises nothing
//! to other users.

pub mod bytecode;
pub mod check;
pub mod compile;
pub mod conventions;
pub mod diagnostic;
pub mod exception;
pub mod host;
pub mod language;
pub mod native;
pub mod report;
pub mod semantics;
pub mod source;
pub mod stack;
pub mod syntax;
pub mod text;
pub mod translate;
pub mod tree;
pub mod value;
pub mod vm;
