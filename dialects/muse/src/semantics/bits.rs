//! `& | ^ << >>`, which work on 64 bits and keep the type of the left side.

use rethrow_core::exception::{FaultKind, Outcome};
use rethrow_core::tree::BinaryOp;
use rethrow_core::value::Value;

use super::numbers::{Number, Signedness};

pub(super) fn binary(op: BinaryOp, left: &Value, right: &Value) -> Outcome<Value> {
    if let (BinaryOp::BitAnd, Value::Int(_), Value::Bool(_) | Value::Nil) = (op, left, right) {
        return Err(FaultKind::TypeMismatch.into());
    }
    let result = match *left {
        Value::Int(_) => Signedness::Int,
        Value::Float(number) if number.is_sign_negative() => Signedness::Int,
        _ => Signedness::Uint,
    };
    // These are sign-extended, so `>>` is arithmetic for an int and logical for a uint.
    let (left, right) = (integer(left, result)?, integer(right, result)?);
    let bits = match (op, right) {
        (BinaryOp::BitAnd, _) => left & right,
        (BinaryOp::BitOr, _) => left | right,
        (BinaryOp::BitXor, _) => left ^ right,
        (_, ..0) => return Err(FaultKind::TypeMismatch.into()),
        (_, 64..) => 0,
        (BinaryOp::ShiftLeft, _) => left << right,
        _ => left >> right,
    };
    Ok(match result {
        Signedness::Int => Value::Int(bits as i64),
        Signedness::Uint => Value::Unsigned(bits as u64),
    })
}

fn integer(operand: &Value, signedness: Signedness) -> Outcome<i128> {
    if operand.is_nil() {
        return Ok(0);
    }
    let number = Number::of_comparable(operand).ok_or(FaultKind::TypeMismatch)?;
    Ok(number.truncated(signedness))
}
