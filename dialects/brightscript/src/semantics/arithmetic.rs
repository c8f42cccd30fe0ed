//! Which values each operator takes. A box acts as its content, but an error names the box.

use rethrow_core::exception::Outcome;
use rethrow_core::tree::{BinaryOp, UnaryOp};
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::conversion::truth;
use super::{Number, faults, unboxed};

pub(super) fn unary(op: UnaryOp, operand: &Value) -> Outcome<Value> {
    match (op, Number::of(operand)) {
        (UnaryOp::Negate, Some(number)) => Ok(number.negated().into()),
        (UnaryOp::Negate, None) => Err(faults::bad_operand("-", operand)),
        (UnaryOp::Plus, Some(number)) => Ok(number.into()),
        (UnaryOp::Plus, None) => Err(faults::bad_operand("+", operand)),
        (_, Some(number)) => Ok(number.inverted().into()),
        (_, None) => match truth(operand) {
            Some(truth) => Ok(Value::Bool(!truth)),
            None => Err(faults::bad_operand("not", operand)),
        },
    }
}

pub(super) fn binary(vm: &mut Vm, op: BinaryOp, left: &Value, right: &Value) -> Outcome<Value> {
    if let (Some(a), Some(b)) = (Number::of(left), Number::of(right)) {
        return a.apply(op, b).map(Value::from);
    }
    if let (BinaryOp::Add, Value::Str(a), Value::Str(b)) = (op, &*unboxed(left), &*unboxed(right)) {
        return Ok(vm.join_text(a, b)?.into());
    }
    match (op, truth(left), truth(right)) {
        (BinaryOp::BitAnd, Some(a), Some(b)) => Ok(Value::Bool(a && b)),
        (BinaryOp::BitOr, Some(a), Some(b)) => Ok(Value::Bool(a || b)),
        _ => Err(faults::bad_operands(operator_symbol(op), left, right)),
    }
}

fn operator_symbol(op: BinaryOp) -> &'static str {
    match op {
        BinaryOp::Add => "+",
        BinaryOp::Subtract => "-",
        BinaryOp::Multiply => "*",
        BinaryOp::Divide => "/",
        BinaryOp::Quotient => "\\",
        BinaryOp::Remainder => "mod",
        BinaryOp::Power => "^",
        BinaryOp::BitAnd => "and",
        BinaryOp::BitOr => "or",
        BinaryOp::BitXor => "xor",
        BinaryOp::ShiftLeft => "<<",
        BinaryOp::ShiftRight => ">>",
        BinaryOp::Range | BinaryOp::InclusiveRange => "to",
    }
}
