//! The variables of the call that threw, for a report that shows them.
//!
//! They are read only once the exception is known to be uncaught. By then its calls have been left,
//! but nothing has run, so their registers are as they were.

use std::rc::Rc;

use super::{Exception, Position, Trace};
use crate::bytecode::{Instruction, Reg};
use crate::value::Value;
use crate::vm::Vm;

impl Vm {
    /// `registers` are those of the call that threw, at `thrower`.
    #[cold]
    pub(super) fn save_locals(
        &mut self,
        registers: &[Value],
        thrower: Position,
        exception: &mut Exception,
    ) {
        let routine = Rc::clone(self.image.routine(thrower.routine));
        let emptied = match routine.code[thrower.pc as usize] {
            Instruction::Rethrow { caught, .. } => Some(caught),
            _ => None,
        };
        let caught = self.image.rules.caught;
        let mut locals = Vec::new();
        for (name, register) in &routine.variables {
            // A handler's variable that is never read holds the exception itself.
            let value = match &registers[register.index()] {
                _ if emptied == Some(*register) => caught(self, exception).unwrap_or_default(),
                Value::Exception(held) => caught(self, held).unwrap_or_default(),
                Value::Cell(cell) => cell.get(),
                value => value.clone(),
            };
            locals.push((name.clone(), value));
        }
        let receiver = &registers[Reg::RECEIVER.index()];
        if !routine.uses_receiver && !receiver.is_unset() && self.was_given_receiver(exception) {
            locals.push((Trace::RECEIVER.into(), receiver.clone()));
        }
        exception.trace.locals = locals;
    }

    /// A direct call leaves the receiver's register as it was, unless the callee reads it.
    fn was_given_receiver(&self, exception: &Exception) -> bool {
        let trace = &exception.trace;
        let thrower = trace.rethrows.last().map_or(0, |(frame, _)| *frame);
        trace.reached.get(thrower + 1).is_none_or(|caller| {
            let code = &self.image.routine(caller.routine).code;
            !matches!(code[caller.pc as usize], Instruction::Call { .. })
        })
    }
}
