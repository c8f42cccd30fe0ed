//! `+ - * /` and `MOD`.

use rethrow_core::exception::{FaultKind, Outcome};
use rethrow_core::tree::BinaryOp;
use rethrow_core::value::{Str, Value};
use rethrow_core::vm::Vm;

use super::numbers::number;
use super::printing;

pub(super) fn binary(vm: &mut Vm, op: BinaryOp, left: &Value, right: &Value) -> Outcome<Value> {
    if op == BinaryOp::Add && (left.as_str().is_some() || right.as_str().is_some()) {
        return join(vm, left, right);
    }
    let (left, right) = (number(left)?, number(right)?);
    Ok(Value::Float(match op {
        BinaryOp::Add => left + right,
        BinaryOp::Subtract => left - right,
        BinaryOp::Multiply => left * right,
        BinaryOp::Divide => left / right,
        BinaryOp::Remainder => left % right,
        _ => return Err(FaultKind::InvalidOperation.into()),
    }))
}

fn join(vm: &mut Vm, left: &Value, right: &Value) -> Outcome<Value> {
    let (mut left_digits, mut right_digits) = (itoa::Buffer::new(), itoa::Buffer::new());
    let left = printing::borrowed(vm, left, &mut left_digits)?;
    let right = printing::borrowed(vm, right, &mut right_digits)?;
    vm.reserve(left.len() + right.len())?;
    Ok(Str::joined(&left, &right).into())
}
