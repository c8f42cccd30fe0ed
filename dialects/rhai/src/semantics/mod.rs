//! What Rhai's operators do, where the machine's fast paths do not settle it.

mod access;
mod arithmetic;
mod bits;
mod blobs;
mod calls;
mod comparison;
mod data_race;
mod faults;
mod iteration;
mod join;
mod pointers;
mod positions;
mod printing;
mod ranges;
mod tags;
mod timestamps;
mod types;

use rethrow_core::exception::Outcome;
use rethrow_core::native::Target;
use rethrow_core::semantics::{Division, FastPaths, Integers, Iteration, Semantics};
use rethrow_core::tree::{BinaryOp, Comparison, Method, UnaryOp};
use rethrow_core::value::Value;
use rethrow_core::vm::{Page, Vm};

pub(crate) use bits::{BitField, bit_position};
pub(crate) use blobs::Blob;
pub(crate) use calls::{call_library, call_pointer};
pub(crate) use comparison::equal;
pub(crate) use faults::{Blame, Blamed, Container, Error, Passage};
pub(crate) use join::{append_to_blob, append_to_string};
pub(crate) use pointers::Pointer;
pub(crate) use positions::{clamped, count, position};
pub(crate) use printing::{Style, text_of};
pub(crate) use ranges::{Range, Stream};
pub(crate) use tags::{Tagged, plain, retag, tag_of, take_tag, with_tag};
pub(crate) use timestamps::Timestamp;
pub(crate) use types::type_of;

pub(crate) struct Rhai;

impl FastPaths for Rhai {
    const INTEGERS: Integers = Integers::Bits64;
    const DIVISION: Division = Division::Truncates;
    const FUZZY_FLOATS: bool = true;
    const JOINS_INTEGERS: bool = true;
    const COPIES_ON_WRITE: bool = true;
}

impl Semantics for Rhai {
    fn truth(&self, _: &mut Vm, value: &Value) -> Outcome<bool> {
        match plain(value) {
            Value::Bool(truth) => Ok(*truth),
            other => Err(Error::expected("bool", other).at(Blame::Operand)),
        }
    }

    fn unary(&self, _: &mut Vm, op: UnaryOp, operand: &Value) -> Outcome<Value> {
        arithmetic::unary(op, plain(operand))
    }

    fn binary(&self, vm: &mut Vm, op: BinaryOp, left: &Value, right: &Value) -> Outcome<Value> {
        arithmetic::binary(vm, op, plain(left), plain(right))
    }

    fn update(&self, vm: &mut Vm, op: BinaryOp, target: &mut Value, operand: Value) -> Outcome<()> {
        let (tag, kind) = (take_tag(target), type_of(target));
        let outcome = match op {
            BinaryOp::Add if join::can_extend(target, &operand) => {
                join::extend(vm, target, operand)
            }
            _ => self
                .binary(vm, op, target, &operand)
                .map(|result| *target = result),
        };
        // A result of another type is a new value, without the tag.
        if tag != 0 && type_of(target) == kind {
            *target = with_tag(target.take(), tag);
        }
        outcome
    }

    fn compare(&self, vm: &mut Vm, op: Comparison, left: &Value, right: &Value) -> Outcome<bool> {
        comparison::compare(vm, op, left, right)
    }

    fn append_text(&self, vm: &mut Vm, value: &Value, text: &mut String) -> Outcome<()> {
        printing::append_text(vm, value, Style::Print, text)
    }

    fn show(&self, page: Page, value: &Value) -> Outcome<()> {
        printing::show(page, value)
    }

    fn type_name(&self, value: &Value) -> String {
        type_of(value).to_owned()
    }

    fn unwrapped(&self, object: &Value) -> Option<Value> {
        plain(object).is_nil().then_some(Value::Nil)
    }

    fn get_index(&self, vm: &mut Vm, object: &Value, key: &Value) -> Outcome<Value> {
        access::get_index(vm, plain(object), plain(key))
    }

    fn set_index(
        &self,
        vm: &mut Vm,
        object: &mut Value,
        key: &Value,
        value: Value,
    ) -> Outcome<Value> {
        Tagged::beneath(object, |object| {
            access::set_index(vm, object, plain(key), value)
        })?;
        Ok(Value::Nil)
    }

    fn get_field(&self, vm: &mut Vm, object: &Value, key: &Value) -> Outcome<Value> {
        access::get_property(vm, object, key)
    }

    fn set_field(
        &self,
        vm: &mut Vm,
        object: &mut Value,
        key: &Value,
        value: Value,
    ) -> Outcome<Value> {
        access::set_property(vm, object, key, value)?;
        Ok(Value::Nil)
    }

    fn call(&self, vm: &mut Vm, arguments: &mut Vec<Value>) -> Outcome<Target> {
        calls::call(vm, arguments)
    }

    fn method(&self, vm: &mut Vm, method: &Method, arguments: &mut Vec<Value>) -> Outcome<Target> {
        calls::method(vm, method, arguments)
    }

    fn check_locked_call(&self, vm: &mut Vm, method: &Method, arguments: &[Value]) -> Outcome<()> {
        data_race::check(vm, method, arguments)
    }

    fn iterate(&self, vm: &mut Vm, source: Value) -> Outcome<Iteration> {
        iteration::iterate(vm, &source)
    }

    fn next(&self, _: &mut Vm, state: &Value, pass: i64) -> Outcome<Option<Value>> {
        Ok(state
            .as_object::<Stream>()
            .and_then(|stream| stream.item(pass)))
    }

    fn copies_on_write(&self) -> bool {
        true
    }
}
