//! `+ - * / // % **` and the prefix operators. Integers saturate; nothing overflows.

use rethrow_core::exception::{FaultKind, Outcome};
use rethrow_core::tree::{BinaryOp, UnaryOp};
use rethrow_core::value::{Str, Value};
use rethrow_core::vm::Vm;

use super::faults::spelled;
use super::numbers::{Number, Signedness};
use super::text;

pub(super) fn unary(op: UnaryOp, operand: &Value) -> Outcome<Value> {
    Ok(match (op, operand) {
        (_, Value::Nil) => Value::Nil,
        (_, Value::Bool(truth)) => Value::Bool(!truth),
        (UnaryOp::Invert, Value::Int(bits)) => Value::Int(!bits),
        (UnaryOp::Invert, Value::Unsigned(bits)) => Value::Unsigned(!bits),
        (UnaryOp::Negate, Value::Int(number)) => Value::Int(number.saturating_neg()),
        (UnaryOp::Negate, Value::Unsigned(number)) => {
            Value::Int(0_i64.saturating_sub_unsigned(*number))
        }
        (UnaryOp::Negate, Value::Float(number)) => Value::Float(-number),
        _ => return Err(FaultKind::TypeMismatch.into()),
    })
}

pub(super) fn binary(vm: &mut Vm, op: BinaryOp, left: &Value, right: &Value) -> Outcome<Value> {
    use Value::{Bool, Nil, Symbol};
    if let (Some(left), Some(right)) = (Number::of(left), Number::of(right)) {
        return on_numbers(op, left, right);
    }
    match (op, left, right) {
        (BinaryOp::Add, Symbol(_), _) | (BinaryOp::Add, _, Symbol(_)) => {
            join(vm, left, right).map(Symbol)
        }
        (BinaryOp::Add, Value::Str(_), _) => join(vm, left, right).map(Value::Str),
        (BinaryOp::Add, _, Value::Str(_)) if is_scalar(left) => {
            join(vm, left, right).map(Value::Str)
        }
        (BinaryOp::Add, Bool(left), Bool(right)) => Ok(Bool(*left || *right)),
        (BinaryOp::Multiply, Value::Str(text), count) => repeat_string(vm, text, count),
        (BinaryOp::Multiply, count, Value::Str(text)) if Number::of(count).is_some() => {
            repeat_string(vm, text, count)
        }
        (BinaryOp::Multiply, Symbol(text), Value::Int(count)) => {
            let count =
                usize::try_from(*count).map_err(|_| spelled(FaultKind::Domain, "out_of_memory"))?;
            vm.repeat_text(text, count).map(Symbol)
        }
        (_, Nil, other) | (_, other, Nil) if is_scalar(other) => Err(FaultKind::NilAccess.into()),
        _ => Err(FaultKind::TypeMismatch.into()),
    }
}

fn on_numbers(op: BinaryOp, left: Number, right: Number) -> Outcome<Value> {
    use Number::{Float, Integer};
    Ok(match (op, left, right) {
        (BinaryOp::Add, Integer(a, result), Integer(b, _)) => result.saturate(a + b),
        (BinaryOp::Subtract, Integer(a, result), Integer(b, _)) => result.saturate(a - b),
        (BinaryOp::Multiply, Integer(a, result), Integer(b, _)) => {
            result.saturate(a.saturating_mul(b))
        }
        (BinaryOp::Power, Integer(a, result), Integer(b @ 0.., _)) => result.saturate(power(a, b)),
        (BinaryOp::Divide, _, Integer(0, _)) => return Err(FaultKind::DivideByZero.into()),
        (BinaryOp::Quotient | BinaryOp::Remainder, ..) => {
            let result = match (left, right) {
                (Integer(_, result), _) | (Float(_), Integer(_, result)) => result,
                (Float(_), Float(_)) => Signedness::Int,
            };
            return divide_whole(op, left.truncated(result), right.truncated(result), result);
        }
        _ => Value::Float(on_floats(op, left.to_float(), right.to_float())?),
    })
}

fn on_floats(op: BinaryOp, left: f64, right: f64) -> Outcome<f64> {
    Ok(match op {
        BinaryOp::Add => left + right,
        BinaryOp::Subtract => left - right,
        BinaryOp::Multiply => left * right,
        BinaryOp::Divide => left / right,
        BinaryOp::Power => left.powf(right),
        _ => return Err(FaultKind::TypeMismatch.into()),
    })
}

fn divide_whole(op: BinaryOp, dividend: i128, divisor: i128, result: Signedness) -> Outcome<Value> {
    Ok(result.saturate(match op {
        _ if divisor == 0 => return Err(FaultKind::DivideByZero.into()),
        _ if divisor < 0 && result == Signedness::Uint => 0,
        BinaryOp::Quotient => dividend / divisor,
        _ => dividend % divisor,
    }))
}

fn power(base: i128, exponent: i128) -> i128 {
    // Past this only the exponent's parity matters: the result is 0, 1, -1 or saturated.
    const ENOUGH: i128 = 128;
    base.saturating_pow(exponent.min(ENOUGH + exponent % 2) as u32)
}

fn is_scalar(value: &Value) -> bool {
    value.is_nil() || Number::of_comparable(value).is_some()
}

fn join(vm: &mut Vm, left: &Value, right: &Value) -> Outcome<Str> {
    let tail = text::of(right).ok_or(FaultKind::TypeMismatch)?;
    if let Value::Str(head) | Value::Symbol(head) = left {
        return vm.join_text(head, &tail);
    }
    let head = text::of(left).ok_or(FaultKind::TypeMismatch)?;
    vm.reserve(head.len() + tail.len())?;
    Ok(Str::joined(&head, &tail))
}

fn repeat_string(vm: &mut Vm, text: &str, count: &Value) -> Outcome<Value> {
    let count = match Number::of(count) {
        Some(Number::Integer(count @ 0.., _)) => usize::try_from(count).unwrap_or(usize::MAX),
        Some(Number::Float(count)) => count as usize,
        _ => return Err(spelled(FaultKind::TypeMismatch, "expected_integer")),
    };
    vm.repeat_text(text, count).map(Value::Str)
}
