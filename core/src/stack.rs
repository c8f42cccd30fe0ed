//! Keeps recursion over deep input off the end of the Rust stack.

use std::fmt;
use std::ops::{Deref, DerefMut};

/// More than any one recursive step uses, in an unoptimised build too.
const RED_ZONE: usize = 512 << 10;
const SEGMENT: usize = 8 << 20;

/// Runs one step of a recursion, on a new stack segment if this one is nearly full.
#[inline]
pub fn grow<T>(step: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(RED_ZONE, SEGMENT, step)
}

/// A `Box` for syntax trees. A chain of 100,000 operators is a tree that deep, and this one can
/// still be cloned, printed and dropped.
pub struct Node<T>(Option<Box<T>>);

const OCCUPIED: &str = "a node is empty only while it is dropped";

impl<T> Node<T> {
    pub fn new(value: T) -> Self {
        Self(Some(Box::new(value)))
    }

    pub fn into_inner(mut self) -> T {
        *self.0.take().expect(OCCUPIED)
    }
}

impl<T> From<T> for Node<T> {
    fn from(value: T) -> Self {
        Self::new(value)
    }
}

impl<T> Deref for Node<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0.as_deref().expect(OCCUPIED)
    }
}

impl<T> DerefMut for Node<T> {
    fn deref_mut(&mut self) -> &mut T {
        self.0.as_deref_mut().expect(OCCUPIED)
    }
}

impl<T> Drop for Node<T> {
    fn drop(&mut self) {
        if let Some(value) = self.0.take() {
            grow(|| drop(value));
        }
    }
}

impl<T: Clone> Clone for Node<T> {
    fn clone(&self) -> Self {
        grow(|| Self::new(T::clone(self)))
    }
}

impl<T: fmt::Debug> fmt::Debug for Node<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        grow(|| T::fmt(self, f))
    }
}
