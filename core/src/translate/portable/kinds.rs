//! The kinds of value.

use std::fmt;
use std::ops::{BitAnd, BitOr, Sub};

/// A set of kinds of value.
///
/// Some kinds are flavours of another: they are held alike in every target, so a test that tells
/// them apart has to be settled by inference or by a rewrite.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Kinds(u16);

impl Kinds {
    pub(crate) const NONE: Self = Self(0);
    pub const NIL: Self = Self(1);
    /// A flavour of nil: what a variable holds before it is assigned.
    pub(crate) const UNSET: Self = Self(1 << 1);
    pub const INT: Self = Self(1 << 2);
    /// A flavour of integer: the dialect's second one, be it wider or unsigned.
    pub(crate) const LONG: Self = Self(1 << 3);
    pub const FLOAT: Self = Self(1 << 4);
    /// A flavour of float.
    pub const SINGLE: Self = Self(1 << 5);
    pub const STR: Self = Self(1 << 6);
    /// A flavour of string: a symbol or a character.
    pub(crate) const SYMBOL: Self = Self(1 << 7);
    pub const LIST: Self = Self(1 << 8);
    /// A flavour of list.
    pub const ARRAY: Self = Self(1 << 9);
    pub const MAP: Self = Self(1 << 10);
    /// A flavour of map, for a dialect's own objects. Only a map literal can be made one, and its
    /// keys are never listed or counted.
    pub const RECORD: Self = Self(1 << 11);
    pub const BOOL: Self = Self(1 << 12);
    pub const FUNCTION: Self = Self(1 << 13);
    /// The value of a `Node::Unkept`.
    pub(crate) const UNKEPT: Self = Self(1 << 14);
    /// The value of what was refused, while looking for further refusals.
    pub(crate) const REFUSED: Self = Self(1 << 15);

    pub const NUMBER: Self = Self(Self::INT.0 | Self::FLOAT.0);
    pub(crate) const CONTAINER: Self = Self(0xf << 8);
    pub const ANY: Self = Self((1 << 14) - 1);
    const FLAVOURS: u16 = 0b1010_1010_1010;

    const NAMES: [&str; 14] = [
        "nil", "unset", "int", "long", "float", "single", "str", "symbol", "list", "array", "map",
        "record", "bool", "function",
    ];

    pub fn named(name: &str) -> Option<Self> {
        let index = Self::NAMES.iter().position(|&known| known == name)?;
        Some(Self(1 << index))
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn contains(self, other: Self) -> bool {
        (other - self).is_empty()
    }

    pub fn meets(self, other: Self) -> bool {
        !(self & other).is_empty()
    }

    /// With each flavour replaced by the kind that it is a flavour of.
    pub fn plain(self) -> Self {
        Self(self.0 & !Self::FLAVOURS | (self.0 & Self::FLAVOURS) >> 1)
    }

    /// With every flavour of each of its kinds.
    pub(crate) fn family(self) -> Self {
        let plain = self.plain().0;
        Self(plain | plain << 1 & Self::FLAVOURS)
    }

    pub fn each(self) -> impl Iterator<Item = Self> {
        (0..16)
            .map(|bit| Self(1 << bit))
            .filter(move |&kind| self.meets(kind))
    }
}

impl BitOr for Kinds {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Kinds {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for Kinds {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

impl fmt::Display for Kinds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = Self::NAMES.iter().enumerate();
        let own = names
            .filter(|(bit, _)| self.0 & 1 << bit != 0)
            .map(|(_, name)| *name);
        f.write_str(&own.collect::<Vec<_>>().join(" or "))
    }
}
