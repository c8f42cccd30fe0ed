//! The calls that are open, and where each of them is.

use std::rc::Rc;

use super::{Cursor, Stack, Vm};
use crate::bytecode::{Reg, Routine, RoutineId};
use crate::exception::Position;

#[derive(Clone, Copy)]
pub(crate) struct CallFrame {
    /// The instruction that made the call.
    pub caller: Cursor,
    pub routine: RoutineId,
    pub registers: u32,
    /// The caller's register that is this call's first.
    pub base: Reg,
    /// The caller's register for the result.
    pub result: Reg,
    pub has_constant_receiver: bool,
    /// A snapshot has noted the calls outside this one, which stay as they are while it is open.
    pub is_known: bool,
}

#[inline(always)]
pub(super) fn pop(frames: &mut Vec<CallFrame>) -> CallFrame {
    frames.pop().expect("an instruction runs inside a call")
}

impl Vm {
    #[inline]
    pub(crate) fn running(&self) -> &Rc<Routine> {
        self.image
            .routine(self.frames[self.frames.len() - 1].routine)
    }

    #[inline]
    pub(crate) fn position(&self) -> Position {
        let routine = self.running();
        let pc = self.cursor.pc_in(routine);
        Position {
            routine: routine.id,
            pc,
        }
    }

    /// Where each of the outermost `count` frames is, innermost first.
    pub(crate) fn positions(&self, count: usize) -> impl Iterator<Item = Position> {
        (0..count.min(self.frames.len()))
            .rev()
            .map(|index| self.position_of(index))
    }

    /// Where the frame of this index is.
    pub(crate) fn position_of(&self, frame: usize) -> Position {
        let routine = self.frames[frame].routine;
        let callee = self.frames.get(frame + 1);
        let cursor = callee.map_or(self.cursor, |callee| callee.caller);
        let pc = cursor.pc_in(self.image.routine(routine));
        Position { routine, pc }
    }

    #[inline(always)]
    pub(super) fn has_constant_receiver(&self) -> bool {
        self.frames
            .last()
            .is_some_and(|frame| frame.has_constant_receiver)
    }

    /// Goes back to the instruction that made the running call.
    #[inline]
    pub(crate) fn abandon_call(&mut self, stack: &mut Stack) {
        let frame = pop(&mut self.frames);
        stack.base -= frame.base.index();
        self.cursor = frame.caller;
    }
}
