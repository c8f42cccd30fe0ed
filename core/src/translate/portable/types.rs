//! Types: sets of values.

use std::ops::{BitAnd, BitOr};
use std::rc::Rc;

use super::{FunctionId, Kinds, Literal};

/// What the numbers and strings of a type may be. Each that is absent is a promise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Traits(u8);

impl Traits {
    pub(crate) const NONE: Self = Self(0);
    /// Negative zero and NaN count as negative.
    pub const NEGATIVE: Self = Self(1);
    pub const ZERO: Self = Self(1 << 1);
    /// A float that is not a whole number. Infinities and NaN count.
    pub const FRACTION: Self = Self(1 << 2);
    pub const EMPTY: Self = Self(1 << 3);
    /// A string with a capital letter, or with a character beyond ASCII.
    pub const CAPITAL: Self = Self(1 << 4);
    pub const NON_ASCII: Self = Self(1 << 5);
    /// A float that is computed from whole ones, but may have grown into an infinity or NaN.
    pub(crate) const OVERFLOW: Self = Self(1 << 6);
    /// All that a value can be by nature.
    pub const ALL: Self = Self(0x7f);
    /// A value of any kind that has been through `Op::Mark`.
    pub(crate) const MARKED: Self = Self(1 << 7);

    /// These traits if the condition holds, or else none.
    pub fn when(self, condition: bool) -> Self {
        if condition { self } else { Self::NONE }
    }

    fn possible_for(kinds: Kinds) -> Self {
        let kinds = kinds.plain();
        Self::MARKED.when(!kinds.is_empty())
            | (Self::NEGATIVE | Self::ZERO).when(kinds.meets(Kinds::NUMBER))
            | (Self::FRACTION | Self::OVERFLOW).when(kinds.meets(Kinds::FLOAT))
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

/// So many origins are added one by one, as when a table of many records grows.
const FEW_ORIGINS: usize = 16;

/// A site or a function, with the kind of value that comes from it.
type Origin = (Kinds, usize);

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Type {
    pub kinds: Kinds,
    pub traits: Traits,
    /// The one value that it has, if that is known.
    pub constant: Option<Literal>,
    /// Where each container may have been made, and which functions it may be. Sorted.
    origins: Option<Rc<Vec<Origin>>>,
}

impl From<Kinds> for Type {
    fn from(kinds: Kinds) -> Self {
        Self::with_traits(kinds, Traits::ALL)
    }
}

/// The union of some types.
impl FromIterator<Type> for Type {
    fn from_iter<I: IntoIterator<Item = Type>>(types: I) -> Self {
        let mut union = Self::NEVER;
        for ty in types {
            union.join(&ty);
        }
        union
    }
}

impl Type {
    pub(crate) const NEVER: Self = Self {
        kinds: Kinds::NONE,
        traits: Traits::NONE,
        constant: None,
        origins: None,
    };

    pub(crate) fn with_traits(kinds: Kinds, traits: Traits) -> Self {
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

    /// An integer that is known.
    pub(crate) fn int(number: i64) -> Self {
        Self::of(&Literal::Int(number))
    }

    /// An integer that is not negative.
    pub(crate) fn natural() -> Self {
        Self::with_traits(Kinds::INT, Traits::ZERO)
    }

    pub fn truth(known: Option<bool>) -> Self {
        known.map_or(Kinds::BOOL.into(), |truth| Self::of(&Literal::Bool(truth)))
    }

    /// A container from one site, or one function.
    pub(crate) fn originating(kinds: Kinds, origin: usize) -> Self {
        let origins = Some(Rc::new(vec![(kinds, origin)]));
        Self {
            kinds,
            origins,
            ..Self::NEVER
        }
    }

    pub(crate) fn is_never(&self) -> bool {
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

    pub(crate) fn known_truth(&self) -> Option<bool> {
        match self.constant {
            Some(Literal::Bool(truth)) => Some(truth),
            _ => None,
        }
    }

    pub(crate) fn known_int(&self) -> Option<i64> {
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

    pub(crate) fn origins_of(&self, kinds: Kinds) -> impl Iterator<Item = usize> {
        let origins = self.origins().iter();
        origins
            .filter(move |(kind, _)| kinds.meets(*kind))
            .map(|&(_, origin)| origin)
    }

    fn origins(&self) -> &[Origin] {
        self.origins.as_deref().map_or(&[], Vec::as_slice)
    }

    fn set_origins(&mut self, mut origins: Vec<Origin>) {
        origins.sort();
        origins.dedup();
        self.origins = (!origins.is_empty()).then(|| Rc::new(origins));
    }

    /// Adds the origins of another type, and tells whether any was new.
    fn add_origins(&mut self, other: &Self) -> bool {
        let Some(theirs) = &other.origins else {
            return false;
        };
        let own = self.origins.get_or_insert_default();
        if Rc::ptr_eq(own, theirs) {
            return false;
        }
        let before = own.len();
        // The larger set is kept, so that only the smaller is looked through.
        let mut smaller = Rc::clone(theirs);
        if smaller.len() > before {
            std::mem::swap(own, &mut smaller);
        }
        let is_new = |origin: &Origin| own.binary_search(origin).is_err();
        let new: Vec<Origin> = smaller.iter().copied().filter(is_new).collect();
        if new.len() > FEW_ORIGINS {
            self.set_origins([self.origins(), &new].concat());
        } else {
            for origin in new {
                let place = own.partition_point(|&other| other < origin);
                Rc::make_mut(own).insert(place, origin);
            }
        }
        self.origins().len() > before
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
        self.add_origins(other) | grew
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
    pub(crate) fn flavoured(&self, flavour: Kinds) -> Self {
        let mut result = self.only(flavour.family());
        if !result.is_never() {
            result.kinds = flavour;
            let origins = result.origins().iter().map(|&(_, site)| (flavour, site));
            result.set_origins(origins.collect());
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
