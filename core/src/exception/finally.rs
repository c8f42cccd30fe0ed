//! Runs each FINALLY that a jump or a return leaves.
//!
//! A FINALLY is compiled once. Its register says what it interrupted: nil for nothing, an
//! exception, or the number of a `Leave` instruction. The next register keeps a result meanwhile.

use super::unwind::Unwinding;
use super::{EventKind, FinallyReason, Raise, subroutines};
use crate::bytecode::{Instruction, Reg, Region, RegionKind, Routine};
use crate::value::Value;
use crate::vm::{Cursor, Stack, Vm};

impl Vm {
    /// Takes the `Leave` at `leave` one FINALLY further, from the running instruction.
    pub(super) fn leave(&mut self, stack: &mut Stack, leave: u32) -> Cursor {
        let routine = self.running();
        let (pc, exit) = (self.cursor.pc_in(routine), leave + 1);
        if let Some(region) = next_finally(routine, stack, pc, exit)
            && let RegionKind::Finally(pending) = region.kind
        {
            if let (_, Some(result)) = operands(routine, leave) {
                stack.move_value(result, pending.plus(1));
            }
            stack.set(pending, Value::Int(leave.into()));
            return Cursor::at(routine, region.handler);
        }
        Cursor::at(routine, exit)
    }

    /// Goes on with whatever the FINALLY interrupted.
    pub(super) fn end_finally(
        &mut self,
        stack: &mut Stack,
        pending: Reg,
    ) -> Result<Cursor, Unwinding> {
        match stack.take(pending) {
            Value::Exception(exception) => Err(Unwinding::Continued(Raise(exception))),
            Value::Int(leave) => {
                if let (_, Some(result)) = operands(self.running(), leave as u32) {
                    stack.move_value(pending.plus(1), result);
                }
                Ok(self.leave(stack, leave as u32))
            }
            _ => Ok(self.cursor.next()),
        }
    }

    pub(super) fn trace_finally(&mut self, pending: &Value) {
        let (reason, exception) = match *pending {
            Value::Exception(ref exception) => {
                (FinallyReason::Exception, Some(exception.trace.number))
            }
            Value::Int(leave) => (operands(self.running(), leave as u32).0, None),
            _ => (FinallyReason::Completed, None),
        };
        let entered = EventKind::FinallyEntered(reason);
        self.send(exception, self.position(), |_| entered);
    }
}

/// Why a `Leave` leaves, and the register of the result that it carries.
#[inline]
fn operands(routine: &Routine, leave: u32) -> (FinallyReason, Option<Reg>) {
    let Instruction::Leave { reason, value } = routine.code[leave as usize] else {
        unreachable!("only a `Leave` is noted for a FINALLY");
    };
    (reason, value)
}

/// The innermost FINALLY at `pc` that the instruction at `exit` would leave.
fn next_finally(routine: &Routine, stack: &mut Stack, pc: u32, exit: u32) -> Option<Region> {
    let is_finally = |region: &Region| matches!(region.kind, RegionKind::Finally(_));
    let innermost = routine
        .regions_at(pc)
        .find(|(_, region)| is_finally(region));
    let stays = match routine.code[exit as usize] {
        Instruction::Jump { to } => routine.is_inside(to.from(exit), innermost?.0),
        Instruction::EndSubroutine { .. } => {
            subroutines::is_older(routine, innermost?.0, subroutines::latest(routine, stack)?)
        }
        _ => return subroutines::active_region(routine, stack, pc, is_finally),
    };
    innermost.filter(|_| !stays).map(|(_, region)| *region)
}
