//! Rhai.

mod ast;
mod lexer;
mod parse;
