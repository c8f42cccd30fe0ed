//! Muse for rethrow.

mod ast;
mod check;
mod exceptions;
mod lexer;
mod library;
mod lower;
mod parse;
mod precedence;
mod semantics;
mod translate;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused_imports)]
    grammar
);

use rethrow_core::language::{Language, Lowered, Reading};
use rethrow_core::vm;

pub static LANGUAGE: Language = Language {
    name: "muse",
    title: "Muse",
    extension: "muse",
    read,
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

fn read(reading: &mut Reading) -> Lowered {
    let file = &reading.scripts[0];
    let (script, mut errors) = parse::parse(file, reading.sources);
    let (program, mut violations) = lower::lower(&script, file, reading);
    errors.append(&mut violations);
    errors.sort_by_key(|error| error.span.start);
    if errors.is_empty() {
        Ok(program)
    } else {
        Err(errors)
    }
}
