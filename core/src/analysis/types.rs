//! Types: sets of values.

use std::fmt;
use std::ops::{BitAnd, BitOr, Sub};
use std::rc::Rc;

use crate::translate::portable::{FunctionId, Literal};

/// A set of kinds of value.
///
/// Some kinds are flavours of another: they are held alike in every target, so a test that tells
/// them apart has to be settled by inference or by a rewrite.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Kinds(u16);

impl Kinds {
    pub const NONE: Self = Self(0);
    pub const NIL: Self = Self(1);
    /// A flavour of nil: what a variable holds before it is assigned.
    pub const UNSET: Self = Self(1 << 1);
    pub const INT: Self = Self(1 << 2);
    /// A flavour of integer: the dialect's second one, be it wider or unsigned.
    pub const LONG: Self = Self(1 << 3);
    pub const FLOAT: Self = Self(1 << 4);
    /// A flavour of float.
    pub const SINGLE: Self = Self(1 << 5);
    pub const STR: Self = Self(1 << 6);
    /// A flavour of string: a symbol or a character.
    pub const SYMBOL: Self = Self(1 << 7);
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
    pub const UNKEPT: Self = Self(1 << 14);
    /// The value of what was refused, while looking for further refusals.
    pub const REFUSED: Self = Self(1 << 15);

    pub const NUMBER: Self = Self(Self::INT.0 | Self::FLOAT.0);
    pub const CONTAINER: Self = Self(0xf << 8);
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
    pub fn family(self) -> Self {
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

/// What the numbers and strings of a type may be. Each that is absent is a promise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Traits(u8);

impl Traits {
    pub const NONE: Self = Self(0);
    /// Negative zero and NaN count as negative.
    pub const NEGATIVE: Self = Self(1);
    pub const ZERO: Self = Self(1 << 1);
    /// A float that is not a whole number. Infinities and NaN count.
    pub const FRACTION: Self = Self(1 << 2);
    pub const EMPTY: Self = Self(1 << 3);
    /// A string with a capital letter, or with a character beyond ASCII.
    pub const CAPITAL: Self = Self(1 << 4);
    pub const NON_ASCII: Self = Self(1 << 5);
    /// All that a value can be by nature.
    pub const ALL: Self = Self(0x3f);
    /// A value of any kind that has been through `Op::Mark`.
    pub const MARKED: Self = Self(1 << 6);

    /// These traits if the condition holds, or else none.
    pub fn when(self, condition: bool) -> Self {
        if condition { self } else { Self::NONE }
    }

    fn possible_for(kinds: Kinds) -> Self {
        let kinds = kinds.plain();
        Self::MARKED.when(!kinds.is_empty())
            | (Self::NEGATIVE | Self::ZERO).when(kinds.meets(Kinds::NUMBER))
            | Self::FRACTION.when(kinds.meets(Kinds::FLOAT))
            | (Self::EMPTY | Self::CAPITAL | Self::NON_ASCII).when(kinds.meets(Kinds::STR))
    }
}

impl BitOr for Traits {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Traits {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Type {
    pub kinds: Kinds,
    pub traits: Traits,
    /// The one value that it has, if that is known.
    pub constant: Option<Literal>,
    /// Where each container may have been made, and which functions it may be. Sorted.
    origins: Option<Rc<[(Kinds, usize)]>>,
}

impl From<Kinds> for Type {
    fn from(kinds: Kinds) -> Self {
        Self::with_traits(kinds, Traits::ALL)
    }
}

impl Type {
    pub const NEVER: Self = Self {
        kinds: Kinds::NONE,
        traits: Traits::NONE,
        constant: None,
        origins: None,
    };

    pub fn with_traits(kinds: Kinds, traits: Traits) -> Self {
        let traits = traits & Traits::possible_for(kinds);
        Self {
            kinds,
            traits,
            ..Self::NEVER
        }
    }

    pub fn of(literal: &Literal) -> Self {
        let (kinds, traits) = match literal {
            Literal::Nil => return Kinds::NIL.into(),
            Literal::Unset => return Kinds::UNSET.into(),
            Literal::Bool(_) => (Kinds::BOOL, Traits::NONE),
            Literal::Int(number) => (Kinds::INT, number_traits(*number as f64)),
            // A NaN is not equal to itself, so a type that held one would never settle.
            Literal::Float(number) if number.is_nan() => return Kinds::FLOAT.into(),
            Literal::Float(number) => (Kinds::FLOAT, number_traits(*number)),
            Literal::Text(text) => (Kinds::STR, text_traits(text)),
            Literal::Symbol(text) => (Kinds::SYMBOL, text_traits(text)),
        };
        let constant = match literal {
            Literal::Symbol(text) => Literal::Text(Rc::clone(text)),
            other => other.clone(),
        };
        Self {
            kinds,
            traits,
            constant: Some(constant),
            origins: None,
        }
    }

    pub fn truth(known: Option<bool>) -> Self {
        known.map_or(Kinds::BOOL.into(), |truth| Self::of(&Literal::Bool(truth)))
    }

    /// A container from one site, or one function.
    pub(super) fn originating(kinds: Kinds, origin: usize) -> Self {
        let origins = Some(Rc::from([(kinds, origin)]));
        Self {
            kinds,
            origins,
            ..Self::NEVER
        }
    }

    pub fn is_never(&self) -> bool {
        self.kinds.is_empty()
    }

    /// Whether every value is of these kinds or their flavours.
    pub fn is(&self, kinds: Kinds) -> bool {
        kinds.family().contains(self.kinds)
    }

    /// Whether some value may be of these kinds or their flavours.
    pub fn may_be(&self, kinds: Kinds) -> bool {
        kinds.family().meets(self.kinds)
    }

    pub fn may_have(&self, traits: Traits) -> bool {
        self.traits & traits != Traits::NONE
    }

    pub fn known_truth(&self) -> Option<bool> {
        match self.constant {
            Some(Literal::Bool(truth)) => Some(truth),
            _ => None,
        }
    }

    pub fn known_int(&self) -> Option<i64> {
        match self.constant {
            Some(Literal::Int(number)) => Some(number),
            _ => None,
        }
    }

    /// Indexes into `Program::sites`.
    pub fn sites(&self) -> impl Iterator<Item = usize> {
        self.origins_of(Kinds::CONTAINER)
    }

    pub fn functions(&self) -> impl Iterator<Item = FunctionId> {
        self.origins_of(Kinds::FUNCTION).map(FunctionId)
    }

    pub fn origins_of(&self, kinds: Kinds) -> impl Iterator<Item = usize> {
        let origins = self.origins().iter();
        origins
            .filter(move |(kind, _)| kinds.meets(*kind))
            .map(|&(_, origin)| origin)
    }

    fn origins(&self) -> &[(Kinds, usize)] {
        self.origins.as_deref().unwrap_or_default()
    }

    fn set_origins(&mut self, mut origins: Vec<(Kinds, usize)>) {
        origins.sort_unstable();
        origins.dedup();
        self.origins = (!origins.is_empty()).then(|| origins.into());
    }

    /// Adds the values of another type, and tells whether any was new.
    pub fn join(&mut self, other: &Self) -> bool {
        if other.is_never() {
            return false;
        }
        if self.is_never() {
            self.clone_from(other);
            return true;
        }
        let (kinds, traits) = (self.kinds | other.kinds, self.traits | other.traits);
        let mut grew = (kinds, traits) != (self.kinds, self.traits);
        if self.constant.is_some() && (grew || self.constant != other.constant) {
            self.constant = None;
            grew = true;
        }
        (self.kinds, self.traits) = (kinds, traits);
        let is_new = |origin| self.origins().binary_search(origin).is_err();
        if other.origins().iter().any(is_new) {
            self.set_origins([self.origins(), other.origins()].concat());
            grew = true;
        }
        grew
    }

    pub fn union(&self, other: &Self) -> Self {
        let mut union = self.clone();
        union.join(other);
        union
    }

    /// Its values of exactly these kinds.
    pub fn only(&self, kinds: Kinds) -> Self {
        if kinds.contains(self.kinds) {
            return self.clone();
        }
        let mut part = Self::with_traits(self.kinds & kinds, self.traits);
        let origins = self.origins().iter().filter(|(kind, _)| kinds.meets(*kind));
        part.set_origins(origins.copied().collect());
        part
    }

    pub fn without(&self, kinds: Kinds) -> Self {
        self.only(self.kinds - kinds)
    }

    /// The same values as another flavour.
    pub fn flavoured(&self, flavour: Kinds) -> Self {
        let mut result = self.only(flavour.family());
        if !result.is_never() {
            result.kinds = flavour;
            result.set_origins(
                result
                    .origins()
                    .iter()
                    .map(|&(_, site)| (flavour, site))
                    .collect(),
            );
        }
        result
    }

    /// Forgets which value it is.
    pub fn widened(&self) -> Self {
        Self {
            constant: None,
            ..self.clone()
        }
    }
}

fn number_traits(number: f64) -> Traits {
    Traits::NEGATIVE.when(number.is_sign_negative())
        | Traits::ZERO.when(number == 0.0)
        | Traits::FRACTION.when(number.fract() != 0.0)
}

fn text_traits(text: &str) -> Traits {
    Traits::EMPTY.when(text.is_empty())
        | Traits::CAPITAL.when(text.bytes().any(|byte| byte.is_ascii_uppercase()))
        | (Traits::CAPITAL | Traits::NON_ASCII).when(!text.is_ascii())
}
