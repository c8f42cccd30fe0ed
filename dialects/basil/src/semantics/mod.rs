//! What Basil's operators do to values. Every literal and every result of arithmetic is a FLOAT.

pub(crate) mod arrays;
mod collections;
mod equality;
pub(crate) mod printing;

use std::borrow::Cow;

use rethrow_core::exception::{FaultKind, Outcome, Raise};
use rethrow_core::native::Target;
use rethrow_core::semantics::{Division, FastPaths, Integers, Iteration, Semantics};
use rethrow_core::tree::{BinaryOp, Comparison, Method, Type, UnaryOp};
use rethrow_core::value::{Str, Value};
use rethrow_core::vm::Vm;

use crate::exceptions::{fault, mismatch};
use crate::library::classes::Instance;
use arrays::Element;

pub(crate) struct Basil;

impl FastPaths for Basil {
    const INTEGERS: Integers = Integers::AsFloats;
    const DIVISION: Division = Division::GivesFloat;
    const ORDERS_STRINGS: bool = false;
    const JOINS_INTEGERS: bool = true;
    const JOINS_ANYTHING: bool = true;
    const TRUNCATES_FLOATS: bool = true;
    const FIRST_INDEX: i64 = 1;
}

impl Semantics for Basil {
    fn computes_in_floats(&self) -> bool {
        true
    }

    fn truth(&self, _: &mut Vm, value: &Value) -> Outcome<bool> {
        Ok(match value {
            Value::Nil => false,
            Value::Bool(truth) => *truth,
            Value::Int(number) => *number != 0,
            Value::Float(number) => *number != 0.0,
            Value::Str(text) => !text.is_empty(),
            Value::List(list) => !list.is_empty(),
            Value::Map(map) => !map.is_empty(),
            _ => true,
        })
    }

    /// Negation is the only such operator.
    fn unary(&self, _: &mut Vm, _: UnaryOp, operand: &Value) -> Outcome<Value> {
        Ok(Value::Float(-number(operand)?))
    }

    fn binary(&self, vm: &mut Vm, op: BinaryOp, left: &Value, right: &Value) -> Outcome<Value> {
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

    fn compare(&self, vm: &mut Vm, op: Comparison, left: &Value, right: &Value) -> Outcome<bool> {
        if op.is_ordering() {
            return Ok(op.holds(number(left)?.partial_cmp(&number(right)?)));
        }
        Ok(equality::equal(vm, left, right)? != (op == Comparison::NotEqual))
    }

    /// Only a store into a `%` variable or field converts.
    fn convert(&self, _: &mut Vm, value: &Value, _: Type) -> Outcome<Value> {
        let integer = truncated(value).map(Value::Int);
        integer.ok_or_else(|| mismatch("ToInt expects a numeric value", value))
    }

    fn append_text(&self, vm: &mut Vm, value: &Value, text: &mut String) -> Outcome<()> {
        printing::append(vm, value, text)
    }

    fn display(&self, value: &Value) -> String {
        printing::display(value)
    }

    fn type_name(&self, value: &Value) -> String {
        type_name(value).into_owned()
    }

    fn get_index(&self, _: &mut Vm, container: &Value, key: &Value) -> Outcome<Value> {
        collections::get(container, key)
    }

    fn set_index(
        &self,
        _: &mut Vm,
        container: &mut Value,
        key: &Value,
        value: Value,
    ) -> Outcome<Value> {
        collections::set(container, key, value).map(|()| Value::Nil)
    }

    fn get_field(&self, _: &mut Vm, object: &Value, name: &Value) -> Outcome<Value> {
        match (object, object.as_object::<Instance>()) {
            (_, Some(instance)) => instance.get(name),
            (Value::Map(_), _) => collections::get(object, name),
            _ => {
                let message = format!(
                    "GETPROP on non-object/dict (got TYPE={})",
                    type_name(object)
                );
                Err(mismatch(message, object))
            }
        }
    }

    fn set_field(
        &self,
        _: &mut Vm,
        object: &mut Value,
        name: &Value,
        value: Value,
    ) -> Outcome<Value> {
        match (&*object, object.as_object::<Instance>()) {
            (_, Some(instance)) => instance.set(name, value)?,
            (Value::Map(_), _) => collections::set(object, name, value)?,
            _ => return Err(mismatch("SETPROP on non-object/dict", object)),
        }
        Ok(Value::Nil)
    }

    fn get_element(&self, _: &mut Vm, array: &Value, indices: &[Value]) -> Outcome<Value> {
        arrays::get(array, indices)
    }

    fn set_element(
        &self,
        vm: &mut Vm,
        array: &Value,
        indices: &[Value],
        value: Value,
    ) -> Outcome<()> {
        arrays::set(vm, array, indices, value)
    }

    fn call(&self, _: &mut Vm, _: &mut Vec<Value>) -> Outcome<Target> {
        Err(fault(
            FaultKind::NotCallable,
            "CALL target is not a function",
        ))
    }

    fn method(&self, _: &mut Vm, method: &Method, arguments: &mut Vec<Value>) -> Outcome<Target> {
        match arguments[0].as_object::<Instance>() {
            Some(instance) => instance.method(&method.name).map(Target::Function),
            None => Err(mismatch("CALLMETHOD on non-object", &arguments[0])),
        }
    }

    fn iterate(&self, vm: &mut Vm, source: Value) -> Outcome<Iteration> {
        collections::items(vm, source).map(Iteration::Items)
    }
}

/// What `TYPE$` gives.
pub(crate) fn type_name(value: &Value) -> Cow<'_, str> {
    Cow::Borrowed(match value {
        Value::Bool(_) => "BOOL",
        Value::Int(_) => "INTEGER",
        Value::Float(_) => "FLOAT",
        Value::Str(_) => "STRING",
        Value::List(_) => "LIST",
        Value::Map(_) => "DICT",
        Value::Function(_) => "FUNCTION",
        Value::Object(object) => object.type_name(),
        Value::Array(array) => return format!("{}[]", Element::of(array).name()).into(),
        _ => "NULL",
    })
}

/// A number as an index, a count or a handle. A BOOL is none.
pub(crate) fn truncated(value: &Value) -> Option<i64> {
    match value {
        Value::Int(number) => Some(*number),
        Value::Float(number) => Some(*number as i64),
        _ => None,
    }
}

/// [`truncated`], for the places that have no message of their own.
pub(crate) fn integer(value: &Value) -> Outcome<i64> {
    truncated(value).ok_or_else(|| unexpected("expected numeric value", value))
}

/// The fault whose message ends by naming the type of a value.
pub(crate) fn unexpected(complaint: &str, value: &Value) -> Raise {
    mismatch(format!("{complaint}, got {}", type_name(value)), value)
}

/// A value as arithmetic sees it.
fn as_number(value: &Value) -> Option<f64> {
    match value {
        Value::Float(number) => Some(*number),
        Value::Int(number) => Some(*number as f64),
        Value::Bool(truth) => Some(f64::from(*truth)),
        _ => None,
    }
}

fn number(value: &Value) -> Outcome<f64> {
    as_number(value).ok_or_else(|| mismatch("expected number", value))
}

fn join(vm: &mut Vm, left: &Value, right: &Value) -> Outcome<Value> {
    let (mut left_digits, mut right_digits) = (itoa::Buffer::new(), itoa::Buffer::new());
    let left = printing::borrowed(vm, left, &mut left_digits)?;
    let right = printing::borrowed(vm, right, &mut right_digits)?;
    vm.reserve(left.len() + right.len())?;
    Ok(Str::joined(&left, &right).into())
}
