//! What BrightScript's operators do to values.
//!
//! Integer is `Value::Int`, LongInteger is `Long`, Float is `Single` and Double is `Float`. A
//! growable roArray is a `Value::List`, a roAssociativeArray is a `Value::Map`, and every other
//! component is an object.

mod access;
mod arithmetic;
mod boxes;
mod calls;
pub(crate) mod codes;
mod comparison;
mod conversion;
pub(crate) mod faults;
mod iteration;
mod numbers;
mod printing;
mod sequences;
mod types;

use rethrow_core::exception::{FaultKind, Outcome};
use rethrow_core::native::Target;
use rethrow_core::semantics::{Division, FastPaths, Integers, Iteration, Semantics};
use rethrow_core::tree::{BinaryOp, Comparison, Method, Type, UnaryOp};
use rethrow_core::value::{KeyMatch, KeyWalk, Value};
use rethrow_core::vm::{Page, Vm};

pub(crate) use access::member;
pub(crate) use boxes::{Boxed, Interface, boxed, unboxed};
pub(crate) use conversion::{DECLARABLE_TYPES, convert, declared_name};
pub(crate) use numbers::Number;
pub(crate) use printing::{append_text, float_text, number_text};
pub(crate) use sequences::{Items, Sequence};
pub(crate) use types::{Class, type_name};

pub(crate) struct BrightScript;

impl FastPaths for BrightScript {
    const INTEGERS: Integers = Integers::Bits32;
    const DIVISION: Division = Division::GivesSingle;
    const COMPARES_WITH_NIL: bool = true;
    const TRUNCATES_FLOATS: bool = true;
    const STORE_APPENDS: bool = true;
}

impl Semantics for BrightScript {
    fn truth(&self, _: &mut Vm, value: &Value) -> Outcome<bool> {
        Ok(matches!(convert(value, Type::Boolean)?, Value::Bool(true)))
    }

    fn integer(&self, number: i64) -> Value {
        match i32::try_from(number) {
            Ok(_) => Value::Int(number),
            Err(_) => Value::Long(number),
        }
    }

    fn unary(&self, _: &mut Vm, op: UnaryOp, operand: &Value) -> Outcome<Value> {
        arithmetic::unary(op, operand)
    }

    fn binary(&self, vm: &mut Vm, op: BinaryOp, left: &Value, right: &Value) -> Outcome<Value> {
        arithmetic::binary(vm, op, left, right)
    }

    fn compare(&self, _: &mut Vm, op: Comparison, left: &Value, right: &Value) -> Outcome<bool> {
        comparison::compare(op, left, right)
    }

    fn convert(&self, _: &mut Vm, value: &Value, to: Type) -> Outcome<Value> {
        convert(value, to)
    }

    fn append_text(&self, vm: &mut Vm, value: &Value, text: &mut String) -> Outcome<()> {
        append_text(vm, value, text)
    }

    fn show(&self, page: Page, value: &Value) -> Outcome<()> {
        printing::show(page, value)
    }

    fn type_name(&self, value: &Value) -> String {
        type_name(value).to_owned()
    }

    fn unwrapped(&self, object: &Value) -> Option<Value> {
        object.as_object().map(Boxed::get)
    }

    fn get_index(&self, _: &mut Vm, object: &Value, key: &Value) -> Outcome<Value> {
        access::get_index(object, key)
    }

    fn set_index(
        &self,
        vm: &mut Vm,
        object: &mut Value,
        key: &Value,
        value: Value,
    ) -> Outcome<Value> {
        access::set_index(vm, object, key, value).map(|()| Value::Nil)
    }

    fn get_field(&self, _: &mut Vm, object: &Value, key: &Value) -> Outcome<Value> {
        access::get_field(object, key)
    }

    fn set_field(
        &self,
        _: &mut Vm,
        object: &mut Value,
        key: &Value,
        value: Value,
    ) -> Outcome<Value> {
        access::set_field(object, key, value).map(|()| Value::Nil)
    }

    fn call(&self, _: &mut Vm, arguments: &mut Vec<Value>) -> Outcome<Target> {
        match &*unboxed(&arguments[0]) {
            Value::Function(function) => Ok(Target::Function(function.clone())),
            _ => Err(FaultKind::NotCallable.into()),
        }
    }

    fn method(&self, vm: &mut Vm, method: &Method, arguments: &mut Vec<Value>) -> Outcome<Target> {
        calls::method(vm, method, arguments)
    }

    fn iterate(&self, vm: &mut Vm, source: Value) -> Outcome<Iteration> {
        iteration::iterate(vm, source)
    }

    fn next(&self, _: &mut Vm, state: &Value, _: i64) -> Outcome<Option<Value>> {
        Ok(state.as_object().and_then(KeyWalk::next_key))
    }

    fn key_match(&self) -> KeyMatch {
        KeyMatch::IgnoreCase
    }
}
