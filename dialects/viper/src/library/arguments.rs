//! Reads the arguments of a library function as their types.

use rethrow_core::exception::{FaultKind, Outcome};
use rethrow_core::value::{Str, Value};

use crate::semantics::{mismatch, number};

pub(crate) trait Arguments {
    fn value(&self, index: usize) -> Outcome<&Value>;

    #[inline]
    fn integer(&self, index: usize) -> Outcome<i64> {
        let value = self.value(index)?;
        value.as_int().ok_or_else(|| mismatch(value))
    }

    #[inline]
    fn double(&self, index: usize) -> Outcome<f64> {
        number(self.value(index)?)
    }

    #[inline]
    fn text(&self, index: usize) -> Outcome<&Str> {
        let value = self.value(index)?;
        value.as_str().ok_or_else(|| mismatch(value))
    }
}

impl Arguments for [Value] {
    #[inline]
    fn value(&self, index: usize) -> Outcome<&Value> {
        self.get(index).ok_or_else(|| FaultKind::Arity.into())
    }
}
