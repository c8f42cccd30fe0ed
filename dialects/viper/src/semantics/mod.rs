//! What the operators do. Types are checked before a script runs, so little here is about types:
//! only a host function, or an embedder's argument, can bring a value of the wrong one.

mod arithmetic;
pub(crate) mod arrays;
pub(crate) mod bytes;
mod faults;
pub(crate) mod printing;
mod types;

use rethrow_core::exception::Outcome;
use rethrow_core::semantics::{Division, FastPaths, Integers, Semantics};
use rethrow_core::tree::{BinaryOp, Comparison, Type, UnaryOp};
use rethrow_core::value::Value;
use rethrow_core::vm::{Page, Vm};

pub(crate) use arithmetic::{number, power, round_to_integer};
pub(crate) use faults::mismatch;
pub(crate) use types::type_name;

pub(crate) struct Viper;

impl FastPaths for Viper {
    const INTEGERS: Integers = Integers::Bits64;
    const DIVISION: Division = Division::GivesFloat;
    const JOINS_INTEGERS: bool = true;
}

impl Semantics for Viper {
    fn truth(&self, _: &mut Vm, value: &Value) -> Outcome<bool> {
        match *value {
            Value::Bool(truth) => Ok(truth),
            Value::Int(number) => Ok(number != 0),
            _ => Err(mismatch(value)),
        }
    }

    fn unary(&self, vm: &mut Vm, op: UnaryOp, operand: &Value) -> Outcome<Value> {
        arithmetic::unary(vm, op, operand)
    }

    fn binary(&self, vm: &mut Vm, op: BinaryOp, left: &Value, right: &Value) -> Outcome<Value> {
        arithmetic::binary(vm, op, left, right)
    }

    fn compare(&self, _: &mut Vm, op: Comparison, left: &Value, right: &Value) -> Outcome<bool> {
        let order = match (left, right) {
            (Value::Int(left), Value::Int(right)) => left.partial_cmp(right),
            (Value::Str(left), Value::Str(right)) => left.partial_cmp(right),
            (Value::Bool(left), Value::Bool(right)) => left.partial_cmp(right),
            _ => number(left)?.partial_cmp(&number(right)?),
        };
        Ok(op.holds(order))
    }

    fn convert(&self, _: &mut Vm, value: &Value, to: Type) -> Outcome<Value> {
        match (value, to) {
            (Value::Float(number), Type::Integer) => round_to_integer(*number).map(Value::Int),
            (Value::Int(number), Type::Float) => Ok(Value::Float(*number as f64)),
            (Value::Bool(truth), Type::Integer) => Ok(Value::Int(printing::of_boolean(*truth))),
            (Value::Bool(truth), Type::Float) => {
                Ok(Value::Float(printing::of_boolean(*truth) as f64))
            }
            _ => Err(mismatch(value)),
        }
    }

    fn append_text(&self, vm: &mut Vm, value: &Value, text: &mut String) -> Outcome<()> {
        match value {
            Value::Str(tail) => vm.push_text(text, tail),
            _ => printing::append(value, text),
        }
    }

    fn show(&self, mut page: Page, value: &Value) -> Outcome<()> {
        let mut text = String::new();
        match printing::append(value, &mut text) {
            Ok(()) => page.push(&bytes::to_unicode(&text)),
            Err(_) => page.push(&self.type_name(value)),
        }
    }

    fn type_name(&self, value: &Value) -> String {
        type_name(value)
    }

    fn get_element(&self, _: &mut Vm, array: &Value, subscripts: &[Value]) -> Outcome<Value> {
        let (array, offset) = arrays::locate(array, subscripts)?;
        Ok(array.items()[offset].clone())
    }

    fn set_element(
        &self,
        _: &mut Vm,
        array: &Value,
        subscripts: &[Value],
        value: Value,
    ) -> Outcome<()> {
        let (array, offset) = arrays::locate(array, subscripts)?;
        array.items_mut()[offset] = value;
        Ok(())
    }
}
