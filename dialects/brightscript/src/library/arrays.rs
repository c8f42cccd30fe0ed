//! The methods of roArray, many of which roList and roByteArray have too.

use rethrow_core::exception::Outcome;
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::arguments::{as_text, integer, optional, text, this_items, this_items_of};
use super::containers::{APPEND, CLEAR, COUNT, DELETE};
use super::{Builtin, Builtins};
use crate::semantics::Class;
use crate::semantics::faults::warn;

pub(super) const IF_ARRAY: Builtins = &[
    APPEND,
    CLEAR,
    COUNT,
    DELETE,
    Builtin::new("Peek", 0, 0, peek),
    Builtin::new("Pop", 0, 0, pop),
    Builtin::new("Push", 1, 1, push),
    Builtin::new("Shift", 0, 0, shift),
    Builtin::new("Unshift", 1, 1, unshift),
];

pub(super) const IF_ARRAY_GET: Builtins = &[Builtin::new("GetEntry", 1, 1, get_entry)];
pub(super) const IF_ARRAY_SET: Builtins = &[Builtin::new("SetEntry", 2, 2, set_entry)];
pub(super) const IF_ARRAY_JOIN: Builtins = &[Builtin::new("Join", 1, 1, join)];
pub(super) const IF_ARRAY_SLICE: Builtins = &[Builtin::new("Slice", 0, 2, slice)];

pub(super) const IF_ARRAY_SIZE_INFO: Builtins = &[
    Builtin::new("Capacity", 0, 0, capacity),
    Builtin::new("IsResizable", 0, 0, |_, it| {
        Ok(this_items(it)?.limit.is_none().into())
    }),
];

pub(super) fn peek(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let items = this_items(arguments)?.list.items();
    Ok(items.last().cloned().unwrap_or_default())
}

pub(super) fn pop(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let list = this_items(arguments)?.list;
    Ok(list.acyclic_items_mut().pop().unwrap_or_default())
}

pub(super) fn push(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let value = arguments[1].take();
    match &arguments[0] {
        Value::List(list) => list.push(value),
        _ => this_items(arguments)?.push(value)?,
    }
    Ok(Value::Nil)
}

pub(super) fn shift(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    Ok(this_items(arguments)?.remove(vm, 0)?.unwrap_or_default())
}

pub(super) fn unshift(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let value = arguments[1].take();
    this_items(arguments)?.unshift(value)?;
    Ok(Value::Nil)
}

fn get_entry(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    Ok(this_items(arguments)?.get(integer(&arguments[1])?))
}

fn set_entry(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let value = arguments[2].take();
    this_items(arguments)?.set(vm, integer(&arguments[1])?, value)?;
    Ok(Value::Nil)
}

fn capacity(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let items = this_items(arguments)?;
    Ok(Value::Int(items.limit.unwrap_or(items.list.len()) as i64))
}

fn join(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let list = this_items_of(Class::Array, arguments)?.list;
    let separator = text(&arguments[1])?;
    let mut joined = String::new();
    vm.spend(list.len())?;
    for index in 0..list.len() {
        let Some(part) = as_text(&list.items()[index]) else {
            warn(vm, "roArray.Join: Array contains non-string value(s)");
            return Ok("".into());
        };
        if index > 0 {
            vm.push_text(&mut joined, &separator)?;
        }
        vm.push_text(&mut joined, &part)?;
    }
    Ok(joined.into())
}

fn slice(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let list = this_items_of(Class::Array, arguments)?.list;
    let length = list.len() as i64;
    let place = |index: i64| {
        let from_start = if index < 0 { index + length } else { index };
        from_start.clamp(0, length) as usize
    };
    let start = place(optional(arguments, 1, integer)?.unwrap_or(0));
    let end = place(optional(arguments, 2, integer)?.unwrap_or(length)).max(start);
    vm.reserve_values(end - start)?;
    Ok(Value::list(list.items()[start..end].to_vec()))
}
