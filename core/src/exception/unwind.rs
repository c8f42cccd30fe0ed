//! The one unwinder. It looks through the regions around the failing instruction, then for a
//! resumable handler of the same call, and then leaves the call and does the same in its caller.

use super::{Cause, EventKind, Exception, Outcome, Position, Raise, Trace};
use crate::bytecode::{Instruction, Region, RegionKind};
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
        let (mut raise, is_thrown_here) = match unwinding {
            Unwinding::Raised(mut raise) => {
                let is_new = raise.trace.is_new();
                if is_new {
                    self.reuse_trace(&mut raise);
                    self.trace_raised(&mut raise);
                }
                self.note(&mut raise, position);
                (raise, is_new)
            }
            Unwinding::Rethrown(raise) => (raise, true),
            Unwinding::Continued(raise) => (raise, false),
        };
        let is_catchable = raise.fault().is_none_or(self.image.rules.is_catchable);
        let trap = is_catchable.then(|| self.traps.armed()).flatten();
        loop {
            if self.copies_on_write
                && let Err(limit) = self.end_loan(stack)
                && !raise.is_halt()
            {
                raise.cause = limit.0.cause;
            }
            let is_halt = raise.is_halt();
            if !is_halt && let Some(region) = self.innermost_region(stack, position, is_catchable) {
                self.release_abandoned(stack, origin);
                self.enter_region(stack, region, raise);
                return Ok(());
            }
            if !is_halt
                && let Some((frame, handler)) = trap
                && frame + 1 == self.frames.len()
            {
                self.enter_trap_handler(raise, position, handler);
                return Ok(());
            }
            if !is_halt {
                self.trace(raise.trace.number, |_| EventKind::FrameLeft);
            }
            self.abandon_call(stack);
            if self.frames.len() == self.floor {
                self.traps.leave(self.floor);
                if is_thrown_here && self.image.rules.report_shows_locals {
                    self.save_locals(stack, origin, &mut raise);
                }
                return Err(raise);
            }
            position = self.position();
            self.note(&mut raise, position);
        }
    }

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
        super::subroutines::active_region(routine, stack, position.pc, applies)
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

    fn enter_trap_handler(&mut self, raise: Raise, position: Position, handler: u32) {
        self.cursor = Cursor::at(self.running(), handler);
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

    #[cold]
    fn save_locals(&mut self, stack: &Stack, origin: Origin, raise: &mut Raise) {
        let routine = self.image.routine(origin.position.routine).clone();
        let rethrown = match routine.code[origin.position.pc as usize] {
            Instruction::Rethrow { caught, .. } => Some(caught),
            _ => None,
        };
        let registers = stack.values_from(origin.base);
        let mut locals = Vec::new();
        for (name, register) in &routine.variables {
            // A handler's variable that is never read holds the exception itself.
            let value = match &registers[register.index()] {
                _ if rethrown == Some(*register) => (self.image.rules.caught)(self, raise),
                Value::Exception(exception) => (self.image.rules.caught)(self, exception),
                Value::Cell(cell) => Ok(cell.get()),
                value => Ok(value.clone()),
            };
            locals.push((name.clone(), value.unwrap_or_default()));
        }
        let trace = &mut raise.trace;
        trace.locals = locals;
        // A direct call leaves the receiver's register as it was, unless the callee reads it.
        let thrower = trace.rethrows.last().map_or(0, |(frame, _)| *frame);
        let was_direct = trace.reached.get(thrower + 1).is_some_and(|caller| {
            let code = &self.image.routine(caller.routine).code;
            matches!(code[caller.pc as usize], Instruction::Call { .. })
        });
        if !was_direct && !routine.uses_receiver && !registers[0].is_unset() {
            let name = Trace::RECEIVER.into();
            trace.locals.push((name, registers[0].clone()));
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
