//! Sets of variables or of sites.

use std::marker::PhantomData;

use roaring::RoaringBitmap;

use crate::translate::portable::VarId;

/// A helper may touch every container of a script, and its effects are added to those of each
/// statement that calls it. So a set is a compressed bitmap, whose union is cheap at any size.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IdSet<T> {
    bits: RoaringBitmap,
    member: PhantomData<T>,
}

pub trait Id: Copy {
    fn index(self) -> u32;
    fn from_index(index: u32) -> Self;
}

impl Id for usize {
    fn index(self) -> u32 {
        self as u32
    }

    fn from_index(index: u32) -> Self {
        index as Self
    }
}

impl Id for VarId {
    fn index(self) -> u32 {
        self.0.index()
    }

    fn from_index(index: u32) -> Self {
        Self(usize::from_index(index))
    }
}

impl<T: Id> IdSet<T> {
    /// Tells whether it was new.
    pub fn insert(&mut self, id: T) -> bool {
        self.bits.insert(id.index())
    }

    pub fn contains(&self, id: T) -> bool {
        self.bits.contains(id.index())
    }

    pub fn is_empty(&self) -> bool {
        self.bits.is_empty()
    }

    pub(crate) fn is_disjoint(&self, other: &Self) -> bool {
        self.bits.is_disjoint(&other.bits)
    }

    pub(crate) fn is_subset(&self, other: &Self) -> bool {
        self.bits.is_subset(&other.bits)
    }

    pub fn add(&mut self, other: &Self) {
        self.bits |= &other.bits;
    }

    pub(crate) fn keep_only(&mut self, other: &Self) {
        self.bits &= &other.bits;
    }

    pub fn iter(&self) -> impl Iterator<Item = T> {
        self.bits.iter().map(T::from_index)
    }
}

impl<T> Default for IdSet<T> {
    fn default() -> Self {
        Self {
            bits: RoaringBitmap::new(),
            member: PhantomData,
        }
    }
}

impl<T: Id> Extend<T> for IdSet<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, ids: I) {
        self.bits.extend(ids.into_iter().map(T::index));
    }
}

impl<T: Id> FromIterator<T> for IdSet<T> {
    fn from_iter<I: IntoIterator<Item = T>>(ids: I) -> Self {
        let mut set = Self::default();
        set.extend(ids);
        set
    }
}
