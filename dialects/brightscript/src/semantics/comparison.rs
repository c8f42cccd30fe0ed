//! Equality and order. A box acts as its content, but an error names the box.

use rethrow_core::exception::Outcome;
use rethrow_core::tree::Comparison;
use rethrow_core::value::Value;

use super::conversion::truth;
use super::{Number, faults, unboxed};

pub(super) fn compare(op: Comparison, left: &Value, right: &Value) -> Outcome<bool> {
    if let (Some(a), Some(b)) = (Number::of(left), Number::of(right)) {
        return Ok(op.holds(a.order(b)));
    }
    let (a, b) = (&*unboxed(left), &*unboxed(right));
    let is_equal = match (a, b) {
        (Value::Str(a), Value::Str(b)) => return Ok(op.holds(Some(a.cmp(b)))),
        (Value::Unset, _) | (_, Value::Unset) => None,
        _ if op.is_ordering() => None,
        (Value::Nil, _) | (_, Value::Nil) | (Value::Function(_), Value::Function(_)) => {
            Some(a.is_same(b))
        }
        _ => truth(a).zip(truth(b)).map(|(a, b)| a == b),
    };
    match is_equal {
        Some(is_equal) => Ok(is_equal != (op == Comparison::NotEqual)),
        None => Err(faults::bad_operands(comparison_symbol(op), left, right)),
    }
}

fn comparison_symbol(op: Comparison) -> &'static str {
    match op {
        Comparison::Equal | Comparison::Same => "=",
        Comparison::NotEqual => "<>",
        Comparison::Less => "<",
        Comparison::LessOrEqual => "<=",
        Comparison::Greater => ">",
        Comparison::GreaterOrEqual => ">=",
    }
}
