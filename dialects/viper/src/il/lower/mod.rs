//! Verifies a module and turns it into the shared tree.
//!
//! A register becomes a local, a block a label, and each instruction a `Checkpoint`, so that
//! `resume.same` and `resume.next` need nothing that BASIC's `RESUME` does not.

mod arithmetic;
mod balance;
mod call;
mod control;
mod externs;
mod function;
mod instruction;
mod memory;
mod module;
mod operand;
mod types;

use std::rc::Rc;

use rethrow_core::diagnostic::{self, Diagnostic};
use rethrow_core::language::{Lowered, Mode, Reading};
use rethrow_core::source::Span;
use rethrow_core::syntax::{Errors, first_at_each_place};
use rethrow_core::tree::{Export, Expr, Function, FunctionId, FunctionKind, Program};

use super::ast::{Item, Word};
use super::library::errors::RuntimeCalls;
use super::parse::parse;
use crate::lower::embedding;

use module::Module;

/// The names of the warnings.
pub(crate) const FORGED_TOKEN: &str = "forged-token";
pub(crate) const UNBALANCED_POP: &str = "unbalanced-pop";

type Checked<T> = Result<T, Box<Diagnostic>>;

#[derive(Default)]
struct Findings {
    errors: Errors,
    warnings: Vec<Diagnostic>,
    runtime_calls: RuntimeCalls,
}

pub(crate) fn read(reading: &mut Reading) -> Lowered {
    let file = &reading.scripts[0];
    let script = parse(file, reading.sources)?;
    let start = file.span(0..0);
    let mut findings = Findings::default();
    findings.note(check_version(&script.body, start));
    let module = Module::of(&script.body, reading.host_functions, &mut findings);
    let entry = match reading.mode {
        Mode::Library => Some(Expr::nil(start)),
        _ => findings.note(module.call_main(start)),
    };
    findings.stop_if_any_error()?;
    let mut program = lower(&module, entry.unwrap_or_default(), &mut findings);
    findings.stop_if_any_error()?;
    if !matches!(reading.mode, Mode::Script) {
        for (id, function) in (0..).zip(&module.functions) {
            let gateway = embedding::add_gateway(&mut program, FunctionId(id));
            let name = function.name.text.into();
            program.exports.push((name, Export::Function(gateway)));
        }
    }
    reading
        .warnings
        .extend(first_at_each_place(findings.warnings));
    Ok(Program {
        comments: script.comments,
        attachment: Some(Rc::new(findings.runtime_calls)),
        ..program
    })
}

/// `entry` is what the program starts with.
fn lower(module: &Module, entry: Expr, findings: &mut Findings) -> Program {
    let mut program = Program::default();
    for function in &module.functions {
        program.add_function(function::lower(module, function, findings));
        findings.warnings.extend(balance::unbalanced_pops(function));
    }
    let header = Function::new("", FunctionKind::Hidden, entry.span);
    program.main = program.add_function(Function {
        body: entry,
        ..header
    });
    program
}

fn check_version(items: &[Item], start: Span) -> Checked<()> {
    let Some((Item::Version(_), rest)) = items.split_first() else {
        return Err(Diagnostic::error(start, "a module starts with its version")
            .with_help("add the line `il 0.1`")
            .into());
    };
    match rest.iter().find(|item| matches!(item, Item::Version(_))) {
        Some(Item::Version(span)) => fail(*span, "the version is given twice"),
        _ => Ok(()),
    }
}

impl Findings {
    fn note<T>(&mut self, checked: Checked<T>) -> Option<T> {
        checked.map_err(|error| self.errors.push(*error)).ok()
    }

    fn stop_if_any_error(&mut self) -> Result<(), Vec<Diagnostic>> {
        if self.errors.is_empty() {
            return Ok(());
        }
        Err(first_at_each_place(std::mem::take(&mut self.errors)))
    }
}

fn twice(sigil: &str, name: Word, first: Span) -> Box<Diagnostic> {
    let message = format!("`{sigil}{}` is defined twice", name.text);
    let error = Diagnostic::error(name.span, message);
    error.with_related(first, "first defined here").into()
}

fn unknown<'k>(
    what: &str,
    sigil: &str,
    name: Word,
    known: impl IntoIterator<Item = &'k str>,
) -> Box<Diagnostic> {
    let message = format!("there is no {what} `{sigil}{}`", name.text);
    let error = Diagnostic::error(name.span, message);
    let similar = diagnostic::nearest(name.text, known);
    let help = similar.map(|name| format!("did you mean `{sigil}{name}`?"));
    error.with_optional_help(help).into()
}

/// Fails with an error that needs no more than a message.
fn fail<T>(span: Span, message: impl Into<String>) -> Checked<T> {
    Err(Diagnostic::error(span, message).into())
}
