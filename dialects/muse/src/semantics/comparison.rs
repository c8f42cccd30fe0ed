//! Equality and order.

use std::cmp::Ordering;

use rethrow_core::exception::{FaultKind, Outcome};
use rethrow_core::value::Value;

use super::numbers::Number;
use crate::library::enums::Variant;
use crate::library::regexes::Regex;

/// Values of different ranks are ordered by rank alone.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Nil,
    Number,
    Symbol,
    Object,
}

pub(super) fn are_equal(left: &Value, right: &Value) -> bool {
    use Value::{Bool, Str, Symbol};
    match (left, right) {
        (Str(left) | Symbol(left), Str(right) | Symbol(right)) => left == right,
        (Symbol(name), Bool(truth)) | (Bool(truth), Symbol(name)) => name.parse() == Ok(*truth),
        _ => match numbers(left, right) {
            Some((Number::Integer(left, _), Number::Integer(right, _))) => left == right,
            Some((left, right)) => (left.to_float() - right.to_float()).abs() < f64::EPSILON,
            None => left.is_same(right),
        },
    }
}

pub(super) fn order(left: &Value, right: &Value) -> Outcome<Ordering> {
    use Value::{Nil, Str, Symbol};
    match numbers(left, right) {
        Some((Number::Integer(left, _), Number::Integer(right, _))) => return Ok(left.cmp(&right)),
        Some((left, right)) => return Ok(left.to_float().total_cmp(&right.to_float())),
        None => {}
    }
    if let (Str(left), Str(right)) | (Symbol(left), Symbol(right)) = (left, right) {
        Ok(left.cmp(right))
    } else if let Some((left, right)) = left.as_object::<Regex>().zip(right.as_object::<Regex>()) {
        Ok(left.pattern.cmp(&right.pattern))
    } else if let Some((left, right)) = left
        .as_object::<Variant>()
        .zip(right.as_object::<Variant>())
    {
        Ok(left.position.cmp(&right.position))
    } else if rank(left) != rank(right) || matches!(left, Nil) {
        Ok(rank(left).cmp(&rank(right)))
    } else {
        Err(FaultKind::TypeMismatch.into())
    }
}

fn numbers(left: &Value, right: &Value) -> Option<(Number, Number)> {
    Number::of_comparable(left).zip(Number::of_comparable(right))
}

fn rank(value: &Value) -> Rank {
    match value {
        Value::Nil => Rank::Nil,
        Value::Bool(_) | Value::Int(_) | Value::Unsigned(_) | Value::Float(_) => Rank::Number,
        Value::Symbol(_) => Rank::Symbol,
        _ => Rank::Object,
    }
}
