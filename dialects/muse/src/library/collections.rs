//! Lists, maps and sets.

use std::rc::Rc;

use rethrow_core::exception::{FaultKind, Outcome};
use rethrow_core::native::Native;
use rethrow_core::value::{List, Map, Value};
use rethrow_core::vm::Vm;

use super::arguments::pairs;

/// `{a, b}`: a map of each item to itself.
pub(crate) static SET_OF: Native = Native::new("Set", set_of);

pub(super) fn list_of(_: &mut Vm, items: &mut [Value]) -> Outcome<Value> {
    Ok(Value::list(items.iter_mut().map(Value::take).collect()))
}

pub(super) fn map_of(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let mut table = vm.new_table();
    for [key, value] in pairs(arguments)? {
        table.insert(key.take(), value.take());
    }
    Ok(Value::map(table))
}

fn set_of(vm: &mut Vm, items: &mut [Value]) -> Outcome<Value> {
    let mut table = vm.new_table();
    for item in items {
        table.insert(item.clone(), item.take());
    }
    Ok(Value::map(table))
}

/// A position from 0. A float is truncated, and a negative one counts as 0.
pub(super) fn index(key: &Value) -> Outcome<usize> {
    let position = match *key {
        Value::Int(number) => usize::try_from(number).ok(),
        Value::Unsigned(number) => usize::try_from(number).ok(),
        Value::Float(number) => Some(number as usize),
        _ => None,
    };
    position.ok_or_else(|| FaultKind::Bounds.into())
}

pub(crate) fn item(list: &List, key: &Value) -> Outcome<Value> {
    list.get(index(key)?)
        .ok_or_else(|| FaultKind::Bounds.into())
}

pub(crate) fn set_item(list: &Rc<List>, key: &Value, value: Value) -> Outcome<Value> {
    if list.set(index(key)?, value.clone()) {
        Ok(value)
    } else {
        Err(FaultKind::Bounds.into())
    }
}

/// A new `[key, value]` for the entry at this position.
pub(crate) fn entry(map: &Map, position: usize) -> Option<Value> {
    let table = map.table();
    let (key, value) = table.nth(position)?;
    Some(Value::list(vec![key.clone(), value.clone()]))
}
