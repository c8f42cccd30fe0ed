//! The hot loop. It settles the common case of each instruction, and stops at any other.

use super::arithmetic::{self, Number};
use super::raw::{self, Cursor, Window};
use super::{Stack, Vm, access, frames, iteration, registers, unshared};
use crate::bytecode::{Instruction, Jump, Left, Operands, Reg, Source, Test};
use crate::exception::Outcome;
use crate::semantics::{FastPaths, Integers};
use crate::tree::BinaryOp;
use crate::value::Value;

/// Gives the value of the run if it ends. Otherwise `vm.cursor` is at an instruction that is still
/// to be carried out, or at the one that failed.
#[inline(always)]
pub(super) fn run<F: FastPaths>(vm: &mut Vm, stack: &mut Stack) -> Outcome<Option<Value>> {
    use BinaryOp::{Add, Divide, Multiply, Remainder, Subtract};
    use Instruction as I;

    let mut at = vm.cursor;
    let mut regs = Window::of(stack);
    loop {
        // Each arm gives the next instruction, or `None` if it has changed nothing.
        let next = match *at.instruction() {
            I::Copy { dst, src } => set(regs.copy(src), dst, &mut regs, at),
            I::Move { dst, src } | I::MoveBack { dst, src } => {
                set(regs.take(src), dst, &mut regs, at)
            }
            I::LoadNil { dst } => set(Value::Nil, dst, &mut regs, at),
            I::LoadBool { dst, value } => set(Value::Bool(value), dst, &mut regs, at),
            I::LoadInt { dst, value } => set(Value::Int(value), dst, &mut regs, at),
            I::LoadFloat { dst, value } => set(Value::Float(value), dst, &mut regs, at),
            I::Load { dst, value } => {
                set(raw::duplicate(vm.image.constant(value)), dst, &mut regs, at)
            }
            I::Fill {
                first,
                count,
                value,
            } => {
                let value = vm.image.constant(value);
                for register in regs.run_mut(first, count as usize) {
                    raw::overwrite(register, raw::duplicate(value));
                }
                Some(at.next())
            }

            I::GetGlobal { dst, slot } => match vm.global(slot) {
                Value::Unset => None,
                value => set(raw::duplicate(value), dst, &mut regs, at),
            },
            I::SetGlobal { source, slot, src } => {
                raw::overwrite(vm.global_mut(slot), fetch(&mut regs, source, src));
                Some(at.next())
            }
            I::CheckSet { src, .. } => (!regs.get(src).is_unset()).then_some(at.next()),
            I::CheckWritable => (!vm.has_constant_receiver()).then_some(at.next()),
            I::GetCell { dst, cell, .. } => access::cell_content(regs.get(cell))
                .and_then(|value| set(value, dst, &mut regs, at)),
            I::SetCell { cell, src, .. } => {
                access::set_cell(regs.get(cell), regs.get(src)).map(|()| at.next())
            }

            I::Add(left, operands) => binary::<F>(Add, left, operands, &mut regs, at),
            I::AddInt(left, operands) => binary::<F>(Add, left, operands, &mut regs, at),
            I::AddFloat(left, operands) => binary::<F>(Add, left, operands, &mut regs, at),
            I::Subtract(left, operands) => binary::<F>(Subtract, left, operands, &mut regs, at),
            I::SubtractInt(left, operands) => binary::<F>(Subtract, left, operands, &mut regs, at),
            I::SubtractFloat(left, operands) => {
                binary::<F>(Subtract, left, operands, &mut regs, at)
            }
            I::Multiply(left, operands) => binary::<F>(Multiply, left, operands, &mut regs, at),
            I::MultiplyInt(left, operands) => binary::<F>(Multiply, left, operands, &mut regs, at),
            I::MultiplyFloat(left, operands) => {
                binary::<F>(Multiply, left, operands, &mut regs, at)
            }
            I::Divide(left, operands) => binary::<F>(Divide, left, operands, &mut regs, at),
            I::DivideInt(left, operands) => binary::<F>(Divide, left, operands, &mut regs, at),
            I::DivideFloat(left, operands) => binary::<F>(Divide, left, operands, &mut regs, at),
            I::Remainder(left, operands) => binary::<F>(Remainder, left, operands, &mut regs, at),
            I::RemainderInt(left, operands) => {
                binary::<F>(Remainder, left, operands, &mut regs, at)
            }
            I::RemainderFloat(left, operands) => {
                binary::<F>(Remainder, left, operands, &mut regs, at)
            }
            I::Binary(op, left, operands) => binary::<F>(op, left, operands, &mut regs, at),
            I::Unary { op, dst, src } => arithmetic::unary::<F>(op, regs.get(src))
                .and_then(|value| set(value, dst, &mut regs, at)),
            I::Convert { ty, dst, src } => match regs.get(src) {
                value if !arithmetic::has_type(value, ty) => arithmetic::convert::<F>(value, ty)
                    .and_then(|value| set(value, dst, &mut regs, at)),
                _ if dst == src => Some(at.next()),
                _ => set(regs.copy(src), dst, &mut regs, at),
            },

            I::Jump { to } => Some(jump(vm, at, to)?),
            I::JumpIf { expected, src, to } | I::JumpIfBool { expected, src, to } => {
                match *regs.get(src) {
                    Value::Bool(truth) => jump_if(vm, Some(truth == expected), at, to)?,
                    _ => None,
                }
            }
            I::JumpIfNil { expected, src, to } => match regs.get(src) {
                Value::Object(_) => None,
                value => jump_if(vm, Some(value.is_nil() == expected), at, to)?,
            },
            I::JumpIfSet { src, to } => jump_if(vm, Some(!regs.get(src).is_unset()), at, to)?,
            I::Branch {
                test,
                left,
                right,
                to,
            } => {
                let jumps = branch::<F>(test, left, right, &regs).or_else(|| {
                    arithmetic::branch_on_others::<F>(test, regs.get(left), regs.get(right))
                });
                jump_if(vm, jumps, at, to)?
            }
            I::BranchInt {
                test,
                left,
                right,
                to,
            } => jump_if(vm, branch::<F>(test, left, right, &regs), at, to)?,
            I::BranchFloat {
                test,
                left,
                right,
                to,
            } => jump_if(vm, branch::<F>(test, left, right, &regs), at, to)?,
            I::Step {
                keeps_integers,
                step,
                counter,
                limit,
                to,
            } => {
                let stepped =
                    iteration::step::<F>(&mut regs, counter, step, limit, keeps_integers).is_some();
                jump_if(vm, Some(stepped), at, to)?
            }
            I::Next { state, item, to } => {
                jump_if(vm, iteration::advance(&mut regs, state, item), at, to)?
            }

            I::GetIndex {
                spends_object,
                dst,
                object,
                key,
            } => {
                let found = access::item::<F>(regs.get(object), regs.get(key));
                found.and_then(|value| {
                    set_part(value, dst, spends_object.then_some(object), &mut regs, at)
                })
            }
            I::GetField {
                spends_object,
                ref hint,
                dst,
                object,
                key,
            } => {
                let found = access::field(regs.get(object), vm.image.constant(key), hint);
                found.and_then(|value| {
                    set_part(value, dst, spends_object.then_some(object), &mut regs, at)
                })
            }
            I::GetElement {
                count,
                dst,
                array,
                first,
            } => {
                let found = access::element::<F>(regs.get(array), regs.run(first, count.into()));
                found.and_then(|value| set(value, dst, &mut regs, at))
            }
            I::SetIndex {
                source,
                object,
                key,
                src,
            } => {
                let stored = access::set_item::<F>(regs.get(object), regs.get(key), regs.get(src));
                stored.map(|()| spend::<F>(&mut regs, source, src, at))
            }
            I::SetField {
                source,
                ref hint,
                object,
                key,
                src,
            } => {
                let stored = access::set_field::<F>(
                    regs.get(object),
                    vm.image.constant(key),
                    hint,
                    regs.get(src),
                );
                stored.map(|()| spend::<F>(&mut regs, source, src, at))
            }
            I::SetElement {
                count,
                array,
                first,
                src,
            } => {
                let stored = access::set_element::<F>(
                    regs.get(array),
                    regs.run(first, count.into()),
                    regs.get(src),
                );
                stored.map(|()| at.next())
            }
            I::Store { op, src, length } if F::COPIES_ON_WRITE => {
                let stored = unshared::store::<F>(&vm.image, &mut regs, at.place(length), op, src);
                stored.map(|()| at.skip(1 + length as usize))
            }
            I::Lend { dst, length } if F::COPIES_ON_WRITE => {
                let lent = unshared::exchange(&vm.image, &mut regs, at.place(length), dst, false);
                lent.map(|()| at.skip(1 + length as usize))
            }
            I::Restore { src, length } if F::COPIES_ON_WRITE => {
                let place = unshared::lend_before(at, length).place(length);
                unshared::exchange(&vm.image, &mut regs, place, src, true).map(|()| at.next())
            }

            I::Call { dst, base, routine } => {
                let entered = vm.enter_directly(stack, at, routine, base, dst);
                regs = Window::of(stack);
                entered
            }
            I::CallValue { dst, base, count } => {
                vm.cursor = at;
                let next = vm.call_value(stack, base, count as usize, dst)?;
                regs = Window::of(stack);
                Some(next)
            }
            I::CallNative { dst, base, site } => {
                vm.cursor = at;
                let next = vm.call_native_site(stack, site, base, dst)?;
                regs = Window::of(stack);
                Some(next)
            }
            I::CallMethod {
                loan,
                dst,
                base,
                site,
            } => {
                vm.cursor = at;
                let next = vm.call_method(stack, site, loan, base, dst)?;
                regs = Window::of(stack);
                Some(next)
            }
            I::Return { src } => {
                let result = regs.take(src);
                let frame = frames::pop(&mut vm.frames);
                if F::COPIES_ON_WRITE {
                    // What a finished call still held would have to be copied at its next change.
                    registers::clear(regs.run_mut(Reg::new(1), frame.registers as usize - 1));
                }
                if vm.frames.len() == vm.floor {
                    vm.cursor = frame.caller;
                    return Ok(Some(result));
                }
                stack.base -= frame.base.index();
                regs = Window::of(stack);
                set(result, frame.result, &mut regs, frame.caller)
            }

            I::DropHandlers => {
                vm.traps.leave(vm.frames.len() - 1);
                Some(at.next())
            }
            I::PushHandler { pc, .. } => {
                vm.traps.push(vm.frames.len() - 1, pc);
                // A handler that pushes itself and then fails is a loop with no other jump.
                Some(jump(vm, at, Jump(1))?)
            }
            I::PopHandler => {
                vm.traps.pop(vm.frames.len() - 1);
                Some(at.next())
            }
            _ => None,
        };
        let Some(next) = next else {
            std::hint::cold_path();
            vm.cursor = at;
            return Ok(None);
        };
        at = next;
    }
}

/// The right operand of an instruction: a register, or a number that it holds itself.
trait Operand: Copy {
    fn number(self, regs: &Window) -> impl Number;
}

impl Operand for Reg {
    #[inline(always)]
    fn number(self, regs: &Window) -> impl Number {
        regs.get(self)
    }
}

impl<Held: Number> Operand for Held {
    #[inline(always)]
    fn number(self, _: &Window) -> impl Number {
        self
    }
}

#[inline(always)]
fn set(value: Value, dst: Reg, regs: &mut Window, at: Cursor) -> Option<Cursor> {
    regs.set(dst, value);
    Some(at.next())
}

/// As `set`, for a value that was read out of a container which nothing may need again.
#[inline(always)]
fn set_part(
    value: Value,
    dst: Reg,
    spent: Option<Reg>,
    regs: &mut Window,
    at: Cursor,
) -> Option<Cursor> {
    if let Some(container) = spent {
        regs.set(container, Value::Nil);
    }
    set(value, dst, regs, at)
}

#[inline(always)]
fn fetch(regs: &mut Window, source: Source, src: Reg) -> Value {
    match source {
        Source::Spent => regs.take(src),
        Source::Kept | Source::Yields => regs.copy(src),
    }
}

/// Lets go of a stored value that would otherwise seem to be shared.
#[inline(always)]
fn spend<F: FastPaths>(regs: &mut Window, source: Source, src: Reg, at: Cursor) -> Cursor {
    if F::COPIES_ON_WRITE && source == Source::Spent {
        regs.set(src, Value::Nil);
    }
    at.next()
}

#[inline(always)]
fn binary<F: FastPaths>(
    op: BinaryOp,
    left_use: Left,
    operands: Operands<impl Operand>,
    regs: &mut Window,
    at: Cursor,
) -> Option<Cursor> {
    let Operands { dst, left, right } = operands;
    let integers = (regs.get(left).int(), right.number(regs).int());
    if let (Some(a), Some(b)) = integers {
        if F::INTEGERS == Integers::AsFloats
            && left_use == Left::Whole
            && let Some(result) = arithmetic::exactly(op, a, b)
        {
            return set(Value::Int(result), dst, regs, at);
        }
        arithmetic::integers::<F>(op, a, b, |value| regs.set(dst, value))?;
    } else {
        let a = regs.get(left).widened()?;
        let b = right.number(regs).widened()?;
        arithmetic::floats::<F>(op, a, b, |value| regs.set(dst, value))?;
    }
    Some(at.next())
}

#[inline(always)]
fn branch<F: FastPaths>(test: Test, left: Reg, right: impl Operand, regs: &Window) -> Option<bool> {
    arithmetic::branch::<F>(test, regs.get(left), right.number(regs))
}

#[inline(always)]
fn jump_if(vm: &mut Vm, jumps: Option<bool>, at: Cursor, to: Jump) -> Outcome<Option<Cursor>> {
    match jumps {
        Some(true) => jump(vm, at, to).map(Some),
        Some(false) => Ok(Some(at.next())),
        None => Ok(None),
    }
}

#[inline(always)]
fn jump(vm: &mut Vm, at: Cursor, to: Jump) -> Outcome<Cursor> {
    vm.fuel -= 1;
    if vm.fuel < 0 {
        std::hint::cold_path();
        vm.cursor = at;
        vm.refuel()?;
    }
    Ok(at.jump(to))
}
