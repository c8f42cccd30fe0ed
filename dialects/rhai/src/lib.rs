//! Rhai: a scripting language for Rust programs, with `throw`, `try` and `catch`.

mod ast;
mod check;
mod exceptions;
mod lexer;
mod library;
mod lower;
mod parse;
mod semantics;
mod translate;

use rethrow_core::language::Language;
use rethrow_core::vm;

/// The Rhai dialect.
pub static LANGUAGE: Language = Language {
    name: "rhai",
    title: "Rhai",
    extension: "rhai",
    read: lower::read,
    rejection: exceptions::rejection,
    project_scripts: None,
    semantics: &semantics::Rhai,
    execute: vm::execute::<semantics::Rhai>,
    rules: &exceptions::RULES,
    conventions: &check::CONVENTIONS,
    translator: Some(&translate::TRANSLATOR),
    prints_result: false,
    ignores_case: false,
};
