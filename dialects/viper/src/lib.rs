//! Viper BASIC and Viper IL: two languages with one library, whose traps can be resumed.

mod ast;
mod check;
mod exceptions;
mod il;
mod lexer;
mod library;
mod lower;
mod parse;
mod semantics;
mod translate;

use rethrow_core::language::Language;
use rethrow_core::vm;

/// The Viper BASIC dialect.
pub static LANGUAGE: Language = Language {
    name: "viper",
    title: "Viper BASIC",
    extension: "bas",
    read: lower::read,
    rejection: |_, _| None,
    project_scripts: None,
    semantics: &semantics::Viper,
    execute: vm::execute::<semantics::Viper>,
    rules: &exceptions::RULES,
    conventions: &check::CONVENTIONS,
    translator: Some(&translate::TRANSLATOR),
    prints_result: false,
    ignores_case: true,
};

/// The Viper IL dialect.
pub static IL_LANGUAGE: Language = Language {
    name: "viper-il",
    title: "Viper IL",
    extension: "il",
    read: il::read,
    rejection: |_, _| None,
    project_scripts: None,
    semantics: &semantics::Viper,
    execute: vm::execute::<semantics::Viper>,
    rules: &exceptions::RULES,
    conventions: &check::IL_CONVENTIONS,
    translator: None,
    prints_result: false,
    ignores_case: false,
};
