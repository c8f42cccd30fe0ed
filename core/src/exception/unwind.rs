//! The one unwinder. It looks through the regions around the failing instruction, then for a
//! resumable handler of the same call, and then leaves the call and does the same in its caller.

use super::handler_stack::Handler;
use super::{Cause, EventKind, Exception, Outcome, Position, Raise, subroutines};
use crate::bytecode::{Region, RegionKind};
use crate::value::Value;
use crate::vm::{Cursor, Stack, Vm};

/// An exception, and how it comes to be on its way.
pub(crate) enum Unwinding {
    /// The running instruction failed, or a library function that it called did.
    Raised(Raise),
    /// A handler threw it again.
    Rethrown(Raise),
    /// It was only held up, by a FINALLY or by arms that did not match.
    Continued(Raise),
}

impl From<Raise> for Unwinding {
    fn from(raise: Raise) -> Self {
        Self::Raised(raise)
    }
}

/// The call that an unwinding starts in. Its registers are untouched until a handler runs.
#[derive(Clone, Copy)]
struct Origin {
    position: Position,
    base: usize,
}

impl Vm {
    /// Moves the machine to the next handler. If this run has none, its calls are all left.
    #[inline(never)]
    pub(crate) fn unwind(&mut self, stack: &mut Stack, unwinding: Unwinding) -> Outcome<()> {
        let mut position = self.position();
        let origin = Origin {
            position,
            base: stack.base(),
        };
        let (mut raise, is_thrown_here) = self.set_off(unwinding, position);
        let is_catchable = raise.fault().is_none_or(self.image.rules.is_catchable);
        let armed = is_catchable.then(|| self.traps.armed()).flatten();
        loop {
            self.return_what_is_lent(stack, &mut raise);
            if !raise.is_halt() {
                if let Some(region) = self.innermost_region(stack, position, is_catchable) {
                    self.release_abandoned(stack, origin);
                    self.enter_region(stack, region, raise);
                    return Ok(());
                }
                if let Some(handler) = armed.filter(|it| it.frame + 1 == self.frames.len()) {
                    self.enter_trap_handler(raise, position, handler);
                    return Ok(());
                }
                self.trace(raise.trace.number, |_| EventKind::FrameLeft);
            }
            self.abandon_call(stack);
            if self.frames.len() == self.floor {
                break;
            }
            position = self.position();
            self.note(&mut raise, position);
        }
        self.traps.leave(self.floor);
        if is_thrown_here && self.image.rules.report_shows_locals {
            self.save_locals(stack.values_from(origin.base), origin.position, &mut raise);
        }
        Err(raise)
    }

    /// Starts or continues the trace, and tells whether the running call is the one that throws.
    #[inline(always)]
    fn set_off(&mut self, unwinding: Unwinding, position: Position) -> (Raise, bool) {
        let mut raise = match unwinding {
            Unwinding::Raised(raise) => raise,
            Unwinding::Rethrown(raise) => return (raise, true),
            Unwinding::Continued(raise) => return (raise, false),
        };
        // One that comes out of a callback has been through frames already.
        let is_new = raise.trace.is_new();
        if is_new {
            self.reuse_trace(&mut raise);
            self.trace_raised(&mut raise);
        }
        self.note(&mut raise, position);
        (raise, is_new)
    }

    /// A method that fails still gives its receiver back. That may take a copy, and so reach a
    /// limit, which then takes the exception's place.
    #[inline(always)]
    fn return_what_is_lent(&mut self, stack: &mut Stack, raise: &mut Raise) {
        if self.copies_on_write
            && let Err(limit) = self.end_loan(stack)
            && !raise.is_halt()
        {
            raise.cause = limit.0.cause;
        }
    }

    /// Records that the exception has reached the running call.
    #[inline(always)]
    pub(super) fn note(&self, exception: &mut Exception, position: Position) {
        exception.trace.reached.push(position);
        exception.trace.outer_frames = self.frames.len() - 1;
    }

    /// What cannot be caught still runs each FINALLY.
    #[inline(always)]
    fn innermost_region(
        &self,
        stack: &mut Stack,
        position: Position,
        is_catchable: bool,
    ) -> Option<Region> {
        let routine = self.image.routine(position.routine);
        if routine.regions.is_empty() {
            return None;
        }
        let applies =
            |region: &Region| is_catchable || matches!(region.kind, RegionKind::Finally(_));
        subroutines::active_region(routine, stack, position.pc, applies)
    }

    #[inline(always)]
    fn enter_region(&mut self, stack: &mut Stack, region: Region, raise: Raise) {
        self.traps.leave(self.frames.len());
        let register = match region.kind {
            RegionKind::Catch(register) => register,
            RegionKind::Finally(pending) => Some(pending),
            RegionKind::Absorb | RegionKind::Test => None,
        };
        let number = raise.trace.number;
        let spare = match register {
            Some(register) => std::mem::replace(&mut stack[register], Value::Exception(raise.0)),
            None => Value::Exception(raise.0),
        };
        if let Value::Exception(spare) = spare {
            self.spare_exception = Some(spare);
        }
        self.cursor = Cursor::at(self.running(), region.handler);
        match region.kind {
            // The first instructions of these handlers tell a trace themselves.
            RegionKind::Catch(_) | RegionKind::Finally(_) => {}
            RegionKind::Absorb => self.trace(number, |_| EventKind::TurnedToNil),
            RegionKind::Test => self.trace(number, |_| EventKind::Dropped),
        }
    }

    fn enter_trap_handler(&mut self, raise: Raise, position: Position, handler: Handler) {
        self.cursor = Cursor::at(self.running(), handler.pc);
        self.trace_caught(&raise);
        self.traps.enter(raise, position.pc, self.running().resumes);
    }

    /// What the abandoned calls still held would have to be copied at its next change.
    #[inline(always)]
    fn release_abandoned(&self, stack: &mut Stack, origin: Origin) {
        if self.copies_on_write && origin.base != stack.base() {
            let position = self.position();
            let live = self.running().site(position.pc).live;
            let end = origin.base + self.image.routine(origin.position.routine).registers;
            stack.clear_up_to(live as usize, end);
        }
    }

    /// A fault is made without the machine's help, so its trace has no memory of its own yet.
    #[inline]
    fn reuse_trace(&mut self, exception: &mut Exception) {
        let reached = &mut exception.trace.reached;
        if reached.capacity() == 0
            && let Some(spare) = &mut self.spare_exception
        {
            std::mem::swap(reached, &mut spare.trace.reached);
            reached.clear();
        }
    }

    /// A new exception, in the memory of the last one that was handled.
    #[inline]
    pub(super) fn new_raise(&mut self, cause: Cause) -> Raise {
        let Some(mut exception) = self.spare_exception.take() else {
            return cause.into();
        };
        exception.cause = cause;
        exception.trace.clear();
        Raise(exception)
    }
}
