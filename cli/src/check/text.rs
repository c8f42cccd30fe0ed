//! The report for people: diagnostics on standard error, and escapes on standard output.

use std::path::Path;

use anyhow::Result;
use rethrow_core::check::Escapes;
use rethrow_core::diagnostic::printable_line;
use rethrow_core::source::Sources;
use rethrow_core::tree::{Function, FunctionKind, Program};

use super::report::{Outcome, Report, Summary};
use crate::shell::trace::place;
use crate::shell::{console, status};

const LONGEST_QUOTE: usize = 72;

pub struct Text;

impl Report for Text {
    fn checked(&mut self, outcome: &Outcome) -> Result<()> {
        let sources = &outcome.script.sources;
        outcome.script.warn(&outcome.diagnostics);
        if let Some(program) = &outcome.program {
            for list in &outcome.escapes {
                console::print(&describe(list, program, sources))?;
            }
        }
        Ok(())
    }

    fn unreadable(&mut self, _: &Path, error: &anyhow::Error) {
        status::report(error);
        console::tell("\n");
    }

    fn finish(&mut self, summary: &Summary) -> Result<()> {
        console::tell(&format!(
            "checked {}: {}, {}\n",
            count(summary.files, "file"),
            count(summary.errors, "error"),
            count(summary.warnings, "warning"),
        ));
        Ok(())
    }
}

fn count(number: usize, noun: &str) -> String {
    match number {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}

fn describe(list: &Escapes, program: &Program, sources: &Sources) -> String {
    let function = program.function(list.function);
    let mut text = format!("{}: {}", place(function.span, sources), title(function));
    if list.throws.is_empty() && !list.is_truncated {
        return text + ": none\n";
    }
    text += "\n";
    for escape in &list.throws {
        let quote = printable_line(escape.text(sources), LONGEST_QUOTE);
        text += &format!("    {}: {quote}", place(escape.throw, sources));
        if let Some(call) = escape.call {
            let thrower = title(program.function(escape.thrower));
            let line = sources.line(call.start);
            text += &format!("  (from {thrower}, by the call on line {line})");
        }
        text += "\n";
    }
    if list.is_truncated {
        text += "    and perhaps more from the functions that it calls\n";
    }
    text
}

fn title(function: &Function) -> String {
    match function.kind {
        FunctionKind::Named => printable_line(&function.name, LONGEST_QUOTE),
        FunctionKind::Anonymous => "<anonymous>".to_owned(),
        FunctionKind::TopLevel | FunctionKind::Hidden => "<top level>".to_owned(),
    }
}
