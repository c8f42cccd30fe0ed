//! The exception core: what is thrown, where it has been, and the rules that give it meaning.
//!
//! - A [`Fault`] says why the runtime failed, in terms that belong to no dialect.
//! - An [`Exception`] is a thrown value, a fault or a [`Halt`], with the [`Trace`] of its way out.
//! - [`Rules`] are what a dialect makes of these. They are separate from its arithmetic and its
//!   printing, so that a script can be run under another dialect's rules.
//! - The unwinder (`unwind`) finds the next handler of any kind: catch, guarded catch,
//!   nil-conversion, FINALLY, or a resumable one (`traps`). It reports each step as an [`Event`].
//! - `transfer` carries out the instructions that throw, catch and resume; `finally` those that
//!   leave a protected region in any other way.
//!
//! Entering a `try` executes nothing: each instruction's region is noted in a table beside the
//! bytecode. Throwing notes one function and instruction for each frame that is left. Names, lines
//! and the object that a script sees are built only if something reads them.

mod backtrace;
mod event;
mod fault;
mod finally;
mod handler_stack;
mod preview;
mod rules;
mod snapshot;
mod subroutines;
mod transfer;
pub(crate) mod traps;
pub(crate) mod unwind;

use std::io;
use std::ops::{Deref, DerefMut};
use std::rc::Rc;

use crate::value::Value;

pub(crate) use backtrace::Position;
pub use backtrace::{Backtrace, Frame, LibraryFrame, Trace};
pub use event::{Event, EventKind, FinallyReason};
pub use fault::{Fault, FaultKind, TrapKind, fault};
pub use rules::{CallDepth, RuleNotes, Rules};
pub(crate) use snapshot::Callers;
pub use snapshot::Snapshot;

/// The result of anything that a script can make fail.
pub type Outcome<T> = Result<T, Raise>;

/// An exception in flight. One word wide, so that an [`Outcome`] is no larger than its value.
#[derive(Clone, Debug)]
pub struct Raise(pub(crate) Box<Exception>);

#[derive(Clone, Debug)]
pub struct Exception {
    pub cause: Cause,
    pub trace: Trace,
}

#[derive(Clone, Debug)]
pub enum Cause {
    Thrown(Value),
    Fault(Fault),
    Halt(Halt),
}

/// An end to the run that no handler and no FINALLY sees.
#[derive(Clone, Debug)]
pub enum Halt {
    /// The script asked to end, with this exit status and final value.
    Exit {
        status: i32,
        value: Value,
    },
    Limit(Limit),
    Interrupted,
    /// The script's output, or a file that it wrote, could not be written.
    Output(Rc<io::Error>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Limit {
    #[error("calls are nested more than {0} deep")]
    Depth(usize),
    #[error("the script ran for more than {0} steps")]
    Steps(u64),
    #[error("the script needs more than {0} bytes of memory")]
    Memory(usize),
    #[error("the script ran for more than {} seconds", .0.as_secs_f64())]
    Time(std::time::Duration),
    #[error("the script asked for more than {0} bytes at once")]
    Request(usize),
    #[error("a module imports itself, directly or through others")]
    ImportCycle,
}

impl Raise {
    /// Throws a value as it is, without asking the [`Rules`].
    pub fn thrown(value: Value) -> Self {
        Cause::Thrown(value).into()
    }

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
