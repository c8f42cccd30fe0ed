//! Runs each FINALLY that a jump or a return leaves.
//!
//! A FINALLY is compiled once. Its register says what it interrupted: nil for nothing, an
//! exception, or the number of a `Leave` instruction. The next register keeps a result meanwhile.

use std::rc::Rc;

use super::unwind::Unwinding;
use super::{EventKind, FinallyReason, Raise, subroutines};
use crate::bytecode::{Instruction, Reg, Region, RegionKind, Routine};
use crate::value::Value;
use crate::vm::{Cursor, Stack, Vm};

impl Vm {
    /// Takes the `Leave` at `leave` one FINALLY further, from the running instruction.
    pub(super) fn leave(&mut self, stack: &mut Stack, leave: u32) -> Cursor {
        let routine = Rc::clone(self.running());
        let Instruction::Leave { value, .. } = routine.code[leave as usize] else {
            unreachable!("only a `Leave` is noted for a FINALLY");
        };
        let next = next_finally(&routine, stack, self.cursor.pc_in(&routine), leave + 1);
        let Some(Region {
            kind: RegionKind::Finally(pending),
            handler,
            ..
        }) = next
        else {
            return Cursor::at(&routine, leave + 1);
        };
        if let Some(value) = value {
            let result = stack.take(value);
            stack.set(pending.plus(1), result);
        }
        stack.set(pending, Value::Int(leave.into()));
        Cursor::at(&routine, handler)
    }

    pub(super) fn end_finally(
        &mut self,
        stack: &mut Stack,
        pending: Reg,
    ) -> Result<Cursor, Unwinding> {
        match stack.take(pending) {
            Value::Exception(exception) => Err(Unwinding::Continued(Raise(exception))),
            Value::Int(leave) => {
                if let Instruction::Leave {
                    value: Some(value), ..
                } = self.running().code[leave as usize]
                {
                    let result = stack.take(pending.plus(1));
                    stack.set(value, result);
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
            Value::Int(leave)
                if let Instruction::Leave { reason, .. } = self.running().code[leave as usize] =>
            {
                (reason, None)
            }
            _ => (FinallyReason::Completed, None),
        };
        self.send(exception, self.position(), |_| {
            EventKind::FinallyEntered(reason)
        });
    }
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
