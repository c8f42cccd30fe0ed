//! Counting and walking loops.
//!
//! A walk lives in two registers: what is walked, and how far it has got. For integers those are
//! the end and the next one.

use super::arithmetic::{Number, fit};
use super::raw::{Window, duplicate};
use super::{Stack, Vm};
use crate::bytecode::Reg;
use crate::exception::{FaultKind, Outcome};
use crate::semantics::{FastPaths, Iteration};
use crate::tree::BinaryOp;
use crate::value::Value;

/// Steps the counter if that plainly keeps it within the limit, and otherwise changes nothing.
#[inline(always)]
pub(super) fn step<F: FastPaths>(
    regs: &mut Window,
    counter: Reg,
    step: i16,
    limit: Reg,
    keeps_integers: bool,
) -> Option<()> {
    let limit = regs.get(limit);
    if let Some(count) = regs.get(counter).int() {
        let next = fit::<F>(count.checked_add(step.into())?)?;
        let goes_on = match limit.int() {
            Some(limit) => is_within(next, step, limit),
            None => is_within(next as f64, step, limit.float()?),
        };
        return (goes_on && keeps_integers).then(|| regs.set(counter, Value::Int(next)));
    }
    let next = regs.get(counter).float()? + f64::from(step);
    is_within(next, step, limit.widened()?).then(|| regs.set(counter, Value::Float(next)))
}

#[inline(always)]
fn is_within<T: PartialOrd>(next: T, step: i16, limit: T) -> bool {
    if step < 0 {
        next >= limit
    } else {
        next <= limit
    }
}

/// Whether a walk over integers or a list had another item. `None` leaves it to [`Vm::advance`].
#[inline(always)]
pub(super) fn advance(regs: &mut Window, state: Reg, item: Reg) -> Option<bool> {
    let [walked, Value::Int(position)] = regs.run_mut(state, 2) else {
        return None;
    };
    let index = *position;
    match walked {
        Value::Int(end) if index >= *end => return Some(false),
        Value::Int(_) => {
            *position += 1;
            regs.set(item, Value::Int(index));
        }
        Value::List(list) => {
            let Some(value) = list.items().get(index as usize).map(duplicate) else {
                return Some(false);
            };
            *position += 1;
            regs.set(item, value);
        }
        _ => return None,
    }
    Some(true)
}

impl Vm {
    pub(super) fn iterate(&mut self, stack: &mut Stack, state: Reg) -> Outcome<()> {
        let source = stack.take(state);
        let (walked, position) = match self.semantics().iterate(self, source)? {
            Iteration::Items(walked) | Iteration::Custom(walked) => (walked, 0),
            Iteration::Integers(start, end) => (Value::Int(end), start),
        };
        stack.set(state, walked);
        stack.set(state.plus(1), Value::Int(position));
        Ok(())
    }

    pub(super) fn iterate_range(
        &mut self,
        stack: &mut Stack,
        op: BinaryOp,
        state: Reg,
    ) -> Outcome<()> {
        if let [Value::Int(end), Value::Int(_)] = stack.run_mut(state, 2)
            && let Some(past) = end.checked_add(i64::from(op == BinaryOp::InclusiveRange))
        {
            *end = past;
            return Ok(());
        }
        let range = self
            .semantics()
            .binary(self, op, &stack[state.plus(1)], &stack[state])?;
        stack.set(state, range);
        self.iterate(stack, state)
    }

    /// Whether a walk over an array or an object had another item.
    pub(super) fn advance(&mut self, stack: &mut Stack, state: Reg, item: Reg) -> Outcome<bool> {
        // Only a jump into the middle of a loop finds no walk.
        let position = stack[state.plus(1)]
            .as_int()
            .ok_or(FaultKind::NotIterable)?;
        let next = match &stack[state] {
            Value::Array(array) => array.items().get(position as usize).cloned(),
            walked => self.semantics().next(self, walked, position)?,
        };
        let Some(next) = next else {
            return Ok(false);
        };
        stack.set(state.plus(1), Value::Int(position + 1));
        stack.set(item, next);
        Ok(true)
    }
}
