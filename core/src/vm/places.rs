//! Changing a part of a copy-on-write value: `a[i].x += 1`, or `a[i].items.push(1)`.
//!
//! A place is a root and a chain of links, spelled by the `At` instructions after the one that uses
//! it. Each link has a site of its own, so that a failure is reported where it is.

use super::access::Link;
use super::unshared::{lend_before, with_item};
use super::{Cursor, Stack, Vm};
use crate::bytecode::{Instruction, Reg};
use crate::exception::{FaultKind, Outcome, Raise};
use crate::stack;
use crate::tree::BinaryOp;
use crate::value::Value;

/// How far past a call's own registers a caller's forgotten temporaries are looked for.
const STALE_MARGIN: usize = 32;

/// A place that is being walked, and the instruction that it follows.
#[derive(Clone, Copy)]
struct Walk<'a> {
    start: Cursor,
    place: &'a [Instruction],
}

impl Vm {
    /// Lets go of values that only dead temporaries hold, which would make others seem shared.
    pub(super) fn release_temporaries(&self, stack: &mut Stack) {
        let routine = self.running();
        let live = routine.site(self.cursor.pc_in(routine)).live;
        stack.clear_up_to(live as usize, stack.base + routine.registers + STALE_MARGIN);
    }

    pub(super) fn store(
        &mut self,
        stack: &mut Stack,
        op: Option<BinaryOp>,
        src: Reg,
        length: u32,
    ) -> Outcome<()> {
        let walk = Walk::after(self.cursor, length);
        let value = stack[src].clone();
        self.release_temporaries(stack);
        let mut root = self.take_root(stack, walk)?;
        let outcome = self.store_within(stack, walk, 1, &mut root, op, value);
        self.put_root(stack, walk, root);
        outcome
    }

    /// The part is moved out if nothing on the way to it is shared. Otherwise any change must copy
    /// it anyway, so the loan is one more holder, and a method that only reads copies nothing.
    pub(super) fn lend(&mut self, stack: &mut Stack, dst: Reg, length: u32) -> Outcome<()> {
        let walk = Walk::after(self.cursor, length);
        let mut root = self.take_root(stack, walk)?;
        let part = match walk.place {
            [_] => Ok(root.take()),
            _ => self.lend_within(stack, walk, 1, &root),
        };
        match (&part, &walk.place[0]) {
            (Ok(_), Instruction::AtCell { .. } | Instruction::AtGlobal { .. }) => {
                stack.set(dst.previous(), root)
            }
            _ => self.put_root(stack, walk, root),
        }
        stack.set(dst, part?);
        Ok(())
    }

    /// Ends the loan that was made for the call at the cursor, if there was one.
    pub(crate) fn end_loan(&mut self, stack: &mut Stack) -> Outcome<()> {
        let call = self.cursor;
        if !matches!(call.instruction(), Instruction::CallMethod { .. }) {
            return Ok(());
        }
        let ended = match *call.next().instruction() {
            Instruction::MoveBack { dst, src } => {
                stack.move_value(src, dst);
                Ok(())
            }
            Instruction::Restore { src, length } => self.restore(stack, call.next(), src, length),
            _ => Ok(()),
        };
        self.cursor = call;
        ended
    }

    /// It fails only at a limit, which a copy on the way to the place may reach.
    pub(super) fn restore(
        &mut self,
        stack: &mut Stack,
        at: Cursor,
        src: Reg,
        length: u32,
    ) -> Outcome<()> {
        let walk = Walk::after(lend_before(at, length), length);
        let part = stack.take(src);
        let mut root = match walk.place[0] {
            Instruction::AtRegister { root } => stack.take(root),
            _ => stack.take(src.previous()),
        };
        let now = self.read_within(stack, walk, 1, &root);
        let mut halt = None;
        if !now.is_ok_and(|now| now.is_same(&part)) {
            // A part that can be read but not written, such as a length, is simply left as it was.
            let stored = self.store_within(stack, walk, 1, &mut root, None, part);
            halt = stored.err().filter(|raise| raise.is_halt());
        }
        self.put_root(stack, walk, root);
        halt.map_or(Ok(()), Err)
    }

    fn take_root(&mut self, stack: &mut Stack, walk: Walk) -> Outcome<Value> {
        self.cursor = walk.start.next();
        match walk.place[0] {
            Instruction::AtRegister { root } => Ok(stack.take(root)),
            Instruction::AtCell { cell, name } => match &stack[cell] {
                Value::Cell(cell) if !cell.is_locked() => Ok(cell.replace(Value::Unset)),
                _ => Err(self.fault_about(FaultKind::DataRace, name)),
            },
            Instruction::AtGlobal { slot } if self.global(slot).is_unset() => {
                Err(self.unset_global(slot))
            }
            Instruction::AtGlobal { slot } => {
                Ok(std::mem::replace(self.global_mut(slot), Value::Unset))
            }
            _ => unreachable!("a place starts with its root"),
        }
    }

    fn put_root(&mut self, stack: &mut Stack, walk: Walk, value: Value) {
        match walk.place[0] {
            Instruction::AtRegister { root } => stack.set(root, value),
            Instruction::AtCell { cell, .. } if let Value::Cell(cell) = &stack[cell] => {
                drop(cell.replace(value))
            }
            Instruction::AtGlobal { slot } => *self.global_mut(slot) = value,
            _ => unreachable!("the root was taken from here"),
        }
    }

    /// Moves the cursor to a link, and gives its key.
    fn visit(&mut self, stack: &Stack, walk: Walk, index: usize) -> (Link, Value) {
        self.cursor = walk.start.skip(1 + index);
        match walk.place[index] {
            Instruction::AtIndex { key } => (Link::Index, stack[key].clone()),
            Instruction::AtField { key, .. } => (Link::Field, self.image.constant(key).clone()),
            _ => unreachable!("links follow the root of a place"),
        }
    }

    fn read_within(
        &mut self,
        stack: &Stack,
        walk: Walk,
        from: usize,
        container: &Value,
    ) -> Outcome<Value> {
        let mut part = container.clone();
        for index in from..walk.place.len() {
            let (link, key) = self.visit(stack, walk, index);
            part = self.get_part(link, &part, &key)?;
        }
        Ok(part)
    }

    fn lend_within(
        &mut self,
        stack: &Stack,
        walk: Walk,
        index: usize,
        container: &Value,
    ) -> Outcome<Value> {
        let (_, key) = self.visit(stack, walk, index);
        let taken = with_item(container, &key, &walk.place[index], |item| {
            Some(if index + 1 == walk.place.len() {
                Ok(item.take())
            } else {
                stack::grow(|| self.lend_within(stack, walk, index + 1, item))
            })
        });
        taken.unwrap_or_else(|| self.read_within(stack, walk, index, container))
    }

    fn store_within(
        &mut self,
        stack: &Stack,
        walk: Walk,
        index: usize,
        target: &mut Value,
        op: Option<BinaryOp>,
        value: Value,
    ) -> Outcome<()> {
        let Some(instruction) = walk.place.get(index) else {
            self.cursor = walk.start;
            return self.update(op, target, value);
        };
        let (link, key) = self.visit(stack, walk, index);
        self.unshare(target)?;
        let take = |item: &mut Value| Some(item.take());
        if let Some(mut part) = with_item(target, &key, instruction, take) {
            let outcome =
                stack::grow(|| self.store_within(stack, walk, index + 1, &mut part, op, value));
            with_item(target, &key, instruction, |item| {
                Some(std::mem::replace(item, part))
            });
            return outcome;
        }
        if op.is_none() && index + 1 == walk.place.len() {
            return self.set_part(link, target, &key, value).map(drop);
        }
        let is_last_index = index + 1 == walk.place.len() && matches!(link, Link::Index);
        let mut part = match self.get_part(link, target, &key) {
            // Updating an item of what has no items is refused as a store, not as a read.
            Err(raise) if is_last_index && has_no_items(&raise) => {
                return self.set_part(link, target, &key, value).and(Err(raise));
            }
            part => part?,
        };
        if index + 1 == walk.place.len() && matches!(target, Value::Map(_)) {
            // An update adds the key that it lacks, even if its operator then fails.
            self.set_part(link, target, &key, part.clone())?;
        }
        stack::grow(|| self.store_within(stack, walk, index + 1, &mut part, op, value))?;
        self.visit(stack, walk, index);
        self.set_part(link, target, &key, part).map(drop)
    }

    fn update(&mut self, op: Option<BinaryOp>, target: &mut Value, value: Value) -> Outcome<()> {
        match (op, target, &value) {
            (Some(BinaryOp::Add), Value::Str(head), Value::Str(tail)) => {
                self.extend_text(head, tail)
            }
            (Some(op), target, _) => self.semantics().update(self, op, target, value),
            (None, target, _) => {
                *target = value;
                Ok(())
            }
        }
    }
}

fn has_no_items(raise: &Raise) -> bool {
    let kind = raise.fault().map(|fault| fault.kind);
    matches!(kind, Some(FaultKind::NotIndexable | FaultKind::NilAccess))
}

impl Walk<'_> {
    fn after(start: Cursor, length: u32) -> Self {
        let place = start.place(length);
        Self { start, place }
    }
}
