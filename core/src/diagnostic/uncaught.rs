//! The report of an exception that nothing caught, or of a run that was stopped.

use super::printable::{printable, printable_line};
use super::{Colour, Diagnostic, Severity, render_message};
use crate::exception::{Cause, Exception, Frame, Halt};
use crate::source::{Sources, Span};
use crate::vm::Vm;

/// A longer backtrace keeps only its two ends.
const MOST_ENTRIES: usize = 40;
/// The longest cycle of calls that is recognised as a recursion.
const LONGEST_CYCLE: usize = 8;
/// A cycle is folded once it has come round this many more times.
const FEWEST_REPEATS: usize = 3;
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
        let is_dialects = matches!(
            exception.cause,
            Cause::Thrown(_) | Cause::Fault(_) | Cause::Halt(Halt::Limit(_))
        );
        let own_words = is_dialects.then(|| (rules.report)(vm, exception)).flatten();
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
        Self {
            own_words,
            message,
            label: label.into(),
            help,
            calls: vm
                .backtrace(exception)
                .frames
                .iter()
                .map(Call::of)
                .collect(),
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

/// A line of a folded backtrace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Entry {
    Call(usize),
    Repeats { cycle: usize, times: usize },
    Omitted(usize),
}

impl Entry {
    fn frames(&self) -> usize {
        match *self {
            Self::Call(_) => 1,
            Self::Repeats { cycle, times } => cycle * times,
            Self::Omitted(count) => count,
        }
    }
}

/// Shows a recursion once, and leaves out the middle of what is still too long.
fn fold<T: PartialEq>(calls: &[T]) -> Vec<Entry> {
    let mut entries = Vec::new();
    let mut next = 0;
    while next < calls.len() {
        let (cycle, times) = recursion(&calls[next..]).unwrap_or((1, 0));
        entries.extend((next..next + cycle).map(Entry::Call));
        if times > 0 {
            entries.push(Entry::Repeats { cycle, times });
        }
        next += cycle * (times + 1);
    }
    if entries.len() > MOST_ENTRIES {
        let mut middle = MOST_ENTRIES / 2..entries.len() - MOST_ENTRIES / 4;
        // A count of repeats means nothing without the frames above it.
        let after = &entries[middle.end..];
        middle.end += after
            .iter()
            .rposition(|it| it.frames() > 1)
            .map_or(0, |at| at + 1);
        let count = entries[middle.clone()].iter().map(Entry::frames).sum();
        entries.splice(middle, [Entry::Omitted(count)]);
    }
    entries
}

/// The length of the cycle that the calls begin with, and how many more times it comes round.
fn recursion<T: PartialEq>(calls: &[T]) -> Option<(usize, usize)> {
    (1..=LONGEST_CYCLE).find_map(|cycle| {
        let mut rounds = calls.chunks_exact(cycle);
        let first = rounds.next()?;
        let times = rounds.take_while(|round| *round == first).count();
        (times >= FEWEST_REPEATS).then_some((cycle, times))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mutual_recursion_is_shown_once() {
        let calls = format!("t{}m", "ab".repeat(5000));
        let repeats = Entry::Repeats {
            cycle: 2,
            times: 4999,
        };
        let [top, a, b, main] = [0, 1, 2, 10_001].map(Entry::Call);
        assert_eq!(fold(calls.as_bytes()), [top, a, b, repeats, main]);
    }

    #[test]
    fn a_long_backtrace_without_a_cycle_keeps_its_ends() {
        let calls: Vec<usize> = (0..5000).collect();
        let entries = fold(&calls);
        assert!(entries.len() <= MOST_ENTRIES);
        assert_eq!(entries.iter().map(Entry::frames).sum::<usize>(), 5000);
        assert_eq!(entries.last(), Some(&Entry::Call(4999)));
    }
}
