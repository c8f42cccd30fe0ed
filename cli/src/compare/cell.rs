//! One step as a report shows it, with its place. Like the report, these are also the JSON format.

use std::rc::Rc;

use rethrow_core::exception::{EventKind, TrapKind};
use rethrow_core::source::SourceFile;
use rethrow_core::tree::Resumption;
use serde::Serialize;

use super::recorder::MOST_STEPS;
use super::stage::Run;
use super::step::{self, Action, Entry, is_same_file};
use crate::shell::trace;

#[derive(Serialize)]
pub struct Cell {
    pub kind: Kind,
    pub text: String,
    pub place: Option<Place>,
    /// Whether the first column has the same step in this row.
    pub same: bool,
    #[serde(flatten)]
    pub event: Option<Event>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    Output,
    Unrecorded,
    End,
    /// With the name of the event.
    #[serde(untagged)]
    Event(&'static str),
}

#[derive(Serialize)]
pub struct Event {
    pub exception: Option<u32>,
    pub function: String,
    pub depth: usize,
    #[serde(flatten)]
    pub detail: Option<Detail>,
    #[serde(skip)]
    pub kind: EventKind,
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum Detail {
    Value {
        value: String,
    },
    Fault {
        fault: &'static str,
        message: String,
    },
    Finally {
        reason: &'static str,
    },
    Resumed {
        at: &'static str,
    },
}

#[derive(Clone, Copy, Serialize)]
pub struct Place {
    pub source: usize,
    pub line: usize,
    pub column: usize,
}

#[derive(Serialize)]
pub struct Source {
    pub name: String,
    pub dialect: &'static str,
    pub text: String,
    #[serde(skip)]
    pub file: Rc<SourceFile>,
}

/// The files that a report refers to, gathered as it is made.
#[derive(Default)]
pub struct Sources(pub Vec<Source>);

impl Sources {
    pub fn index(&mut self, file: &Rc<SourceFile>, run: &Run) -> usize {
        // Only `eval` makes many, and then it is the latest that are met again.
        const SEARCHED: usize = 256;
        let count = self.0.len();
        let mut likely = (0..count.min(SEARCHED)).chain(count.saturating_sub(SEARCHED)..count);
        if let Some(index) = likely.find(|&index| is_same_file(&self.0[index].file, file)) {
            return index;
        }
        self.0.push(Source {
            name: file.name.clone(),
            dialect: run.language.name,
            text: file.text.clone(),
            file: Rc::clone(file),
        });
        count
    }

    pub fn place(&mut self, place: &step::Place, run: &Run) -> Place {
        let position = place.position();
        Place {
            source: self.index(&place.file, run),
            line: position.line,
            column: position.column,
        }
    }

    pub fn cell(&mut self, entry: &Entry, run: &Run) -> Cell {
        let place = entry.step.place.as_ref().map(|it| self.place(it, run));
        let (kind, text, event) = match &entry.step.action {
            Action::Output(bytes) => (Kind::Output, String::from_utf8_lossy(bytes).into(), None),
            Action::Unrecorded(_) => (
                Kind::Unrecorded,
                format!("steps after the first {MOST_STEPS} are not recorded"),
                None,
            ),
            Action::End(ending) => (Kind::End, ending.phrase(), None),
            Action::Event {
                kind,
                function,
                depth,
            } => {
                let (name, detail) = name_and_detail(kind);
                let event = Event {
                    exception: entry.exception,
                    function: function.clone(),
                    depth: *depth,
                    detail,
                    kind: kind.clone(),
                };
                (
                    Kind::Event(name),
                    trace::phrase(kind, function),
                    Some(event),
                )
            }
        };
        Cell {
            kind,
            text,
            place,
            same: true,
            event,
        }
    }
}

fn name_and_detail(kind: &EventKind) -> (&'static str, Option<Detail>) {
    let value = |value: &str| {
        Some(Detail::Value {
            value: value.into(),
        })
    };
    match kind {
        EventKind::Thrown { value: thrown } => ("thrown", value(thrown)),
        EventKind::Caught { value: caught } => ("caught", value(caught)),
        EventKind::Faulted { kind, message } => {
            let (fault, message) = (fault_name(kind.trap()), message.clone());
            ("faulted", Some(Detail::Fault { fault, message }))
        }
        EventKind::FinallyEntered(reason) => {
            let reason = trace::finally_reason(*reason);
            ("finally", Some(Detail::Finally { reason }))
        }
        EventKind::Resumed(resumption) => {
            let at = match resumption {
                Resumption::Same => "same",
                Resumption::Next => "next",
                Resumption::Label(_) => "label",
            };
            ("resumed", Some(Detail::Resumed { at }))
        }
        EventKind::FrameLeft => ("frame_left", None),
        EventKind::NotMatched => ("not_matched", None),
        EventKind::Rethrown => ("rethrown", None),
        EventKind::TurnedToNil => ("turned_to_nil", None),
        EventKind::Dropped => ("dropped", None),
        EventKind::Uncaught => ("uncaught", None),
    }
}

fn fault_name(kind: TrapKind) -> &'static str {
    match kind {
        TrapKind::DivideByZero => "divide_by_zero",
        TrapKind::Overflow => "overflow",
        TrapKind::InvalidCast => "invalid_cast",
        TrapKind::DomainError => "domain",
        TrapKind::Bounds => "bounds",
        TrapKind::FileNotFound => "file_not_found",
        TrapKind::Eof => "end_of_file",
        TrapKind::IoError => "io",
        TrapKind::InvalidOperation => "invalid_operation",
        TrapKind::RuntimeError => "other",
    }
}
