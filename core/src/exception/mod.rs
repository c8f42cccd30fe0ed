//! The exception core: what is thrown, where it has been, and the rules that give it meaning.
//!
//! An [`Exception`] is a thrown value, a [`Fault`] or a [`Halt`], with the [`Trace`] of its way
//! out. None of these belongs to a dialect. [`Rules`] are what a dialect makes of them, and are
//! separate from its arithmetic and printing, so that a script can run under another's rules.
//!
//! Entering a `try` executes nothing: each instruction's region is noted in a table beside the
//! bytecode. Throwing notes one function and instruction for each frame that is left. Names, lines
//! and the object that a script sees are built only if something reads them.
//!
//! The files, in the order in which an exception meets them:
//!
//! | File | Job |
//! |---|---|
//! | `fault`, `halt`, `rules` | What can go wrong, and what a dialect decides about it. |
//! | `transfer` | The instructions that throw, catch and resume. |
//! | `unwind` | Finds the next handler, of whatever kind. Start here. |
//! | `finally`, `subroutines` | The other ways out of a region: a jump, a return, a GOSUB. |
//! | `traps`, `handler_stack` | Resumable handlers, the only ones pushed at run time. |
//! | `backtrace`, `snapshot`, `locals` | Where it has been, for a handler or a report. |
//! | `event`, `preview` | Each step, for a trace. |

mod backtrace;
mod event;
mod fault;
mod finally;
mod halt;
mod handler_stack;
mod locals;
mod preview;
mod rules;
mod snapshot;
mod subroutines;
mod transfer;
mod traps;
mod unwind;

use std::ops::{Deref, DerefMut};

use crate::value::Value;

pub(crate) use backtrace::Position;
pub use backtrace::{Backtrace, Frame, LibraryFrame, Trace};
pub use event::{Event, EventKind, FinallyReason};
pub use fault::{Fault, FaultKind, TrapKind, fault};
pub use halt::{Halt, Limit};
pub use rules::{CallDepth, RuleNotes, Rules};
pub(crate) use snapshot::Callers;
pub use snapshot::Snapshot;
pub(crate) use traps::Traps;
pub(crate) use unwind::Unwinding;

/// The result of anything that a script can make fail.
pub type Outcome<T> = Result<T, Raise>;

/// An exception in flight. One word wide, so that an [`Outcome`] is no larger than its value.
#[derive(Clone, Debug)]
pub struct Raise(pub(crate) Box<Exception>);

/// Why the script cannot go on where it is, and how far that news has travelled.
#[derive(Clone, Debug)]
pub struct Exception {
    pub cause: Cause,
    pub trace: Trace,
}

#[derive(Clone, Debug)]
pub enum Cause {
    /// The script threw this.
    Thrown(Value),
    /// The runtime failed.
    Fault(Fault),
    Halt(Halt),
}

impl Raise {
    pub fn exit(status: i32, value: Value) -> Self {
        Halt::Exit { status, value }.into()
    }
}

impl Exception {
    pub fn fault(&self) -> Option<&Fault> {
        match &self.cause {
            Cause::Fault(fault) => Some(fault),
            _ => None,
        }
    }

    pub fn is_halt(&self) -> bool {
        matches!(self.cause, Cause::Halt(_))
    }
}

impl Deref for Raise {
    type Target = Exception;

    fn deref(&self) -> &Exception {
        &self.0
    }
}

impl DerefMut for Raise {
    fn deref_mut(&mut self) -> &mut Exception {
        &mut self.0
    }
}

impl From<Cause> for Raise {
    fn from(cause: Cause) -> Self {
        let trace = Trace::default();
        Self(Box::new(Exception { cause, trace }))
    }
}

impl From<Fault> for Raise {
    fn from(fault: Fault) -> Self {
        Cause::Fault(fault).into()
    }
}

impl From<FaultKind> for Raise {
    fn from(kind: FaultKind) -> Self {
        Fault::new(kind).into()
    }
}

impl From<Halt> for Raise {
    fn from(halt: Halt) -> Self {
        Cause::Halt(halt).into()
    }
}

impl From<Limit> for Raise {
    fn from(limit: Limit) -> Self {
        Halt::Limit(limit).into()
    }
}
