//! The steps of an exception, as a trace shows them.

use crate::source::Span;
use crate::tree::{FunctionKind, Resumption};
use crate::value::Str;
use crate::vm::Vm;

use super::preview::preview;
use super::{Cause, Exception, FaultKind, Position};

#[derive(Clone, Debug, PartialEq)]
pub struct Event {
    pub kind: EventKind,
    /// Which exception of the run it is about, from 1. A FINALLY may be entered without one.
    pub exception: Option<u32>,
    pub span: Span,
    /// The function that it happens in.
    pub function: Str,
    /// How many frames are open, that function's included. None is, once an exception is uncaught.
    pub depth: usize,
}

/// Each value is one short line, written alike for every dialect.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum EventKind {
    /// The value is what the rules made of the operand.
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
    pub(super) fn trace(&mut self, number: u32, kind: impl FnOnce(&mut Self) -> EventKind) {
        if self.image.tracing {
            self.send(Some(number), self.position(), kind);
        }
    }

    /// Numbers a new exception, and tells the host of it.
    #[inline(always)]
    pub(super) fn trace_raised(&mut self, exception: &mut Exception) {
        if !self.image.tracing {
            return;
        }
        self.exceptions_raised = self.exceptions_raised.wrapping_add(1);
        let number = self.exceptions_raised;
        exception.trace.number = number;
        match &exception.cause {
            Cause::Thrown(value) => self.trace(number, |vm| EventKind::Thrown {
                value: preview(value, vm.semantics()),
            }),
            Cause::Fault(fault) => self.trace(number, |_| EventKind::Faulted {
                kind: fault.kind,
                message: fault.describe().to_owned(),
            }),
            Cause::Halt(_) => {}
        }
    }

    pub(super) fn trace_caught(&mut self, exception: &Exception) {
        self.trace(exception.trace.number, |vm| {
            let received = (vm.image.rules.caught)(vm, exception).unwrap_or_default();
            let value = preview(&received, vm.semantics());
            EventKind::Caught { value }
        });
    }

    /// The event is placed where the exception was last thrown.
    pub(crate) fn trace_uncaught(&mut self, exception: &Exception) {
        let trace = &exception.trace;
        let last_rethrow = trace.rethrows.last().map(|(_, position)| position);
        if let Some(position) = last_rethrow.or(trace.reached.first())
            && self.image.tracing
            && !exception.is_halt()
        {
            self.send(Some(trace.number), *position, |_| EventKind::Uncaught);
        }
    }

    /// Tells the host which expression the coming output is from.
    #[cold]
    pub(crate) fn trace_output(&mut self) {
        if let Some(site) = self.current_site() {
            self.host.output_from(site.span, &self.image.sources);
        }
    }

    #[cold]
    #[inline(never)]
    pub(super) fn send(
        &mut self,
        exception: Option<u32>,
        position: Position,
        kind: impl FnOnce(&mut Self) -> EventKind,
    ) {
        if !self.host.wants_events() {
            return;
        }
        let kind = kind(self);
        let depth = self.depth_below_entry();
        let routine = self.image.routine(position.routine);
        let is_call = match routine.kind {
            FunctionKind::Hidden => false,
            FunctionKind::TopLevel => depth > 1,
            FunctionKind::Named | FunctionKind::Anonymous => true,
        };
        if kind == EventKind::FrameLeft && !is_call {
            return;
        }
        let event = Event {
            kind,
            exception,
            span: routine.site(position.pc).span,
            function: routine.shown_name(),
            depth,
        };
        self.host.event(event, &self.image.sources);
    }

    /// A lowering may start the script from a function of its own, which does not count.
    fn depth_below_entry(&self) -> usize {
        let outermost = self.positions(1).next();
        let is_hidden = |at: Position| self.image.routine(at.routine).kind == FunctionKind::Hidden;
        self.frames.len() - usize::from(outermost.is_some_and(is_hidden))
    }
}
