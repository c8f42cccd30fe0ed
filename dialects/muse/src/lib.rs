//! Muse: a language of expressions, where any value is thrown and patterns catch it.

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

/// The Muse dialect.
pub static LANGUAGE: Language = Language {
    name: "muse",
    title: "Muse",
    extension: "muse",
    read: lower::read,
    rejection: |_, _| None,
    project_scripts: None,
    semantics: &semantics::Muse,
    execute: vm::execute::<semantics::Muse>,
    rules: &exceptions::RULES,
    conventions: &check::CONVENTIONS,
    translator: Some(&translate::TRANSLATOR),
    prints_result: true,
    ignores_case: false,
};
