//! Equality and order.

use std::cmp::Ordering;

use rethrow_core::exception::Outcome;
use rethrow_core::stack;
use rethrow_core::tree::Comparison;
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::arithmetic::as_float;
use super::{Blob, Error, Range, Timestamp, plain, type_of};

/// Comparing a text of this many bytes is worth charging for.
const LONG_TEXT: usize = 1024;

pub(crate) fn equal(vm: &mut Vm, left: &Value, right: &Value) -> Outcome<bool> {
    match (left, right) {
        (Value::Int(a), Value::Int(b)) => Ok(a == b),
        (Value::Str(a), Value::Str(b)) if a.len() < LONG_TEXT => Ok(a == b),
        _ => compare(vm, Comparison::Equal, left, right),
    }
}

/// `Comparison::Same` is the test of a `switch`: the same type, and no tolerance.
pub(super) fn compare(vm: &mut Vm, op: Comparison, left: &Value, right: &Value) -> Outcome<bool> {
    let (left, right) = (plain(left), plain(right));
    if op == Comparison::Same && !left.is_container() {
        return Ok(left.is_same(right));
    }
    let order = match (left, right) {
        (Value::Int(a), Value::Int(b)) => Some(a.cmp(b)),
        (Value::Char(a), Value::Char(b)) => Some(a.cmp(b)),
        (Value::Str(a), Value::Str(b)) => {
            vm.spend(a.len().min(b.len()))?;
            Some(a.cmp(b))
        }
        (Value::Bool(a), Value::Bool(b)) => Some(a.cmp(b)),
        (Value::Str(a), Value::Char(b)) => Some(a.chars().cmp([*b])),
        (Value::Char(a), Value::Str(b)) => Some(b.chars().cmp([*a]).reverse()),
        (Value::Nil, Value::Nil) => (!op.is_ordering()).then_some(Ordering::Equal),
        _ if let (Some(a), Some(b)) = (as_float(left), as_float(right)) => {
            return Ok(compare_floats(op, a, b));
        }
        _ if !left.is_container() || !right.is_container() => None,
        _ => return compare_containers(vm, op, left, right),
    };
    Ok(op.holds(order))
}

/// Floats that differ by no more than a rounding error, relative to their size, are equal.
fn compare_floats(op: Comparison, left: f64, right: f64) -> bool {
    if !left.is_finite() || !right.is_finite() {
        return op.holds(left.partial_cmp(&right));
    }
    let scale = if left * right == 0.0 {
        1.0
    } else {
        left.abs().max(right.abs())
    };
    let difference = (left - right) / scale;
    match op {
        Comparison::Equal | Comparison::Same => difference.abs() <= f64::EPSILON,
        Comparison::NotEqual => difference.abs() > f64::EPSILON,
        Comparison::Greater => difference > f64::EPSILON,
        Comparison::GreaterOrEqual => difference > -f64::EPSILON,
        Comparison::Less => difference < -f64::EPSILON,
        Comparison::LessOrEqual => difference < f64::EPSILON,
    }
}

fn compare_containers(vm: &mut Vm, op: Comparison, left: &Value, right: &Value) -> Outcome<bool> {
    if let (Some(Timestamp(a)), Some(Timestamp(b))) = (left.as_object(), right.as_object()) {
        return Ok(op.holds(Some(a.cmp(b))));
    }
    let ranges = left.as_object::<Range>().zip(right.as_object::<Range>());
    if type_of(left) != type_of(right) && ranges.is_none() {
        return Ok(op.holds(None));
    }
    let inner = if op == Comparison::Same {
        op
    } else {
        Comparison::Equal
    };
    let is_equal = match (left, right, ranges) {
        _ if op.is_ordering() => None,
        (Value::List(a), Value::List(b), _) => {
            let (a, b) = (a.items(), b.items());
            Some(a.len() == b.len() && all_hold(vm, inner, a.iter().zip(b.iter().map(Some)))?)
        }
        (Value::Map(a), Value::Map(b), _) => {
            let (a, b) = (a.table(), b.table());
            let pairs = a.iter().map(|(key, value)| (value, b.get(key)));
            Some(a.len() == b.len() && all_hold(vm, inner, pairs)?)
        }
        (.., Some((a, b))) => (a.is_inclusive == b.is_inclusive).then_some(a == b),
        _ => Blob::bytes(left)
            .zip(Blob::bytes(right))
            .map(|(a, b)| **a == **b),
    };
    match is_equal {
        Some(is_equal) => Ok(is_equal != (op == Comparison::NotEqual)),
        None => Err(Error::no_function(symbol(op), [left, right]).into()),
    }
}

fn all_hold<'v>(
    vm: &mut Vm,
    op: Comparison,
    pairs: impl Iterator<Item = (&'v Value, Option<&'v Value>)>,
) -> Outcome<bool> {
    stack::grow(|| {
        for (left, right) in pairs {
            vm.spend(1)?;
            let Some(right) = right else {
                return Ok(false);
            };
            if !compare(vm, op, left, right)? {
                return Ok(false);
            }
        }
        Ok(true)
    })
}

fn symbol(op: Comparison) -> &'static str {
    match op {
        Comparison::Equal | Comparison::Same => "==",
        Comparison::NotEqual => "!=",
        Comparison::Less => "<",
        Comparison::LessOrEqual => "<=",
        Comparison::Greater => ">",
        Comparison::GreaterOrEqual => ">=",
    }
}
