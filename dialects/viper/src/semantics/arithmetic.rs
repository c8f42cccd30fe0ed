//! Arithmetic, which traps rather than wrap.

use rethrow_core::exception::{FaultKind, Outcome, fault};
use rethrow_core::tree::{BinaryOp, UnaryOp};
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::{mismatch, printing};

/// 2^63, the first DOUBLE above every INTEGER.
const BEYOND_INTEGERS: f64 = -(i64::MIN as f64);

pub(super) fn unary(vm: &mut Vm, op: UnaryOp, operand: &Value) -> Outcome<Value> {
    match (op, operand) {
        (UnaryOp::Invert, Value::Int(number)) => Ok(Value::Int(!number)),
        (UnaryOp::Invert, Value::Bool(truth)) => Ok(Value::Bool(!truth)),
        (UnaryOp::Negate, _) => binary(vm, BinaryOp::Subtract, &Value::Int(0), operand),
        _ => Err(mismatch(operand)),
    }
}

pub(super) fn binary(vm: &mut Vm, op: BinaryOp, left: &Value, right: &Value) -> Outcome<Value> {
    match (op, left, right) {
        (_, Value::Int(a), Value::Int(b)) => on_integers(op, *a, *b),
        (BinaryOp::BitAnd, Value::Bool(a), Value::Bool(b)) => Ok(Value::Bool(a & b)),
        (BinaryOp::BitOr, Value::Bool(a), Value::Bool(b)) => Ok(Value::Bool(a | b)),
        (BinaryOp::Add, Value::Str(_), _) | (BinaryOp::Add, _, Value::Str(_)) => {
            let (head, tail) = (printing::text(left)?, printing::text(right)?);
            Ok(vm.join_text(&head, &tail)?.into())
        }
        _ => on_doubles(op, number(left)?, number(right)?),
    }
}

pub(crate) fn number(value: &Value) -> Outcome<f64> {
    match *value {
        Value::Float(number) => Ok(number),
        Value::Int(number) => Ok(number as f64),
        _ => Err(mismatch(value)),
    }
}

fn on_integers(op: BinaryOp, left: i64, right: i64) -> Outcome<Value> {
    let result = match op {
        BinaryOp::Divide | BinaryOp::Quotient | BinaryOp::Remainder if right == 0 => {
            return Err(FaultKind::DivideByZero.into());
        }
        BinaryOp::Add => left.checked_add(right),
        BinaryOp::Subtract => left.checked_sub(right),
        BinaryOp::Multiply => left.checked_mul(right),
        BinaryOp::Quotient => left.checked_div(right),
        BinaryOp::Remainder => Some(left.wrapping_rem(right)),
        BinaryOp::BitAnd => Some(left & right),
        BinaryOp::BitOr => Some(left | right),
        BinaryOp::BitXor => Some(left ^ right),
        _ => return on_doubles(op, left as f64, right as f64),
    };
    Ok(Value::Int(result.ok_or(FaultKind::Overflow)?))
}

fn on_doubles(op: BinaryOp, left: f64, right: f64) -> Outcome<Value> {
    Ok(Value::Float(match op {
        BinaryOp::Add => left + right,
        BinaryOp::Subtract => left - right,
        BinaryOp::Multiply => left * right,
        BinaryOp::Divide => left / right,
        BinaryOp::Power => power(left, right)?,
        _ => return Err(mismatch(&Value::Float(left))),
    }))
}

/// Halves go to the even neighbour.
pub(crate) fn round_to_integer(number: f64) -> Outcome<i64> {
    // Most numbers that come here are whole already, and rounding is slow.
    let whole = number as i64;
    if whole as f64 == number && whole != i64::MAX {
        return Ok(whole);
    }
    let rounded = number.round_ties_even();
    if !(-BEYOND_INTEGERS..BEYOND_INTEGERS).contains(&rounded) {
        let message = "the number does not fit an integer";
        return Err(fault(FaultKind::Overflow, message));
    }
    Ok(rounded as i64)
}

pub(crate) fn power(base: f64, exponent: f64) -> Outcome<f64> {
    if base < 0.0 && exponent.trunc() != exponent {
        let message = "a negative number has no fractional power";
        return Err(fault(FaultKind::Domain, message));
    }
    let result = base.powf(exponent);
    if !result.is_finite() {
        let message = "the power is not a finite number";
        return Err(fault(FaultKind::Overflow, message));
    }
    Ok(result)
}
