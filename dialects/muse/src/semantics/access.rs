//! Indexes and fields.

use rethrow_core::exception::{FaultKind, Outcome};
use rethrow_core::value::{Str, Value};
use rethrow_core::vm::Vm;

use super::calls::call_method;
use super::faults::no_member;
use crate::library::arguments::symbol;
use crate::library::enums::Enum;
use crate::library::modules::Module;
use crate::library::regexes::Captures;
use crate::library::structs::{Instance, StructType};
use crate::library::{collections, method};

/// `object[key]` and `object.key`.
pub(super) fn get_item(vm: &mut Vm, object: &Value, key: &Value) -> Outcome<Value> {
    if takes_over_indexing(object) {
        return call_method(vm, &method("get"), vec![object.clone(), key.clone()]);
    }
    read(vm, object, key)
}

/// `object[key] = value` and `object.key = value`.
pub(super) fn set_item(vm: &mut Vm, object: &Value, key: &Value, value: Value) -> Outcome<Value> {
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

pub(crate) fn read(vm: &Vm, object: &Value, key: &Value) -> Outcome<Value> {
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

pub(crate) fn write(vm: &mut Vm, object: &Value, key: &Value, value: Value) -> Outcome<Value> {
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
