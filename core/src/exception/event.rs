//! The steps of an exception, as a trace shows them.

use crate::source::Span;
use crate::tree::Resumption;
use crate::value::Str;

use super::FaultKind;

#[derive(Clone, Debug, PartialEq)]
pub struct Event {
    pub kind: EventKind,
    pub span: Span,
    /// The function that it happens in.
    pub function: Str,
    /// How many frames are open, that function's included.
    pub depth: usize,
}

/// Values are shown as the script's dialect displays them.
#[derive(Clone, Debug, PartialEq)]
pub enum EventKind {
    Thrown { value: String },
    Faulted { kind: FaultKind, message: String },
    FrameLeft,
    /// A guarded handler was tried, and no arm matched.
    NotMatched,
    /// The value is what the handler binds, or would if it had a variable.
    Caught { value: String },
    FinallyEntered(FinallyReason),
    Rethrown,
    TurnedToNil,
    /// It was raised while a pattern was tested, and so means only "no match".
    Dropped,
    Resumed(Resumption),
    Uncaught,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FinallyReason {
    Completed,
    Exception,
    Return,
    Break,
    Continue,
    Goto,
}
