//! The methods that only roList has.

use rethrow_core::exception::Outcome;
use rethrow_core::native::Direct;
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::arguments::{this, this_items_of};
use super::containers::{CLEAR, COUNT};
use super::{Builtin, Builtins, arrays};
use crate::semantics::{Class, Items, Sequence};

pub(super) const IF_LIST: Builtins = &[
    CLEAR,
    COUNT,
    Builtin::new("AddHead", 1, 1, |vm, it| on_list(vm, it, arrays::unshift)),
    Builtin::new("AddTail", 1, 1, |vm, it| on_list(vm, it, arrays::push)),
    Builtin::new("GetHead", 0, 0, |_, it| {
        Ok(this_items_of(Class::List, it)?.get(0))
    }),
    Builtin::new("GetIndex", 0, 0, get_index),
    Builtin::new("GetTail", 0, 0, |vm, it| on_list(vm, it, arrays::peek)),
    Builtin::new("RemoveHead", 0, 0, |vm, it| on_list(vm, it, arrays::shift)),
    Builtin::new("RemoveIndex", 0, 0, remove_index),
    Builtin::new("RemoveTail", 0, 0, |vm, it| on_list(vm, it, arrays::pop)),
    Builtin::new("ResetIndex", 0, 0, reset_index),
];

pub(super) const IF_LIST_TO_ARRAY: Builtins = &[Builtin::new("ToArray", 0, 0, to_array)];

/// A method of every array, under a name that only a list knows.
fn on_list(vm: &mut Vm, arguments: &mut [Value], method: Direct) -> Outcome<Value> {
    this_items_of(Class::List, arguments)?;
    method(vm, arguments)
}

fn this_list(arguments: &[Value]) -> Outcome<(Items<'_>, &Sequence)> {
    Ok((this_items_of(Class::List, arguments)?, this(arguments)?))
}

fn reset_index(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let (items, list) = this_list(arguments)?;
    list.index.set(0);
    Ok(Value::Bool(!items.list.is_empty()))
}

fn get_index(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let (items, list) = this_list(arguments)?;
    let found = items.list.get(list.index.get());
    list.index
        .set(list.index.get() + usize::from(found.is_some()));
    Ok(found.unwrap_or_default())
}

fn remove_index(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let (items, list) = this_list(arguments)?;
    Ok(items.remove(vm, list.index.get())?.unwrap_or_default())
}

fn to_array(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let list = this_items_of(Class::List, arguments)?.list;
    vm.reserve_values(list.len())?;
    Ok(Value::list(list.items().to_vec()))
}
