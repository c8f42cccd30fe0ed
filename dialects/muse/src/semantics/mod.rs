//! What Muse's operators do to values.

pub(crate) mod access;
mod arithmetic;
mod bits;
mod calls;
mod comparison;
pub(crate) mod faults;
mod iteration;
mod numbers;
pub(crate) mod printing;
pub(crate) mod text;
mod types;

use rethrow_core::exception::Outcome;
use rethrow_core::native::Target;
use rethrow_core::semantics::{Division, FastPaths, Integers, Iteration, Semantics};
use rethrow_core::tree::{BinaryOp, Comparison, Method, UnaryOp};
use rethrow_core::value::Value;
use rethrow_core::vm::{Page, Vm};

use crate::library::regexes::Regex;

pub(crate) struct Muse;

impl FastPaths for Muse {
    const INTEGERS: Integers = Integers::Bits64;
    const DIVISION: Division = Division::GivesFloat;
    const FUZZY_FLOATS: bool = true;
    const JOINS_INTEGERS: bool = true;
    const COMPARES_WITH_NIL: bool = true;
}

impl Semantics for Muse {
    fn truth(&self, _: &mut Vm, value: &Value) -> Outcome<bool> {
        Ok(match value {
            Value::Nil => false,
            Value::Bool(truth) => *truth,
            Value::Int(number) => *number != 0,
            Value::Unsigned(number) => *number != 0,
            Value::Float(number) => number.abs() >= f64::EPSILON,
            Value::Str(text) | Value::Symbol(text) => !text.is_empty(),
            other => other
                .as_object::<Regex>()
                .is_none_or(|regex| !regex.pattern.is_empty()),
        })
    }

    fn unary(&self, _: &mut Vm, op: UnaryOp, operand: &Value) -> Outcome<Value> {
        arithmetic::unary(op, operand)
    }

    fn binary(&self, vm: &mut Vm, op: BinaryOp, left: &Value, right: &Value) -> Outcome<Value> {
        use BinaryOp::*;
        match op {
            BitAnd | BitOr | BitXor | ShiftLeft | ShiftRight => bits::binary(op, left, right),
            _ => arithmetic::binary(vm, op, left, right),
        }
    }

    fn compare(&self, _: &mut Vm, op: Comparison, left: &Value, right: &Value) -> Outcome<bool> {
        Ok(match op {
            Comparison::Equal => comparison::are_equal(left, right),
            Comparison::NotEqual => !comparison::are_equal(left, right),
            Comparison::Same => left.is_same(right),
            _ => op.holds(Some(comparison::order(left, right)?)),
        })
    }

    fn append_text(&self, vm: &mut Vm, value: &Value, text: &mut String) -> Outcome<()> {
        text::append(vm, value, text)
    }

    fn show(&self, page: Page, value: &Value) -> Outcome<()> {
        printing::show(page, value)
    }

    fn type_name(&self, value: &Value) -> String {
        types::type_name(value).to_owned()
    }

    fn get_index(&self, vm: &mut Vm, object: &Value, key: &Value) -> Outcome<Value> {
        access::get_item(vm, object, key)
    }

    fn set_index(
        &self,
        vm: &mut Vm,
        object: &mut Value,
        key: &Value,
        value: Value,
    ) -> Outcome<Value> {
        access::set_item(vm, object, key, value)
    }

    fn call(&self, vm: &mut Vm, arguments: &mut Vec<Value>) -> Outcome<Target> {
        calls::call(vm, arguments)
    }

    fn method(&self, vm: &mut Vm, method: &Method, arguments: &mut Vec<Value>) -> Outcome<Target> {
        calls::invoke(vm, method, arguments)
    }

    fn iterate(&self, vm: &mut Vm, source: Value) -> Outcome<Iteration> {
        iteration::start(vm, source)
    }

    fn next(&self, vm: &mut Vm, state: &Value, pass: i64) -> Outcome<Option<Value>> {
        iteration::next(vm, state, pass)
    }
}
