//! Reads arguments as the types that a built-in takes.

use rethrow_core::exception::Outcome;
use rethrow_core::value::{Str, Value};

use crate::semantics::{mismatch, truncated};

/// `role` is how the message names the argument.
pub(super) fn string<'a>(value: &'a Value, role: &str) -> Outcome<&'a Str> {
    value
        .as_str()
        .ok_or_else(|| mismatch(format!("{role} must be string"), value))
}

pub(super) fn numeric(value: &Value, role: &str) -> Outcome<i64> {
    truncated(value).ok_or_else(|| mismatch(format!("{role} must be numeric"), value))
}

/// A count or a position. One below zero is zero.
pub(super) fn count(value: &Value, role: &str) -> Outcome<usize> {
    Ok(usize::try_from(numeric(value, role)?).unwrap_or(0))
}
