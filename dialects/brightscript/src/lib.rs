//! BrightScript, the language of Roku channels, without the device.

mod ast;
mod channel;
mod check;
mod exceptions;
mod lexer;
mod library;
mod lower;
mod parse;
mod semantics;
mod translate;

use rethrow_core::language::{Language, Lowered, Mode, Reading};
use rethrow_core::vm;

use semantics::BrightScript;

pub static LANGUAGE: Language = Language {
    name: "brightscript",
    title: "BrightScript",
    extension: "brs",
    read,
    rejection: exceptions::rejection,
    project_scripts: Some(channel::scripts),
    semantics: &BrightScript,
    execute: vm::execute::<BrightScript>,
    rules: &exceptions::RULES,
    conventions: &check::CONVENTIONS,
    translator: Some(&translate::TRANSLATOR),
    prints_result: false,
    ignores_case: true,
};

fn read(reading: &mut Reading) -> Lowered {
    let constants = channel::constants(reading.files, reading.folder);
    let parse = match reading.mode {
        Mode::Entry(_) => parse::entry,
        Mode::Script | Mode::Library => parse::script,
    };
    let mut scripts = Vec::new();
    let mut errors = Vec::new();
    for file in reading.scripts {
        match parse(file, &constants, reading.sources) {
            Ok(script) => scripts.push(script),
            Err(found) => errors.extend(found),
        }
    }
    if !errors.is_empty() {
        return Err(errors);
    }
    lower::lower(&scripts, reading)
}
