//! Finds what a call means. Indexing, fields, patterns and `for` all come down to method calls.

use std::rc::Rc;

use rethrow_core::exception::{FaultKind, Outcome};
use rethrow_core::native::{Native, Target};
use rethrow_core::tree::Method;
use rethrow_core::value::{Str, Value};
use rethrow_core::vm::Vm;

use super::builtins::Builtin;
use super::enums::Enum;
use super::faults::{exactly, no_member, symbol};
use super::modules::{self, Module};
use super::regexes::{self, Captures};
use super::structs::{Instance, StructType};
use super::{collections, strings};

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

/// Resolves a call of `arguments[0]`.
pub(crate) fn call(vm: &mut Vm, arguments: &mut Vec<Value>) -> Outcome<Target> {
    if let Value::Symbol(_) = arguments[0] {
        let module = modules::current(vm)?;
        arguments[0] = modules::resolve(vm, &module, arguments[0].clone())?;
    }
    let callee = arguments[0].clone();
    if let Value::Function(closure) = callee {
        return Ok(Target::Function(closure));
    }
    if let Some(builtin) = callee.as_object::<Builtin>() {
        return Ok(builtin.call(arguments));
    }
    Instance::build(&callee, &mut arguments[1..]).map(Target::Done)
}

/// Resolves a method of `arguments[0]`. What a script declares comes before the library.
pub(crate) fn invoke(vm: &mut Vm, method: &Method, arguments: &mut Vec<Value>) -> Outcome<Target> {
    let receiver = &arguments[0];
    if let Some(function) = declared_method(vm, receiver, &method.name)? {
        if receiver.as_object::<Instance>().is_some() {
            arguments.insert(0, function);
        } else {
            arguments[0] = function;
        }
        return match &arguments[0] {
            Value::Function(closure) => Ok(Target::Function(Rc::clone(closure))),
            _ => call(vm, arguments),
        };
    }
    method
        .native
        .map(Target::Native)
        .ok_or_else(|| no_member(receiver, &method.name))
}

/// Calls a method of `arguments[0]` from Rust.
pub(crate) fn call_method(
    vm: &mut Vm,
    method: &Method,
    mut arguments: Vec<Value>,
) -> Outcome<Value> {
    let target = invoke(vm, method, &mut arguments)?;
    vm.call_target(target, &mut arguments)
}

/// `object[key]` and `object.key`.
pub(crate) fn get_item(vm: &mut Vm, object: &Value, key: &Value) -> Outcome<Value> {
    if takes_over_indexing(object) {
        return call_method(vm, &method("get"), vec![object.clone(), key.clone()]);
    }
    read(vm, object, key)
}

/// `object[key] = value` and `object.key = value`.
pub(crate) fn set_item(vm: &mut Vm, object: &Value, key: &Value, value: Value) -> Outcome<Value> {
    if takes_over_indexing(object) {
        return call_method(vm, &method("set"), vec![object.clone(), key.clone(), value]);
    }
    write(vm, object, key, value)
}

/// Whether the script may have given the object a `get` or a `set` of its own.
fn takes_over_indexing(object: &Value) -> bool {
    match StructType::of(object) {
        Some(ty) => ty.layout().takes_over_indexing,
        None => object.as_object().is_some_and(Module::takes_over_indexing),
    }
}

fn declared_method(vm: &Vm, receiver: &Value, name: &Str) -> Outcome<Option<Value>> {
    if let Some(ty) = StructType::of(receiver) {
        return ty.function(vm, name);
    }
    receiver
        .as_object::<Module>()
        .map_or(Ok(None), |module| module.member(vm, name))
}

fn read(vm: &Vm, object: &Value, key: &Value) -> Outcome<Value> {
    let found = match object {
        Value::List(list) => return collections::item(list, key),
        Value::Map(map) => return map.get(key).ok_or_else(|| FaultKind::MissingKey.into()),
        _ if let Some(instance) = object.as_object::<Instance>() => instance.field(vm, key)?,
        _ if let Some(ty) = object.as_object::<Enum>() => ty.variant(key)?,
        _ if let Some(module) = object.as_object::<Module>() => module.member(vm, symbol(key)?)?,
        _ if let Some(captures) = object.as_object::<Captures>() => return captures.group(key),
        _ => return Err(no_member(object, "get")),
    };
    found.ok_or_else(|| no_member(object, symbol(key).map_or("get", Str::as_str)))
}

fn write(vm: &mut Vm, object: &Value, key: &Value, value: Value) -> Outcome<Value> {
    match object {
        Value::List(list) => collections::set_item(list, key, value),
        Value::Map(map) => {
            map.insert(key.clone(), value.clone());
            Ok(value)
        }
        _ if let Some(module) = object.as_object::<Module>() => {
            module.replace(vm, symbol(key)?, value)
        }
        _ => Err(no_member(object, "set")),
    }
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
