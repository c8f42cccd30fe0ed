//! Reading instructions and registers without checking bounds.
//!
//! It rests on three invariants.
//!
//! 1. The compiler's `Assembler` ends each routine with an instruction that never falls through,
//!    and aims each jump at an instruction of the same routine. An image never drops a routine.
//!    So a [`Cursor`] of a running call points at a live instruction.
//! 2. Registers are named only by the compiler's `Frame`, which counts them in
//!    `Routine::registers`.
//! 3. A call is entered only once its [`Stack`] has that many values from its base, and a stack
//!    never shrinks during a run. So a [`Window`] holds every register that its routine names.
#![allow(unsafe_code)]

use std::marker::PhantomData;
use std::mem::{ManuallyDrop, MaybeUninit, forget};
use std::ptr;
use std::rc::Rc;

use super::Stack;
use crate::bytecode::{Instruction, Jump, Reg, Routine};
use crate::value::Value;

/// The place of an instruction.
#[derive(Clone, Copy)]
pub(crate) struct Cursor(*const Instruction);

impl Cursor {
    /// Where the machine is while no call is open. It is never read.
    pub const NOWHERE: Self = Self(ptr::null());

    #[inline(always)]
    pub fn start_of(routine: &Routine) -> Self {
        Self(routine.code.as_ptr())
    }

    #[inline]
    pub fn at(routine: &Routine, pc: u32) -> Self {
        assert!((pc as usize) < routine.code.len());
        Self::start_of(routine).skip(pc as usize)
    }

    #[inline]
    pub fn pc_in(self, routine: &Routine) -> u32 {
        ((self.0.addr() - routine.code.as_ptr().addr()) / size_of::<Instruction>()) as u32
    }

    #[inline(always)]
    pub fn next(self) -> Self {
        self.skip(1)
    }

    #[inline(always)]
    pub fn skip(self, count: usize) -> Self {
        Self(self.0.wrapping_add(count))
    }

    #[inline(always)]
    pub fn back(self, count: usize) -> Self {
        Self(self.0.wrapping_sub(count))
    }

    #[inline(always)]
    pub fn jump(self, jump: Jump) -> Self {
        Self(self.0.wrapping_offset(jump.0 as isize))
    }

    #[inline(always)]
    pub fn instruction<'image>(self) -> &'image Instruction {
        // SAFETY: invariant 1.
        unsafe { &*self.0 }
    }

    /// The place that a `Store` or `Lend` here is followed by.
    #[inline(always)]
    pub fn place<'image>(self, length: u32) -> &'image [Instruction] {
        // SAFETY: invariant 1; the compiler emits the instruction and its place together.
        unsafe { std::slice::from_raw_parts(self.0.add(1), length as usize) }
    }
}

/// The registers of the running call.
pub(super) struct Window<'stack> {
    first: *mut Value,
    stack: PhantomData<&'stack mut Stack>,
}

impl<'stack> Window<'stack> {
    #[inline(always)]
    pub fn of(stack: &'stack mut Stack) -> Self {
        Self {
            first: stack.values.as_mut_ptr().wrapping_add(stack.base),
            stack: PhantomData,
        }
    }

    #[inline(always)]
    pub fn get(&self, register: Reg) -> &Value {
        // SAFETY: invariants 2 and 3; the stack is borrowed for as long as the window lives.
        unsafe { &*self.first.byte_add(register.bytes()) }
    }

    #[inline(always)]
    pub fn get_mut(&mut self, register: Reg) -> &mut Value {
        // SAFETY: as for `get`.
        unsafe { &mut *self.first.byte_add(register.bytes()) }
    }

    #[inline(always)]
    pub fn run(&self, first: Reg, count: usize) -> &[Value] {
        // SAFETY: as for `get`; the compiler has counted each register of a run.
        unsafe { std::slice::from_raw_parts(self.first.byte_add(first.bytes()), count) }
    }

    #[inline(always)]
    pub fn run_mut(&mut self, first: Reg, count: usize) -> &mut [Value] {
        // SAFETY: as for `run`.
        unsafe { std::slice::from_raw_parts_mut(self.first.byte_add(first.bytes()), count) }
    }

    #[inline(always)]
    pub fn set(&mut self, register: Reg, value: Value) {
        overwrite(self.get_mut(register), value);
    }

    #[inline(always)]
    pub fn copy(&self, register: Reg) -> Value {
        duplicate(self.get(register))
    }

    #[inline(always)]
    pub fn take(&mut self, register: Reg) -> Value {
        take(self.get_mut(register))
    }
}

/// `*slot = value`, with no call unless the old value owns something.
#[inline(always)]
pub(super) fn overwrite(slot: &mut Value, value: Value) {
    if !slot.owns_nothing() {
        // SAFETY: the slot is written just below.
        unsafe { release(slot) };
    }
    // SAFETY: the pointer comes from a reference, and what is written over owns nothing now.
    unsafe { ptr::write(slot, value) }
}

/// Drops a value in place. The common kinds are tried first, which is quicker than a jump table.
#[inline(never)]
unsafe fn release(slot: &mut Value) {
    // SAFETY: the caller writes the slot without reading it again.
    unsafe {
        if let Value::Map(map) = slot {
            return ptr::drop_in_place(map);
        }
        if let Value::List(list) = slot {
            return ptr::drop_in_place(list);
        }
        if let Value::Str(text) = slot {
            return ptr::drop_in_place(text);
        }
        ptr::drop_in_place(slot);
    }
}

/// `value.clone()`, with no call unless it owns something.
#[inline(always)]
pub(super) fn duplicate(value: &Value) -> Value {
    // Raising the count and then copying the words keeps the result out of memory.
    match value {
        _ if value.owns_nothing() => {}
        Value::Str(text) | Value::Symbol(text) => forget(text.clone()),
        Value::List(list) => forget(Rc::clone(list)),
        Value::Map(map) => forget(Rc::clone(map)),
        Value::Function(closure) => forget(Rc::clone(closure)),
        // SAFETY: the clone is moved out and never dropped where it was.
        _ => return unsafe { read_by_words(&ManuallyDrop::new(value.clone())) },
    }
    // SAFETY: the value owns nothing, or its count has just been raised for this copy.
    unsafe { read_by_words(value) }
}

/// `slot.take()`.
#[inline(always)]
pub(super) fn take(slot: &mut Value) -> Value {
    // SAFETY: the original is written over without being dropped.
    unsafe {
        let value = read_by_words(slot);
        ptr::write(slot, Value::Nil);
        value
    }
}

/// `ptr::read`, a word at a time. A value is mostly written as two words, and a processor stalls
/// if those are read back as one.
#[inline(always)]
unsafe fn read_by_words(value: &Value) -> Value {
    let words = ptr::from_ref(value).cast::<MaybeUninit<usize>>();
    let mut copy = [MaybeUninit::uninit(); size_of::<Value>() / size_of::<usize>()];
    // SAFETY: a value is exactly these words, and the caller sees to its ownership.
    unsafe {
        for (index, word) in copy.iter_mut().enumerate() {
            *word = words.add(index).read_volatile();
        }
        std::mem::transmute(copy)
    }
}
