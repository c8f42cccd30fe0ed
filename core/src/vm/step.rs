//! Carries out, in full, an instruction that the fast loop has declined.

use std::rc::Rc;

use super::access::Link;
use super::{Cursor, Stack, Vm};
use crate::bytecode::{Const, GlobalSlot, Instruction, Jump, Left, Operands, Reg};
use crate::exception::{FaultKind, Outcome, Raise, Unwinding};
use crate::semantics::FastPaths;
use crate::tree::BinaryOp;
use crate::value::{Cell, Closure, Value};

impl Vm {
    /// Leaves the cursor at the instruction to go on with, or at the one that failed.
    #[inline(never)]
    pub(super) fn step<F: FastPaths>(&mut self, stack: &mut Stack) -> Result<(), Unwinding> {
        use Instruction as I;

        let at = self.cursor;
        let mut next = at.next();
        match *at.instruction() {
            I::GetGlobal { slot, .. } => return Err(self.unset_global(slot).into()),
            I::CheckSet { fault, name, .. } | I::Fail { fault, name } => {
                return Err(self.fault_about(fault, name).into());
            }
            I::CheckWritable => return Err(FaultKind::ReadOnly.about("").into()),
            I::NewCell { dst, src } => match stack[src].clone() {
                existing @ Value::Cell(_) => stack.set(dst, existing),
                content => stack.set(dst, Value::Cell(Cell::new(content))),
            },
            I::GetCell { dst, cell, name } => {
                let content = self.unlocked_cell(stack, cell, name)?.get();
                stack.set(dst, content);
            }
            I::SetCell { cell, src, name } => {
                let value = stack[src].clone();
                self.unlocked_cell(stack, cell, name)?.replace(value);
            }
            I::NewClosure {
                dst,
                first,
                routine,
            } => {
                let routine = Rc::clone(self.image.routine(routine));
                let captures = stack.take_run(first, routine.captures).collect();
                stack.set(dst, Value::Function(Rc::new(Closure { routine, captures })));
            }

            I::NewList { dst, first, count } => {
                let items = stack.take_run(first, count as usize).collect();
                stack.set(dst, Value::list(items));
            }
            I::NewMap { dst, first, count } => {
                let map = self.new_map(stack, first, count as usize);
                stack.set(dst, map);
            }
            I::NewRecord { dst, first, keys } => {
                let record = self.new_record(stack, first, keys);
                stack.set(dst, record);
            }
            I::Interpolate { dst, first, count } => {
                let text = self.interpolate(stack, first, count as usize)?;
                stack.set(dst, text);
            }
            I::Unary { op, dst, src } => stack.set(dst, self.unary(op, &stack[src])?),
            I::Convert { ty, dst, src } => {
                stack.set(dst, self.semantics().convert(self, &stack[src], ty)?)
            }

            I::JumpIf { expected, src, to } => {
                let jumps = self.semantics().truth(self, &stack[src])? == expected;
                next = self.jump_if(jumps, at, to)?;
            }
            I::JumpIfBool { expected, src, to } => {
                let jumps = self.unwrapped_is(&stack[src], |it| it.is_same(&Value::Bool(expected)));
                if jumps {
                    stack.set(src, Value::Bool(expected));
                }
                next = self.jump_if(jumps, at, to)?;
            }
            I::JumpIfNil { expected, src, to } => {
                let jumps = self.unwrapped_is(&stack[src], Value::is_nil) == expected;
                next = self.jump_if(jumps, at, to)?;
            }
            I::Branch {
                test,
                left,
                right,
                to,
            } => {
                let jumps = self.branch(test, &stack[left], &stack[right])?;
                next = self.jump_if(jumps, at, to)?;
            }
            I::BranchInt {
                test,
                left,
                right,
                to,
            } => {
                let jumps = self.branch(test, &stack[left], &Value::Int(right.into()))?;
                next = self.jump_if(jumps, at, to)?;
            }
            I::BranchFloat {
                test,
                left,
                right,
                to,
            } => {
                let jumps = self.branch(test, &stack[left], &Value::Float(right.into()))?;
                next = self.jump_if(jumps, at, to)?;
            }
            I::Iterate { state } => self.iterate(stack, state)?,
            I::IterateRange { op, state } => self.iterate_range(stack, op, state)?,
            I::Next { state, item, to } => {
                let jumps = self.advance(stack, state, item)?;
                next = self.jump_if(jumps, at, to)?;
            }

            I::GetIndex {
                dst, object, key, ..
            } => {
                let item = self.get_part(Link::Index, &stack[object], &stack[key])?;
                stack.set(dst, item);
            }
            I::GetField {
                dst, object, key, ..
            } => {
                let key = self.image.constant(key).clone();
                stack.set(dst, self.get_part(Link::Field, &stack[object], &key)?);
            }
            I::GetElement {
                count,
                dst,
                array,
                first,
            } => {
                let subscripts = stack.run(first, count.into());
                let semantics = self.semantics();
                let element = semantics.get_element(self, &stack[array], subscripts)?;
                stack.set(dst, element);
            }
            I::SetIndex {
                source,
                object,
                key,
                src,
            } => {
                let key = stack[key].clone();
                self.store_part(stack, (Link::Index, object, key), source, src)?;
            }
            I::SetField {
                source,
                object,
                key,
                src,
                ..
            } => {
                let key = self.image.constant(key).clone();
                self.store_part(stack, (Link::Field, object, key), source, src)?;
            }
            I::SetElement {
                count,
                array,
                first,
                src,
            } => {
                let subscripts = stack.run(first, count.into());
                let (semantics, value) = (self.semantics(), stack[src].clone());
                semantics.set_element(self, &stack[array], subscripts, value)?;
            }
            I::Store { op, src, length } => {
                self.store(stack, op, src, length)?;
                next = next.skip(length as usize);
            }
            I::Lend { dst, length } => {
                self.lend(stack, dst, length)?;
                next = next.skip(length as usize);
            }
            I::Restore { src, length } => self.restore(stack, at, src, length)?,
            I::Call { dst, base, routine } => {
                next = self.call_routine(stack, routine, base, dst)?
            }

            ref other => match binary_operands(other, stack) {
                Some((op, left, operands)) => self.binary::<F>(stack, op, left, operands)?,
                None => next = self.transfer(stack, other)?,
            },
        }
        self.cursor = next;
        Ok(())
    }

    fn jump_if(&mut self, jumps: bool, at: Cursor, to: Jump) -> Outcome<Cursor> {
        self.spend(0)?;
        Ok(if jumps { at.jump(to) } else { at.next() })
    }

    /// A variable whose declaration was jumped over has no cell yet, and gets one here.
    fn unlocked_cell(&self, stack: &mut Stack, register: Reg, name: Const) -> Outcome<Rc<Cell>> {
        match &stack[register] {
            Value::Cell(cell) if self.copies_on_write && cell.is_locked() => {
                Err(self.fault_about(FaultKind::DataRace, name))
            }
            Value::Cell(cell) => Ok(Rc::clone(cell)),
            _ => {
                let cell = Cell::new(Value::Nil);
                stack.set(register, Value::Cell(Rc::clone(&cell)));
                Ok(cell)
            }
        }
    }

    #[cold]
    pub(super) fn fault_about(&self, kind: FaultKind, name: Const) -> Raise {
        kind.about(self.image.constant(name).clone())
    }

    #[cold]
    pub(super) fn unset_global(&self, slot: GlobalSlot) -> Raise {
        let name = self.image.globals[slot.0 as usize].name.clone();
        FaultKind::UndefinedName.about(name)
    }
}

/// Any of the binary instructions, with its right operand as a value.
#[inline(always)]
fn binary_operands(
    instruction: &Instruction,
    stack: &Stack,
) -> Option<(BinaryOp, Left, Operands<Value>)> {
    use BinaryOp::{Add, Divide, Multiply, Remainder, Subtract};
    use Instruction as I;

    let register = |it: Operands<Reg>| it.with_right(super::raw::duplicate(&stack[it.right]));
    let int = |it: Operands<i32>| it.with_right(Value::Int(it.right.into()));
    let float = |it: Operands<f32>| it.with_right(Value::Float(it.right.into()));
    Some(match *instruction {
        I::Add(left, operands) => (Add, left, register(operands)),
        I::AddInt(left, operands) => (Add, left, int(operands)),
        I::AddFloat(left, operands) => (Add, left, float(operands)),
        I::Subtract(left, operands) => (Subtract, left, register(operands)),
        I::SubtractInt(left, operands) => (Subtract, left, int(operands)),
        I::SubtractFloat(left, operands) => (Subtract, left, float(operands)),
        I::Multiply(left, operands) => (Multiply, left, register(operands)),
        I::MultiplyInt(left, operands) => (Multiply, left, int(operands)),
        I::MultiplyFloat(left, operands) => (Multiply, left, float(operands)),
        I::Divide(left, operands) => (Divide, left, register(operands)),
        I::DivideInt(left, operands) => (Divide, left, int(operands)),
        I::DivideFloat(left, operands) => (Divide, left, float(operands)),
        I::Remainder(left, operands) => (Remainder, left, register(operands)),
        I::RemainderInt(left, operands) => (Remainder, left, int(operands)),
        I::RemainderFloat(left, operands) => (Remainder, left, float(operands)),
        I::Binary(op, left, operands) => (op, left, register(operands)),
        _ => return None,
    })
}
