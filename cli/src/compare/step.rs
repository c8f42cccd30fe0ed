//! What a run is seen to do: print, pass an exception along, and end.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use rethrow_core::exception::EventKind;
use rethrow_core::source::{Offset, Position, SourceFile, Sources};
use serde::Serialize;

/// A step in the trace of one run. Equal steps are shared, so a loop costs little to record.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    pub step: Rc<Step>,
    /// Which exception of that run it is about.
    pub exception: Option<u32>,
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Step {
    pub action: Action,
    pub place: Option<Place>,
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub enum Action {
    /// A line with its line end, or as much of one as came before an event.
    Output(Box<[u8]>),
    Event {
        kind: EventKind,
        function: String,
        depth: usize,
    },
    /// All that came after the trace was full, known only by a hash of its output.
    Unrecorded(u64),
    /// The last step of every trace.
    End(Ending),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
pub struct Ending {
    pub kind: EndingKind,
    pub status: u8,
    /// Which limit stopped the run.
    pub limit: Option<String>,
    /// In the words of the dialect whose rules applied.
    pub report: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum EndingKind {
    Finished,
    Uncaught,
    Stopped,
}

/// Unlike an [`Offset`], it means the same in every run, whatever each has imported.
#[derive(Clone, Debug)]
pub struct Place {
    pub file: Rc<SourceFile>,
    /// In bytes, from the start of the file.
    pub index: Offset,
}

impl Entry {
    pub fn event(&self) -> Option<&EventKind> {
        match &self.step.action {
            Action::Event { kind, .. } => Some(kind),
            _ => None,
        }
    }

    pub fn output(&self) -> Option<&[u8]> {
        match &self.step.action {
            Action::Output(bytes) => Some(bytes),
            _ => None,
        }
    }

    pub fn ending(&self) -> Option<&Ending> {
        match &self.step.action {
            Action::End(ending) => Some(ending),
            _ => None,
        }
    }

    pub fn is_unrecorded(&self) -> bool {
        matches!(self.step.action, Action::Unrecorded(_))
    }

    /// Where it happened, in bytes from the start of its file.
    pub fn index(&self) -> Option<Offset> {
        self.step.place.as_ref().map(|place| place.index)
    }
}

impl Ending {
    pub fn phrase(&self) -> String {
        match (self.kind, &self.limit) {
            (_, Some(limit)) => format!("stopped: {limit}"),
            (EndingKind::Uncaught, _) => format!("failed, exit {}", self.status),
            _ => format!("finished, exit {}", self.status),
        }
    }
}

impl Place {
    pub fn new(sources: &Sources, offset: Offset) -> Self {
        let file = Rc::clone(sources.file(offset));
        let index = offset - file.base;
        Self { file, index }
    }

    pub fn position(&self) -> Position {
        self.file.position(self.file.base + self.index)
    }
}

impl PartialEq for Place {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index && is_same_file(&self.file, &other.file)
    }
}

impl Eq for Place {}

impl Hash for Place {
    fn hash<H: Hasher>(&self, state: &mut H) {
        // The start of the text tells apart the many files that a loop around `eval` makes.
        const SAMPLE_BYTES: usize = 64;
        let text = self.file.text.as_bytes();
        (self.index, &text[..text.len().min(SAMPLE_BYTES)]).hash(state);
    }
}

/// Each run loads its imports afresh, and every evaluated text has the same name.
pub fn is_same_file(one: &Rc<SourceFile>, other: &Rc<SourceFile>) -> bool {
    Rc::ptr_eq(one, other) || (one.name == other.name && one.text == other.text)
}
