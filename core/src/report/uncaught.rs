//! The report of an exception that nothing caught, or of a run that was stopped.

use super::fold::{Entry, MOST_ENTRIES, fold};
use crate::diagnostic::{Colour, Diagnostic, Severity, printable, printable_line, render_message};
use crate::exception::{Cause, Exception, Frame, Halt};
use crate::source::{Sources, Span};
use crate::vm::Vm;

/// How many callers, and how many rethrow sites, the excerpt marks.
const MOST_MARKED: usize = 3;
const LONGEST_NAME: usize = 400;

/// All that is said about an exception that ended a run. It outlives the machine.
#[derive(Clone, Debug)]
pub struct Uncaught {
    /// The dialect's own stable format, which tools parse.
    pub own_words: Option<String>,
    pub message: String,
    /// Shown under the place where it began.
    pub label: String,
    pub help: Vec<String>,
    /// Innermost first.
    pub calls: Vec<Call>,
    pub sources: Sources,
}

/// One frame of a backtrace.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Call {
    pub function: String,
    /// The failing expression in the innermost frame, and the pending call in the others.
    pub span: Span,
    pub rethrows: Vec<Span>,
}

impl Uncaught {
    pub fn new(vm: &Vm, exception: &Exception) -> Self {
        let rules = vm.image().rules;
        let dialect_reports = matches!(
            exception.cause,
            Cause::Thrown(_) | Cause::Fault(_) | Cause::Halt(Halt::Limit(_))
        );
        let own_words = dialect_reports
            .then(|| (rules.report)(vm, exception))
            .flatten();
        let (message, label) = match &exception.cause {
            Cause::Thrown(_) if own_words.is_some() => ("uncaught exception".into(), "thrown here"),
            Cause::Thrown(value) => {
                let value = vm.semantics().display(value);
                (format!("uncaught exception: {value}"), "thrown here")
            }
            Cause::Fault(fault) => ("uncaught exception".into(), fault.describe()),
            Cause::Halt(halt) => (describe(halt), "stopped here"),
        };
        let help = match exception.cause {
            Cause::Halt(_) => Vec::new(),
            _ => (rules.help)(vm, exception),
        };
        let backtrace = vm.backtrace(exception);
        Self {
            own_words,
            message,
            label: label.into(),
            help,
            calls: backtrace.frames.iter().map(Call::of).collect(),
            sources: vm.sources().clone(),
        }
    }

    /// The dialect's own words, then the excerpt and the backtrace, alike in every dialect.
    pub fn render(&self, colour: Colour) -> String {
        let own_words = self.own_words.as_deref().map(printable);
        let mut text = own_words.map_or_else(String::new, |words| words + "\n\n");
        let Some(innermost) = self.calls.first() else {
            return text + &render_message(Severity::Error, &self.message, &self.help, colour);
        };
        text += &self.diagnostic(innermost).render(&self.sources, colour);
        text += "backtrace, innermost first:\n";
        for entry in fold(&self.calls) {
            text += &self.render_entry(entry);
        }
        text
    }

    fn diagnostic(&self, innermost: &Call) -> Diagnostic {
        let mut diagnostic =
            Diagnostic::error(innermost.span, &self.message).with_label(&self.label);
        diagnostic.help.clone_from(&self.help);
        let rethrows = self.calls.iter().flat_map(|call| &call.rethrows);
        let callers = self.calls[1..].iter().map(|call| &call.span);
        mark(&mut diagnostic, rethrows, "rethrown here");
        mark(&mut diagnostic, callers, "called from here");
        diagnostic
    }

    fn render_entry(&self, entry: Entry) -> String {
        match entry {
            Entry::Call(index) => {
                let call = &self.calls[index];
                let function = printable_line(&call.function, LONGEST_NAME);
                let mut text = format!("{index:>5}  {function} at {}\n", self.place(call.span));
                let mut rethrows = call.rethrows.clone();
                rethrows.dedup();
                for &span in rethrows.iter().take(MOST_ENTRIES) {
                    text += &format!("         rethrown at {}\n", self.place(span));
                }
                text
            }
            Entry::Repeats { cycle: 1, times } => {
                format!("       … the frame above repeats {times} more times\n")
            }
            Entry::Repeats { cycle, times } => {
                format!("       … the {cycle} frames above repeat {times} more times\n")
            }
            Entry::Omitted(count) => format!("       … {count} more frames\n"),
        }
    }

    fn place(&self, span: Span) -> String {
        let file = self.sources.file(span.start);
        let position = file.position(span.start);
        let name = printable_line(&file.name, LONGEST_NAME);
        format!("{name}:{}:{}", position.line, position.column)
    }
}

impl Call {
    fn of(frame: &Frame) -> Self {
        let routine = &frame.routine;
        let rethrows = frame.rethrows.iter().map(|&pc| routine.site(pc).span);
        Self {
            function: routine.shown_name().as_str().into(),
            span: frame.site().span,
            rethrows: rethrows.collect(),
        }
    }
}

fn describe(halt: &Halt) -> String {
    match halt {
        Halt::Exit { status, .. } => format!("the script ended with status {status}"),
        Halt::Limit(limit) => limit.to_string(),
        Halt::Interrupted => "interrupted".into(),
        Halt::Output(error) => format!("cannot write the script's output: {error}"),
    }
}

/// Labels the first few of the spans that have no label yet.
fn mark<'a>(diagnostic: &mut Diagnostic, spans: impl Iterator<Item = &'a Span>, label: &str) {
    let full = diagnostic.related.len() + MOST_MARKED;
    for &span in spans {
        let is_marked = span == diagnostic.span || diagnostic.related.iter().any(|it| it.0 == span);
        if !is_marked && diagnostic.related.len() < full {
            diagnostic.related.push((span, label.into()));
        }
    }
}
