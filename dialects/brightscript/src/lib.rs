//! BrightScript, the language of Roku channels, without the device.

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

/// The BrightScript dialect.
pub static LANGUAGE: Language = Language {
    name: "brightscript",
    title: "BrightScript",
    extension: "brs",
    read: lower::read,
    rejection: exceptions::rejection,
    project_scripts: Some(parse::channel::scripts),
    semantics: &semantics::BrightScript,
    execute: vm::execute::<semantics::BrightScript>,
    rules: &exceptions::RULES,
    conventions: &check::CONVENTIONS,
    translator: Some(&translate::TRANSLATOR),
    prints_result: false,
    ignores_case: true,
};
