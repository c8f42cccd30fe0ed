//! Basil: a BASIC with lists, dictionaries, classes in files, and TRY, CATCH and FINALLY.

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

/// The Basil dialect.
pub static LANGUAGE: Language = Language {
    name: "basil",
    title: "Basil",
    extension: "basil",
    read: lower::read,
    rejection: exceptions::rejection,
    project_scripts: None,
    semantics: &semantics::Basil,
    execute: vm::execute::<semantics::Basil>,
    rules: &exceptions::RULES,
    conventions: &check::CONVENTIONS,
    translator: Some(&translate::TRANSLATOR),
    prints_result: false,
    ignores_case: false,
};
