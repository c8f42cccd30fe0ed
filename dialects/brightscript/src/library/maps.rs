//! The methods of roAssociativeArray.

use rethrow_core::exception::Outcome;
use rethrow_core::value::{KeyMatch, Table, Value};
use rethrow_core::vm::Vm;

use super::arguments::{text, this_map};
use super::containers::{APPEND, CLEAR, COUNT, DELETE};
use super::{Builtin, Builtins};
use crate::semantics::member;

/// About what an associative array of two entries takes, with its place in an array.
const BYTES_PER_ITEM: usize = 176;

pub(super) const IF_ASSOCIATIVE_ARRAY: Builtins = &[
    APPEND,
    CLEAR,
    COUNT,
    DELETE,
    Builtin::new("AddReplace", 2, 2, add_replace),
    Builtin::new("DoesExist", 1, 1, |_, it| {
        Ok(this_map(it)?.table().get(&key(it)?).is_some().into())
    }),
    Builtin::new("Items", 0, 0, items),
    Builtin::new("Keys", 0, 0, |vm, it| sorted(vm, it, |key, _| key.clone())),
    Builtin::new("Lookup", 1, 1, |_, it| {
        Ok(this_map(it)?.get(&key(it)?).unwrap_or_default())
    }),
    Builtin::new("LookupCI", 1, 1, |_, it| {
        Ok(member(this_map(it)?, &key(it)?).unwrap_or_default())
    }),
    Builtin::new("SetModeCaseSensitive", 0, 0, set_mode_case_sensitive),
    Builtin::new("Values", 0, 0, |vm, it| {
        sorted(vm, it, |_, value| value.clone())
    }),
];

#[inline]
fn key(arguments: &[Value]) -> Outcome<Value> {
    text(&arguments[1]).map(Value::Str)
}

fn add_replace(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let value = arguments[2].take();
    this_map(arguments)?.insert(key(arguments)?, value);
    Ok(Value::Nil)
}

fn set_mode_case_sensitive(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    this_map(arguments)?.acyclic_table_mut().matching = KeyMatch::Exact;
    Ok(Value::Nil)
}

fn items(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    vm.reserve(this_map(arguments)?.len() * BYTES_PER_ITEM)?;
    let (key_name, value_name) = (Value::from("key"), Value::from("value"));
    sorted(vm, arguments, |key, value| {
        let mut item = Table::with_capacity(KeyMatch::IgnoreCase, 2);
        item.insert(key_name.clone(), key.clone());
        item.insert(value_name.clone(), value.clone());
        Value::map(item)
    })
}

/// An array of something for each entry, in the order of the keys.
fn sorted(
    vm: &mut Vm,
    arguments: &[Value],
    element: impl Fn(&Value, &Value) -> Value,
) -> Outcome<Value> {
    let map = this_map(arguments)?;
    vm.reserve_values(map.len() * 2)?;
    let table = map.table();
    let entries = table.sorted().into_iter();
    Ok(Value::list(
        entries.map(|(key, value)| element(key, value)).collect(),
    ))
}
