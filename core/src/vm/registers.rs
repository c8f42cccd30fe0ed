//! The registers of all the calls of one run. A callee's first registers are its caller's last.

use std::ops::{Index, IndexMut};

use super::raw;
use crate::bytecode::Reg;
use crate::value::Value;

/// How many registers a finished stack keeps for its next run, and how much room.
const LONGEST_SPARE: usize = 16;
const LARGEST_SPARE: usize = 4096;

#[derive(Default)]
pub struct Stack {
    pub(super) values: Vec<Value>,
    /// Where the registers of the running call start.
    pub(super) base: usize,
}

impl Stack {
    /// Lays out the first call's receiver and arguments, and gives the number of arguments.
    #[inline]
    pub(super) fn start(
        &mut self,
        receiver: Value,
        arguments: impl IntoIterator<Item = Value>,
    ) -> usize {
        self.base = 0;
        self.make_room(Reg::RECEIVER, 1);
        raw::overwrite(&mut self.values[0], receiver);
        let mut count = 0;
        for argument in arguments {
            count += 1;
            self.make_room(Reg::RECEIVER, count + 1);
            raw::overwrite(&mut self.values[count], argument);
        }
        count
    }

    /// Lets go of all that the stack holds, and gives back the first call's receiver.
    #[inline]
    pub(super) fn finish(&mut self) -> Value {
        let receiver = raw::take(&mut self.values[0]);
        if self.values.len() > LONGEST_SPARE {
            self.values.truncate(LONGEST_SPARE);
            self.values.shrink_to(LARGEST_SPARE);
        }
        clear(&mut self.values);
        receiver
    }

    pub(crate) fn base(&self) -> usize {
        self.base
    }

    /// The registers of the call whose base this is, and all above them.
    pub(crate) fn values_from(&self, base: usize) -> &[Value] {
        &self.values[base..]
    }

    /// Makes nil of the values from the running call's `first` register up to the index `end`.
    pub(crate) fn clear_up_to(&mut self, first: usize, end: usize) {
        let end = end.min(self.values.len());
        if let Some(values) = self.values.get_mut(self.base + first..end) {
            clear(values);
        }
    }

    #[inline]
    pub(crate) fn set(&mut self, register: Reg, value: Value) {
        raw::overwrite(&mut self[register], value);
    }

    #[inline]
    pub(crate) fn take(&mut self, register: Reg) -> Value {
        raw::take(&mut self[register])
    }

    /// `R[to] = R[from]; R[from] = nil`
    #[inline]
    pub(crate) fn move_value(&mut self, from: Reg, to: Reg) {
        let value = self.take(from);
        self.set(to, value);
    }

    #[inline]
    pub(super) fn run(&self, first: Reg, count: usize) -> &[Value] {
        &self.values[self.base + first.index()..][..count]
    }

    #[inline]
    pub(super) fn run_mut(&mut self, first: Reg, count: usize) -> &mut [Value] {
        &mut self.values[self.base + first.index()..][..count]
    }

    #[inline]
    pub(super) fn take_run(
        &mut self,
        first: Reg,
        count: usize,
    ) -> impl ExactSizeIterator<Item = Value> {
        self.run_mut(first, count).iter_mut().map(raw::take)
    }

    /// Whether a call with this many registers fits at `base`.
    #[inline(always)]
    pub(super) fn has_room(&self, base: Reg, registers: usize) -> bool {
        self.base + base.index() + registers <= self.values.len()
    }

    #[inline]
    pub(super) fn make_room(&mut self, base: Reg, registers: usize) {
        if !self.has_room(base, registers) {
            self.values
                .resize_with(self.base + base.index() + registers, Value::default);
        }
    }
}

/// Lets go of whatever these values own.
#[inline(always)]
pub(super) fn clear(values: &mut [Value]) {
    for value in values {
        if !value.owns_nothing() {
            raw::overwrite(value, Value::Nil);
        }
    }
}

impl Index<Reg> for Stack {
    type Output = Value;

    #[inline]
    fn index(&self, register: Reg) -> &Value {
        &self.values[self.base + register.index()]
    }
}

impl IndexMut<Reg> for Stack {
    #[inline]
    fn index_mut(&mut self, register: Reg) -> &mut Value {
        &mut self.values[self.base + register.index()]
    }
}
