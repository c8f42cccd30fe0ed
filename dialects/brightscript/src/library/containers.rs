//! The methods that arrays, lists and associative arrays all have.

use std::cell::Cell;

use rethrow_core::exception::Outcome;
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::arguments::{as_text, integer, text, this_items, wrong_receiver};
use super::{Builtin, Builtins};
use crate::semantics::faults::warn;
use crate::semantics::{Items, type_name};

pub(super) const IF_ENUM: Builtins = &[
    IS_EMPTY,
    Builtin::new("IsNext", 0, 0, |_, it| {
        Ok(((cursor(it)?.get() as usize) < length(it)?).into())
    }),
    Builtin::new("Next", 0, 0, next),
    Builtin::new("Reset", 0, 0, reset),
];

pub(super) const APPEND: Builtin = Builtin::new("Append", 1, 1, append);
pub(super) const CLEAR: Builtin = Builtin::new("Clear", 0, 0, clear);
pub(super) const COUNT: Builtin =
    Builtin::new("Count", 0, 0, |_, it| Ok(Value::Int(length(it)? as i64)));
pub(super) const DELETE: Builtin = Builtin::new("Delete", 1, 1, delete);
/// roString has this too.
pub(super) const IS_EMPTY: Builtin = Builtin::new("IsEmpty", 0, 0, is_empty);

#[inline]
fn length(arguments: &[Value]) -> Outcome<usize> {
    match &arguments[0] {
        Value::List(list) => Ok(list.len()),
        Value::Map(map) => Ok(map.len()),
        _ => Ok(this_items(arguments)?.list.len()),
    }
}

fn is_empty(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    match as_text(&arguments[0]) {
        Some(text) => Ok(text.is_empty().into()),
        None => Ok((length(arguments)? == 0).into()),
    }
}

fn clear(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    match &arguments[0] {
        Value::Map(map) => map.acyclic_table_mut().clear(),
        _ => this_items(arguments)?.list.acyclic_items_mut().clear(),
    }
    cursor(arguments)?.set(0);
    Ok(Value::Nil)
}

fn delete(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    if let Value::Map(map) = &arguments[0] {
        return Ok(map.remove(&text(&arguments[1])?.into()).is_some().into());
    }
    let items = this_items(arguments)?;
    let index = usize::try_from(integer(&arguments[1])?).unwrap_or(usize::MAX);
    Ok(items.remove(vm, index)?.is_some().into())
}

/// What is appended is copied first, since it may be the receiver itself.
fn append(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let (target, source) = (&arguments[0], &arguments[1]);
    match (target, source, Items::of(target), Items::of(source)) {
        (Value::Map(target), Value::Map(source), ..) => {
            vm.reserve_values(source.len() * 2)?;
            let entries = source.table().clone();
            for (key, value) in entries.iter() {
                target.insert(key.clone(), value.clone());
            }
        }
        (.., Some(target), Some(source)) if target.class == source.class => {
            vm.reserve_values(source.list.len() * 2)?;
            let elements = source.list.items().to_vec();
            elements
                .into_iter()
                .try_for_each(|element| target.push(element))?;
        }
        (Value::Map(_), ..) | (.., Some(_), _) => {
            let (class, found) = (type_name(target), type_name(source));
            let message = format!("{class}.Append: invalid parameter type {found}");
            warn(vm, &message);
        }
        _ => return Err(wrong_receiver(arguments)),
    }
    Ok(Value::Nil)
}

fn cursor(arguments: &[Value]) -> Outcome<&Cell<u32>> {
    match &arguments[0] {
        Value::Map(map) => Ok(&map.cursor),
        _ => Ok(&this_items(arguments)?.list.cursor),
    }
}

fn reset(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    cursor(arguments)?.set(0);
    Ok(Value::Nil)
}

fn next(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let cursor = cursor(arguments)?;
    let position = cursor.get() as usize;
    let found = match &arguments[0] {
        Value::Map(map) => map.table().nth(position).map(|(key, _)| key.clone()),
        _ => this_items(arguments)?.list.get(position),
    };
    cursor.set(cursor.get() + u32::from(found.is_some()));
    Ok(found.unwrap_or_default())
}
