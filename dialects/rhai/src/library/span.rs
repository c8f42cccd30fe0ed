//! The part of a string, array or blob that a function works on: `start, len`, or a range.

use std::ops;

use rethrow_core::value::Value;

use super::overloads::Failure;
use crate::semantics::{Range, clamped, count};

#[derive(Clone, Copy)]
pub(super) struct Span {
    pub start: i64,
    pub length: i64,
}

impl Span {
    pub(super) fn of(arguments: &[Value]) -> Result<Self, Failure> {
        match arguments {
            &[Value::Int(start), Value::Int(length)] => Ok(Self { start, length }),
            [range] if let Some(range) = range.as_object::<Range>() => {
                let start = range.start.max(0);
                let length =
                    (range.end.max(start) - start).saturating_add(range.is_inclusive.into());
                Ok(Self { start, length })
            }
            _ => Err(Failure::Unfit),
        }
    }

    /// The same, or a lone start, which means all the rest.
    pub(super) fn or_rest(arguments: &[Value]) -> Result<Self, Failure> {
        match arguments {
            &[Value::Int(start)] => Ok(Self {
                start,
                length: i64::MAX,
            }),
            _ => Self::of(arguments),
        }
    }

    /// For `chars` and `bits`: the same, or nothing, which means the whole.
    pub(super) fn or_whole(arguments: &[Value]) -> Result<Self, Failure> {
        match arguments {
            [] => Self::or_rest(&[Value::Int(0)]),
            _ => Ok(Self::or_rest(arguments)?.unless_reversed(arguments)),
        }
    }

    /// Most functions take one item for a range such as `5..=2`, but some take none.
    pub(super) fn unless_reversed(self, arguments: &[Value]) -> Self {
        match arguments.first().and_then(Value::as_object::<Range>) {
            Some(range) if range.end < self.start => Self { length: 0, ..self },
            _ => self,
        }
    }

    pub(super) fn within(self, length: usize) -> ops::Range<usize> {
        let start = clamped(self.start, length);
        start..start + count(self.length).min(length - start)
    }
}

/// Where a search starts, which may be left out.
pub(super) fn optional_start(arguments: &[Value], length: usize) -> Result<usize, Failure> {
    match arguments {
        [] => Ok(0),
        &[Value::Int(start)] => Ok(clamped(start, length)),
        _ => Err(Failure::Unfit),
    }
}
