//! The steps of an exception, as a trace shows them.

use crate::source::Span;
use crate::tree::{FunctionKind, Resumption};
use crate::value::Str;

use crate::vm::Vm;

use super::{Cause, Exception, FaultKind, Position};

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
    Thrown {
        value: String,
    },
    Faulted {
        kind: FaultKind,
        message: String,
    },
    FrameLeft,
    /// A guarded handler was tried, and no arm matched.
    NotMatched,
    /// The value is what the handler binds, or would if it had a variable.
    Caught {
        value: String,
    },
    FinallyEntered(FinallyReason),
    Rethrown,
    TurnedToNil,
    /// It was raised while a pattern was tested, and so means only "no match".
    Dropped,
    /// A label is given by its instruction, and means nothing outside the machine.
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

impl Vm {
    /// Tells the host of a step at the running instruction, if the run is traced.
    #[inline(always)]
    pub(super) fn trace(&mut self, kind: impl FnOnce(&mut Self) -> EventKind) {
        if self.image.tracing {
            let kind = kind(self);
            self.send(kind, self.position());
        }
    }

    pub(super) fn trace_raised(&mut self, exception: &Exception) {
        match &exception.cause {
            Cause::Thrown(value) => self.trace(|vm| EventKind::Thrown {
                value: vm.semantics().display(value),
            }),
            Cause::Fault(fault) => self.trace(|_| EventKind::Faulted {
                kind: fault.kind,
                message: fault.describe().to_owned(),
            }),
            Cause::Halt(_) => {}
        }
    }

    /// The event is placed where the exception was last thrown.
    pub(crate) fn trace_uncaught(&mut self, exception: &Exception) {
        let trace = &exception.trace;
        let last_rethrow = trace.rethrows.last().map(|(_, position)| position);
        if let Some(position) = last_rethrow.or(trace.reached.first())
            && self.image.tracing
            && !exception.is_halt()
        {
            self.send(EventKind::Uncaught, *position);
        }
    }

    #[cold]
    pub(super) fn send(&mut self, kind: EventKind, position: Position) {
        let routine = self.image.routine(position.routine);
        if routine.kind == FunctionKind::Hidden && kind == EventKind::FrameLeft {
            return;
        }
        let event = Event {
            kind,
            span: routine.site(position.pc).span,
            function: routine.name.clone(),
            depth: self.frames.len(),
        };
        self.host.event(event, &self.image.sources);
    }
}
