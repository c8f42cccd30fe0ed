//! What lists and maps hold. All those made at one place are described together.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::{Kinds, Literal, Type};

/// A position or a key that is known.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Key {
    Int(Kinds, i64),
    Text(Kinds, Rc<str>),
}

#[derive(Clone, Debug, Default)]
pub struct Site {
    /// Everything that is stored in it.
    pub items: Type,
    /// The keys that are stored, and those that are asked for.
    pub keys: Type,
    pub asked: Type,
    /// Whether it is changed after it is made.
    pub changes: bool,
    /// Whether it may gain or lose an item or a key, or have its items moved.
    pub reshaped: bool,
    /// The keys or positions that it is made with, in order. `None` unless it is a literal.
    pub shape: Option<Vec<Key>>,
    slots: BTreeMap<Key, Slot>,
    /// What is stored where the key or position is not known.
    elsewhere: Type,
    /// Whether it may lose an item or a key.
    pub shrinks: bool,
}

/// What is under one known key.
#[derive(Clone, Debug, Default)]
struct Slot {
    ty: Type,
    /// Whether the key is in the site's shape.
    is_original: bool,
}

impl Key {
    pub(crate) fn of(ty: &Type) -> Option<Self> {
        match ty.constant.as_ref()? {
            Literal::Int(number) => Some(Self::Int(ty.kinds, *number)),
            Literal::Text(text) => Some(Self::Text(ty.kinds, Rc::clone(text))),
            _ => None,
        }
    }

    pub(crate) fn position(ty: &Type) -> Option<Self> {
        ty.known_int().map(|number| Self::Int(Kinds::INT, number))
    }
}

impl Site {
    pub(crate) fn new(shape: Option<Vec<Key>>) -> Self {
        let slot = Slot {
            ty: Type::NEVER,
            is_original: true,
        };
        let keys = shape.iter().flatten();
        Self {
            slots: keys.map(|key| (key.clone(), slot.clone())).collect(),
            shape,
            ..Self::default()
        }
    }

    /// Notes a value under a key that may be unknown, and tells whether that is news.
    pub(crate) fn store(&mut self, key: Option<Key>, value: &Type) -> bool {
        let place = match key {
            Some(key) => &mut self.slots.entry(key).or_default().ty,
            None => &mut self.elsewhere,
        };
        place.join(value) | self.items.join(value)
    }

    pub(crate) fn at(&self, key: Option<&Key>) -> Type {
        match key {
            Some(key) => self.holds(key),
            None => self.items.clone(),
        }
    }

    pub(crate) fn item(&self, position: Option<&Key>) -> Type {
        self.at(position.filter(|_| !self.reshaped))
    }

    pub(crate) fn always_has(&self, key: Option<&Key>) -> bool {
        key.is_some_and(|key| self.is_made_with(key)) && !self.shrinks
    }

    pub fn is_made_with(&self, key: &Key) -> bool {
        self.shape.is_some() && self.slots.get(key).is_some_and(|slot| slot.is_original)
    }

    /// What may be stored under a key.
    pub fn holds(&self, key: &Key) -> Type {
        match self.slots.get(key) {
            Some(slot) => slot.ty.union(&self.elsewhere),
            None => self.elsewhere.clone(),
        }
    }

    /// All the keys that it may have, if they are known.
    pub fn known_keys(&self) -> Option<impl Iterator<Item = &Key>> {
        self.elsewhere.is_never().then(|| self.slots.keys())
    }
}

/// The sites of a value and of all that it holds.
pub fn reachable(sites: &[Site], ty: &Type) -> BTreeSet<usize> {
    let mut found = BTreeSet::new();
    let mut pending: Vec<usize> = ty.sites().collect();
    while let Some(site) = pending.pop() {
        if found.insert(site) {
            pending.extend(sites[site].items.sites());
        }
    }
    found
}
