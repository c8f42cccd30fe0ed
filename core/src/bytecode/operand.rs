//! The parts that instructions are made of.

use std::cell::Cell;
use std::cmp::Ordering;

use crate::tree::Comparison;
use crate::value::Value;

/// A register of the running call, held as its distance in bytes from the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Reg(u32);

/// An index into the image's constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Const(pub u32);

/// A distance in instructions from the one that jumps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Jump(pub i32);

/// The slot of a map where an instruction last found its key.
pub(crate) type Hint = Cell<u16>;

/// `dst = left op right`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Operands<Right> {
    pub dst: Reg,
    pub left: Reg,
    pub right: Right,
}

/// What an operator may do with its left operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Left {
    Kept,
    /// Nothing reads it again, so a string may be appended to.
    Spent,
    /// It is `dst`, and the operator is `op=` on a copy-on-write value.
    Updated,
    /// As `Kept`. The result will only be converted to an integer, so a dialect that computes in
    /// floats may leave two integers as they are.
    Whole,
}

/// What becomes of the register that a value is stored from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    Kept,
    Spent,
    /// It receives what the assignment is worth.
    Yields,
}

/// How a method holds its receiver.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Loan {
    None,
    Lent,
    /// Lent from a captured variable, which is locked meanwhile.
    Locked,
    /// Lent from the caller's own receiver, and constant if that is.
    Passed,
    Constant,
}

/// A comparison, and the outcome of it that makes a branch jump.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Test {
    pub op: Comparison,
    pub expected: bool,
    /// Whether to jump on less, equal and greater, a bit for each.
    orders: u8,
}

impl Reg {
    pub const RECEIVER: Self = Self(0);
    const WIDTH: u32 = size_of::<Value>() as u32;

    pub fn new(index: usize) -> Self {
        Self::RECEIVER.plus(index)
    }

    #[inline(always)]
    pub fn plus(self, count: usize) -> Self {
        Self(self.0 + count as u32 * Self::WIDTH)
    }

    #[inline(always)]
    pub fn previous(self) -> Self {
        Self(self.0 - Self::WIDTH)
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        (self.0 / Self::WIDTH) as usize
    }

    #[inline(always)]
    pub fn bytes(self) -> usize {
        self.0 as usize
    }
}

impl<Right> Operands<Right> {
    /// `dst = dst op right`.
    pub fn in_place(dst: Reg, right: Right) -> Self {
        let left = dst;
        Self { dst, left, right }
    }

    #[inline(always)]
    pub fn with_right<Other>(&self, right: Other) -> Operands<Other> {
        let (dst, left) = (self.dst, self.left);
        Operands { dst, left, right }
    }
}

impl Jump {
    pub fn from(self, pc: u32) -> u32 {
        pc.wrapping_add_signed(self.0)
    }
}

impl Test {
    pub fn new(op: Comparison, expected: bool) -> Self {
        let bit = |order| u8::from(op.holds(Some(order)) == expected);
        let orders = bit(Ordering::Less) | bit(Ordering::Equal) << 1 | bit(Ordering::Greater) << 2;
        Self {
            op,
            expected,
            orders,
        }
    }

    /// Whether to jump, for operands that have an order.
    #[inline(always)]
    pub fn jumps<T: PartialOrd>(self, left: T, right: T) -> bool {
        let order = u32::from(left >= right) + u32::from(left > right);
        u32::from(self.orders) & (1 << order) != 0
    }
}
