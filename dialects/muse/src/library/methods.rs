//! The library's methods.

use rethrow_core::exception::{FaultKind, Outcome};
use rethrow_core::native::Native;
use rethrow_core::tree::Method;
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::arguments::exactly;
use super::modules::Module;
use super::regexes::{self, Captures};
use super::{collections, strings};
use crate::semantics::access::{read, write};
use crate::semantics::faults::no_member;

/// Each method checks its own receiver.
static METHODS: [Native; 10] = [
    Native::new("len", len),
    Native::new("get", get),
    Native::new("set", set),
    Native::new("nth", nth),
    Native::new("split", strings::split),
    Native::new("captures", regexes::captures),
    Native::new("total_captures", regexes::total_captures),
    Native::new("total_static_captures", regexes::total_static_captures),
    Native::new("content", regexes::content),
    Native::new("start", regexes::start),
];

/// A method's name, bound to the library's method if there is one.
pub(crate) fn method(name: &str) -> Method {
    let native = METHODS.iter().find(|method| method.name == name);
    Method {
        native,
        ..Method::named(name)
    }
}

pub(crate) fn method_names() -> impl Iterator<Item = &'static str> {
    METHODS.iter().map(|method| method.name)
}

fn len(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let length = match &arguments[0] {
        Value::Str(text) => text.len(),
        Value::List(list) => list.len(),
        Value::Map(map) => map.len(),
        other => return Err(no_member(other, "len")),
    };
    let [_] = exactly(arguments)?;
    Ok(Value::Unsigned(length as u64))
}

fn get(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    match &*arguments {
        [object, key] => read(vm, object, key),
        [object, ..] if !is_indexed(object) => Err(no_member(object, "get")),
        _ => Err(FaultKind::Arity.into()),
    }
}

fn set(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    match &*arguments {
        [object, key, value] => write(vm, object, key, value.clone()),
        [map @ Value::Map(_), key] => write(vm, map, key, key.clone()),
        [object, ..] if !is_indexed(object) => Err(no_member(object, "set")),
        _ => Err(FaultKind::Arity.into()),
    }
}

fn nth(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let position = || exactly(arguments).map(|[_, position]| position);
    match &arguments[0] {
        Value::List(list) => collections::item(list, position()?),
        Value::Map(map) => {
            let entry = collections::entry(map, collections::index(position()?)?);
            entry.ok_or_else(|| FaultKind::Bounds.into())
        }
        other if let Some(captures) = other.as_object::<Captures>() => captures.group(position()?),
        other => Err(no_member(other, "nth")),
    }
}

/// Whether a wrong number of keys is `:args`, rather than a sign that there is no such method.
fn is_indexed(object: &Value) -> bool {
    matches!(object, Value::List(_) | Value::Map(_))
        || object.as_object::<Module>().is_some()
        || object.as_object::<Captures>().is_some()
}
