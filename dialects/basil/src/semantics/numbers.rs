//! Which values count as numbers.

use rethrow_core::exception::Outcome;
use rethrow_core::value::Value;

use super::{mismatch, unexpected};

/// A number as an index, a count or a handle. A BOOL is none.
pub(crate) fn truncated(value: &Value) -> Option<i64> {
    match value {
        Value::Int(number) => Some(*number),
        Value::Float(number) => Some(*number as i64),
        _ => None,
    }
}

/// [`truncated`], for the places that have no message of their own.
pub(crate) fn integer(value: &Value) -> Outcome<i64> {
    truncated(value).ok_or_else(|| unexpected("expected numeric value", value))
}

/// A value as arithmetic sees it.
pub(super) fn as_number(value: &Value) -> Option<f64> {
    match value {
        Value::Float(number) => Some(*number),
        Value::Int(number) => Some(*number as f64),
        Value::Bool(truth) => Some(f64::from(*truth)),
        _ => None,
    }
}

pub(super) fn number(value: &Value) -> Outcome<f64> {
    as_number(value).ok_or_else(|| mismatch("expected number", value))
}
