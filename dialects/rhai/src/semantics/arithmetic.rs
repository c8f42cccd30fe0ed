//! Operators on numbers and booleans.

use rethrow_core::exception::{FaultKind, Outcome};
use rethrow_core::tree::{BinaryOp, UnaryOp};
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::{Blame, Error, Range, Timestamp, join};

pub(super) fn unary(op: UnaryOp, operand: &Value) -> Outcome<Value> {
    let symbol = match (op, operand) {
        (UnaryOp::Negate, Value::Int(number)) => {
            let overflow = || Error::arithmetic(FaultKind::Overflow, "integer overflow").into();
            return number.checked_neg().map(Value::Int).ok_or_else(overflow);
        }
        (UnaryOp::Negate, Value::Float(number)) => return Ok(Value::Float(-number)),
        (UnaryOp::Plus, Value::Int(_) | Value::Float(_)) => return Ok(operand.clone()),
        (UnaryOp::Not | UnaryOp::Invert, Value::Bool(truth)) => return Ok(Value::Bool(!truth)),
        (UnaryOp::Negate, _) => "-",
        (UnaryOp::Plus, _) => "+",
        (UnaryOp::Not | UnaryOp::Invert, _) => "!",
    };
    Err(Error::no_function(symbol, [operand]).into())
}

pub(super) fn binary(vm: &mut Vm, op: BinaryOp, left: &Value, right: &Value) -> Outcome<Value> {
    let result = match (left, right) {
        (&Value::Int(a), &Value::Int(b)) => return integers(op, a, b),
        (&Value::Bool(a), &Value::Bool(b)) => booleans(op, a, b),
        _ if let (Some(a), Some(b)) = (as_float(left), as_float(right)) => floats(op, a, b),
        _ if op == BinaryOp::Add
            && let Some(sum) = join::sum(vm, left, right)? =>
        {
            Some(sum)
        }
        (Value::Str(text), _) if op == BinaryOp::Subtract => join::without(vm, text, right)?,
        _ => left
            .as_object()
            .and_then(|time| timestamps(op, *time, right)),
    };
    result.ok_or_else(|| Error::no_function(symbol(op), [left, right]).at(Blame::Store))
}

pub(super) fn as_float(value: &Value) -> Option<f64> {
    match value {
        Value::Int(number) => Some(*number as f64),
        Value::Float(number) => Some(*number),
        _ => None,
    }
}

fn integers(op: BinaryOp, left: i64, right: i64) -> Outcome<Value> {
    use FaultKind::{DivideByZero, Domain, Overflow};
    const MODULO: &str = "Modulo division by zero or overflow";
    let (result, kind, what) = match op {
        BinaryOp::Add => (left.checked_add(right), Overflow, "Addition overflow"),
        BinaryOp::Subtract => (left.checked_sub(right), Overflow, "Subtraction overflow"),
        BinaryOp::Multiply => (left.checked_mul(right), Overflow, "Multiplication overflow"),
        BinaryOp::Divide | BinaryOp::Quotient if right == 0 => {
            (None, DivideByZero, "Division by zero")
        }
        BinaryOp::Divide | BinaryOp::Quotient => {
            (left.checked_div(right), Overflow, "Division overflow")
        }
        BinaryOp::Remainder if right == 0 => (None, DivideByZero, MODULO),
        BinaryOp::Remainder => (left.checked_rem(right), Overflow, MODULO),
        BinaryOp::Power if right < 0 => (None, Domain, "Integer raised to a negative power"),
        BinaryOp::Power => {
            let power = u32::try_from(right)
                .ok()
                .and_then(|it| left.checked_pow(it));
            (power, Overflow, "Exponential overflow")
        }
        BinaryOp::BitAnd => return Ok(Value::Int(left & right)),
        BinaryOp::BitOr => return Ok(Value::Int(left | right)),
        BinaryOp::BitXor => return Ok(Value::Int(left ^ right)),
        BinaryOp::ShiftLeft => return Ok(Value::Int(shift_left(left, right))),
        BinaryOp::ShiftRight => return Ok(Value::Int(shift_left(left, right.saturating_neg()))),
        BinaryOp::Range | BinaryOp::InclusiveRange => {
            let is_inclusive = op == BinaryOp::InclusiveRange;
            return Ok(Value::object(Range {
                start: left,
                end: right,
                is_inclusive,
            }));
        }
    };
    let failure = || {
        Error::Operation {
            kind,
            what,
            left,
            symbol: symbol(op),
            right,
        }
        .at(Blame::Store)
    };
    result.map(Value::Int).ok_or_else(failure)
}

fn shift_left(number: i64, places: i64) -> i64 {
    let distance = u32::try_from(places.unsigned_abs()).unwrap_or(u32::MAX);
    if places < 0 {
        number.unbounded_shr(distance)
    } else {
        number.unbounded_shl(distance)
    }
}

fn floats(op: BinaryOp, left: f64, right: f64) -> Option<Value> {
    Some(Value::Float(match op {
        BinaryOp::Add => left + right,
        BinaryOp::Subtract => left - right,
        BinaryOp::Multiply => left * right,
        BinaryOp::Divide => left / right,
        BinaryOp::Remainder => left % right,
        BinaryOp::Power => left.powf(right),
        _ => return None,
    }))
}

fn booleans(op: BinaryOp, left: bool, right: bool) -> Option<Value> {
    Some(Value::Bool(match op {
        BinaryOp::BitAnd => left & right,
        BinaryOp::BitOr => left | right,
        BinaryOp::BitXor => left ^ right,
        _ => return None,
    }))
}

fn timestamps(op: BinaryOp, time: Timestamp, right: &Value) -> Option<Value> {
    if let Some(earlier) = right.as_object::<Timestamp>() {
        return (op == BinaryOp::Subtract).then(|| Value::Float(time.seconds_since(*earlier)));
    }
    let nanoseconds = (as_float(right)? * 1e9) as i128;
    Some(Value::object(Timestamp(match op {
        BinaryOp::Add => time.0.saturating_add(nanoseconds),
        BinaryOp::Subtract => time.0.saturating_sub(nanoseconds),
        _ => return None,
    })))
}

fn symbol(op: BinaryOp) -> &'static str {
    match op {
        BinaryOp::Add => "+",
        BinaryOp::Subtract => "-",
        BinaryOp::Multiply => "*",
        BinaryOp::Divide | BinaryOp::Quotient => "/",
        BinaryOp::Remainder => "%",
        BinaryOp::Power => "**",
        BinaryOp::BitAnd => "&",
        BinaryOp::BitOr => "|",
        BinaryOp::BitXor => "^",
        BinaryOp::ShiftLeft => "<<",
        BinaryOp::ShiftRight => ">>",
        BinaryOp::Range => "..",
        BinaryOp::InclusiveRange => "..=",
    }
}
