//! Viper IL: functions of basic blocks, with the handler instructions written out.
//!
//! It has the shape of the BASIC half of this crate, and shares that half's semantics, rules and
//! most of its library. Verifying and lowering are one pass.

mod ast;
mod lexer;
mod library;
mod lower;
mod parse;

pub(crate) use lower::{FORGED_TOKEN, UNBALANCED_POP, read};
