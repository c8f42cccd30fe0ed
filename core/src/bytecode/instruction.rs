//! The instruction set. Each is documented by its effect, with `R[x]` for a register, `K[x]` for a
//! constant and `G[x]` for a global. A run of registers that an instruction gathers is left nil.

use super::{Const, GlobalSlot, Hint, Jump, Left, Loan, Operands, Reg, RoutineId, Source, Test};
use crate::exception::{FaultKind, FinallyReason};
use crate::tree::{BinaryOp, Type, UnaryOp};

#[derive(Clone, Debug)]
#[repr(u8)]
#[rustfmt::skip]
pub(crate) enum Instruction {
    /// `R[dst] = R[src]`
    Copy { dst: Reg, src: Reg },
    /// `R[dst] = R[src]; R[src] = nil`
    Move { dst: Reg, src: Reg },
    /// `R[dst] = nil`
    LoadNil { dst: Reg },
    /// `R[dst] = value`
    LoadBool { value: bool, dst: Reg },
    /// `R[dst] = value`
    LoadInt { dst: Reg, value: i64 },
    /// `R[dst] = value`
    LoadFloat { dst: Reg, value: f64 },
    /// `R[dst] = K[value]`
    Load { dst: Reg, value: Const },
    /// `R[first..first + count] = K[value]`
    Fill { first: Reg, count: u32, value: Const },

    /// `R[dst] = G[slot]`, which must be set
    GetGlobal { dst: Reg, slot: GlobalSlot },
    /// `G[slot] = R[src]`
    SetGlobal { source: Source, slot: GlobalSlot, src: Reg },
    /// Faults, about the name `K[name]`, if `R[src]` is unset
    CheckSet { fault: FaultKind, src: Reg, name: Const },
    /// Faults if the receiver is a constant
    CheckWritable,
    /// `R[dst] = new cell holding R[src]`
    NewCell { dst: Reg, src: Reg },
    /// `R[dst] = content of R[cell]`
    GetCell { dst: Reg, cell: Reg, name: Const },
    /// `content of R[cell] = R[src]`
    SetCell { cell: Reg, src: Reg, name: Const },
    /// `R[dst] = routine, capturing the cells R[first..]`
    NewClosure { dst: Reg, first: Reg, routine: RoutineId },

    /// `R[dst] = [R[first], ...]`
    NewList { dst: Reg, first: Reg, count: u32 },
    /// `R[dst] = {R[first]: R[first + 1], ...}`, from `count` registers
    NewMap { dst: Reg, first: Reg, count: u32 },
    /// `R[dst] = {K[keys][0]: R[first], ...}`
    NewRecord { dst: Reg, first: Reg, keys: Const },
    /// `R[dst] = text of R[first] + ...`
    Interpolate { dst: Reg, first: Reg, count: u32 },

    /// `R[dst] = R[left] op right`, for these sixteen. The right is a register or a small number.
    Add(Left, Operands<Reg>),
    AddInt(Left, Operands<i32>),
    AddFloat(Left, Operands<f32>),
    Subtract(Left, Operands<Reg>),
    SubtractInt(Left, Operands<i32>),
    SubtractFloat(Left, Operands<f32>),
    Multiply(Left, Operands<Reg>),
    MultiplyInt(Left, Operands<i32>),
    MultiplyFloat(Left, Operands<f32>),
    Divide(Left, Operands<Reg>),
    DivideInt(Left, Operands<i32>),
    DivideFloat(Left, Operands<f32>),
    Remainder(Left, Operands<Reg>),
    RemainderInt(Left, Operands<i32>),
    RemainderFloat(Left, Operands<f32>),
    Binary(BinaryOp, Left, Operands<Reg>),
    /// `R[dst] = op R[src]`
    Unary { op: UnaryOp, dst: Reg, src: Reg },
    /// `R[dst] = R[src] as ty`
    Convert { ty: Type, dst: Reg, src: Reg },

    /// Jumps
    Jump { to: Jump },
    /// Jumps if the truth of `R[src]` is `expected`
    JumpIf { expected: bool, src: Reg, to: Jump },
    /// Jumps if `R[src]` is the very boolean `expected`
    JumpIfBool { expected: bool, src: Reg, to: Jump },
    /// Jumps if whether `R[src]` is nil is `expected`
    JumpIfNil { expected: bool, src: Reg, to: Jump },
    /// Jumps unless `R[src]` is unset
    JumpIfSet { src: Reg, to: Jump },
    /// Jumps if `R[left] op right` is as the test expects, for these three
    Branch { test: Test, left: Reg, right: Reg, to: Jump },
    BranchInt { test: Test, left: Reg, right: i32, to: Jump },
    BranchFloat { test: Test, left: Reg, right: f32, to: Jump },
    /// If `R[counter] + step` is plainly within `R[limit]`, stores it and jumps. The general code
    /// for the same follows.
    Step { keeps_integers: bool, step: i16, counter: Reg, limit: Reg, to: Jump },
    /// `R[state], R[state + 1] = a walk over R[state]`
    Iterate { state: Reg },
    /// The same, over the range `R[state + 1] op R[state]`
    IterateRange { op: BinaryOp, state: Reg },
    /// If the walk has another item, `R[item] = it`, and jumps
    Next { state: Reg, item: Reg, to: Jump },

    /// `R[dst] = R[object][R[key]]`
    GetIndex { spends_object: bool, dst: Reg, object: Reg, key: Reg },
    /// `R[dst] = R[object].K[key]`
    GetField { spends_object: bool, hint: Hint, dst: Reg, object: Reg, key: Const },
    /// `R[dst] = R[array](R[first], ...)`
    GetElement { count: u16, dst: Reg, array: Reg, first: Reg },
    /// `R[object][R[key]] = R[src]`
    SetIndex { source: Source, object: Reg, key: Reg, src: Reg },
    /// `R[object].K[key] = R[src]`
    SetField { source: Source, hint: Hint, object: Reg, key: Const, src: Reg },
    /// `R[array](R[first], ...) = R[src]`
    SetElement { count: u16, array: Reg, first: Reg, src: Reg },

    /// `place op= R[src]`, copying what is shared on the way. The next `length` instructions spell
    /// the place.
    Store { op: Option<BinaryOp>, src: Reg, length: u32 },
    /// `R[dst] = place`, on loan. `R[dst - 1]` keeps a root that is not a plain register.
    Lend { dst: Reg, length: u32 },
    /// Ends the loan of the call before it. The unwinder runs it too.
    Restore { src: Reg, length: u32 },
    /// The same for a loan that was a `Move`: `R[dst] = R[src]`
    MoveBack { dst: Reg, src: Reg },
    /// The root of a place, for these three. They are read, never run.
    AtRegister { root: Reg },
    AtCell { cell: Reg, name: Const },
    AtGlobal { slot: GlobalSlot },
    /// A link of a place, for these two
    AtIndex { key: Reg },
    AtField { hint: Hint, key: Const },

    /// `R[dst] = routine(R[base + 1], ...)`, with just the arguments that it takes
    Call { dst: Reg, base: Reg, routine: RoutineId },
    /// `R[dst] = R[base](R[base + 1], ...)`
    CallValue { dst: Reg, base: Reg, count: u32 },
    /// `R[dst] = native(R[base], ...)`
    CallNative { dst: Reg, base: Reg, site: u32 },
    /// `R[dst] = R[base].method(R[base + 1], ...)`
    CallMethod { loan: Loan, dst: Reg, base: Reg, site: u32 },
    /// Returns `R[src]`
    Return { src: Reg },
    /// Notes this place and the `count` registers from `first`, and jumps
    Gosub { first: Reg, count: u32, to: Jump },
    /// If a `Gosub` is open, closes it and goes on after it, or at `to`. A `Leave` there leaves
    /// from the place of the `Gosub`.
    EndSubroutine { to: Option<Jump> },

    /// Throws `R[src]`
    Throw { src: Reg },
    /// Throws `R[src]`, which was made of the exception `R[caught]`, and goes on with its trace
    ThrowAgain { copies: bool, src: Reg, caught: Reg },
    /// Throws the exception `R[caught]` again, or a copy of it
    Rethrow { copies: bool, caught: Reg },
    /// Goes on unwinding with the exception `R[caught]`, which no arm matched
    Propagate { caught: Reg },
    /// Raises a fault about the name `K[name]`
    Fail { fault: FaultKind, name: Const },
    /// `R[dst] = what a handler receives for the exception R[caught]`
    Receive { dst: Reg, caught: Reg },
    /// Runs each FINALLY that the next instruction would leave, keeping `R[value]` for it
    Leave { reason: FinallyReason, value: Option<Reg> },
    /// Goes on with whatever `R[pending]` says the FINALLY interrupted
    EndFinally { pending: Reg },
    /// Tells a trace that an arm has taken the exception `R[caught]`
    TraceCatch { caught: Reg },
    /// Tells a trace that a FINALLY begins, for the reason in `R[pending]`
    TraceFinally { pending: Reg },

    /// Ends the trap `R[token]`, or the newest, and goes to its checkpoint, for these three
    ResumeSame { token: Option<Reg> },
    ResumeNext { token: Option<Reg> },
    ResumeLabel { token: Option<Reg>, to: Jump },
    /// Pushes the resumable handler that starts at the instruction `pc`
    PushHandler { to: Jump, pc: u32 },
    /// Pops one
    PopHandler,
    /// Forgets the handlers and traps of this call
    DropHandlers,
}

const _: () = assert!(size_of::<Instruction>() == 16);

impl Instruction {
    pub fn never_falls_through(&self) -> bool {
        matches!(
            self,
            Self::Jump { .. }
                | Self::Return { .. }
                | Self::Throw { .. }
                | Self::ThrowAgain { .. }
                | Self::Rethrow { .. }
                | Self::Propagate { .. }
                | Self::Fail { .. }
        )
    }

    pub fn jump_mut(&mut self) -> Option<&mut Jump> {
        match self {
            Self::Jump { to }
            | Self::JumpIf { to, .. }
            | Self::JumpIfBool { to, .. }
            | Self::JumpIfNil { to, .. }
            | Self::JumpIfSet { to, .. }
            | Self::Branch { to, .. }
            | Self::BranchInt { to, .. }
            | Self::BranchFloat { to, .. }
            | Self::Step { to, .. }
            | Self::Next { to, .. }
            | Self::Gosub { to, .. }
            | Self::PushHandler { to, .. }
            | Self::ResumeLabel { to, .. } => Some(to),
            Self::EndSubroutine { to } => to.as_mut(),
            _ => None,
        }
    }
}
