//! What Basil's operators do to values. Every literal and every result of arithmetic is a FLOAT.

mod access;
mod arithmetic;
pub(crate) mod arrays;
pub(crate) mod classes;
mod comparison;
mod faults;
mod iteration;
mod numbers;
pub(crate) mod printing;
mod types;

use rethrow_core::exception::{FaultKind, Outcome, fault};
use rethrow_core::native::Target;
use rethrow_core::semantics::{Division, FastPaths, Integers, Iteration, Semantics};
use rethrow_core::tree::{BinaryOp, Comparison, Method, Type, UnaryOp};
use rethrow_core::value::Value;
use rethrow_core::vm::{Page, Vm};

use classes::Instance;
use numbers::number;

pub(crate) use faults::{mismatch, unexpected};
pub(crate) use numbers::{integer, truncated};
pub(crate) use types::type_name;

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
        arithmetic::binary(vm, op, left, right)
    }

    fn compare(&self, vm: &mut Vm, op: Comparison, left: &Value, right: &Value) -> Outcome<bool> {
        comparison::compare(vm, op, left, right)
    }

    /// Only a store into a `%` variable or field converts.
    fn convert(&self, _: &mut Vm, value: &Value, _: Type) -> Outcome<Value> {
        let integer = truncated(value).map(Value::Int);
        integer.ok_or_else(|| mismatch("ToInt expects a numeric value", value))
    }

    fn append_text(&self, vm: &mut Vm, value: &Value, text: &mut String) -> Outcome<()> {
        printing::append(vm, value, text)
    }

    fn show(&self, page: Page, value: &Value) -> Outcome<()> {
        printing::show(page, value)
    }

    fn type_name(&self, value: &Value) -> String {
        type_name(value).into_owned()
    }

    fn get_index(&self, _: &mut Vm, container: &Value, key: &Value) -> Outcome<Value> {
        access::get_index(container, key)
    }

    fn set_index(
        &self,
        _: &mut Vm,
        container: &mut Value,
        key: &Value,
        value: Value,
    ) -> Outcome<Value> {
        access::set_index(container, key, value).map(|()| Value::Nil)
    }

    fn get_field(&self, _: &mut Vm, object: &Value, name: &Value) -> Outcome<Value> {
        access::get_field(object, name)
    }

    fn set_field(
        &self,
        _: &mut Vm,
        object: &mut Value,
        name: &Value,
        value: Value,
    ) -> Outcome<Value> {
        access::set_field(object, name, value).map(|()| Value::Nil)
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
        let message = "CALL target is not a function";
        Err(fault(FaultKind::NotCallable, message))
    }

    fn method(&self, _: &mut Vm, method: &Method, arguments: &mut Vec<Value>) -> Outcome<Target> {
        match arguments[0].as_object::<Instance>() {
            Some(instance) => instance.method(&method.name).map(Target::Function),
            None => Err(mismatch("CALLMETHOD on non-object", &arguments[0])),
        }
    }

    fn iterate(&self, vm: &mut Vm, source: Value) -> Outcome<Iteration> {
        iteration::items(vm, source).map(Iteration::Items)
    }
}
