//! Calls whose target is only known at run time: pointers, and methods of objects and maps.

use std::rc::Rc;

use foldhash::HashSet;
use rethrow_core::exception::Outcome;
use rethrow_core::native::{CALL_HOST, Target};
use rethrow_core::stack;
use rethrow_core::tree::Method;
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use crate::exceptions::{Blame, Error};
use crate::values::{Pointer, plain, type_of};
use crate::{library, runtime};

/// Calls `arguments[0]` with the rest.
pub(super) fn call(vm: &mut Vm, arguments: &mut Vec<Value>) -> Outcome<Target> {
    let callee = arguments.first().unwrap_or(&Value::Nil);
    match Pointer::of(callee) {
        Some(pointer) => call_pointer(vm, &pointer, false, arguments),
        None => Err(Error::expected("Fn", callee).at(Blame::Argument)),
    }
}

pub(super) fn method(vm: &mut Vm, method: &Method, arguments: &mut Vec<Value>) -> Outcome<Target> {
    if let Some(pointer) = stored_method(method, &arguments[0]) {
        return call_pointer(vm, &pointer, true, arguments);
    }
    if let Some(function) = vm.method_function(method) {
        return Ok(Target::Method(function));
    }
    if let Some(native) = method.native {
        return Ok(Target::Native(native));
    }
    let (name, arity) = (&method.name, arguments.len() - 1);
    let find = |receiver| runtime::find_function(vm, vm.current_unit(), name, arity, receiver);
    if let Some((unit, definition)) = find(Some(type_of(&arguments[0]))).or_else(|| find(None)) {
        return Ok(Target::Method(Rc::clone(
            unit.function(definition.function),
        )));
    }
    match library::find_method(name).filter(|_| host_function(vm, name).is_none()) {
        Some(native) => Ok(Target::Native(native)),
        None => call_library(vm, name, arguments).map(Target::Done),
    }
}

/// Calls a pointer with all the arguments but the first, which is `this` if it is bound.
pub(crate) fn call_pointer(
    vm: &mut Vm,
    pointer: &Pointer,
    binds_this: bool,
    arguments: &mut Vec<Value>,
) -> Outcome<Target> {
    let function = pointer.script_function(vm, arguments.len() - 1);
    arguments.splice(1..1, pointer.curried.iter().cloned());
    match (function, binds_this) {
        (Some(function), true) => Ok(Target::Method(function)),
        (Some(function), false) => Ok(Target::Function(function)),
        (None, true) => call_library(vm, &pointer.name(), arguments).map(Target::Done),
        (None, false) => {
            call_library(vm, &pointer.name(), &mut arguments.split_off(1)).map(Target::Done)
        }
    }
}

/// Calls the embedder's or the library's function of this name.
pub(crate) fn call_library(vm: &mut Vm, name: &str, arguments: &mut Vec<Value>) -> Outcome<Value> {
    if let Some(index) = host_function(vm, name) {
        let mut indexed = vec![Value::Int(index as i64)];
        indexed.extend(arguments.iter().cloned());
        return vm.call_native(&CALL_HOST, &mut indexed);
    }
    match library::find(name) {
        Some(native) => {
            vm.spend(0)?;
            stack::grow(|| vm.call_native(native, arguments))
        }
        None => Err(Error::no_function(name, &*arguments).into()),
    }
}

/// Refuses a call if an argument holds a closure that shares a locked variable.
pub(super) fn check_for_data_race(
    vm: &mut Vm,
    method: &Method,
    arguments: &[Value],
) -> Outcome<()> {
    let calls_pointer = method.name.as_str() == "call" && type_of(&arguments[0]) == "Fn";
    if calls_pointer || stored_method(method, &arguments[0]).is_some() {
        return Ok(());
    }
    for (number, argument) in arguments.iter().enumerate().skip(1) {
        if argument.is_container() && holds_locked_variable(vm, argument)? {
            let culprit = format!("argument #{number} of function '{}'", method.name);
            return Err(Error::DataRace(culprit).at(Blame::Nowhere));
        }
    }
    Ok(())
}

fn host_function(vm: &Vm, name: &str) -> Option<usize> {
    vm.host_function_names()
        .iter()
        .position(|known| known == name)
}

fn stored_method(method: &Method, receiver: &Value) -> Option<Pointer> {
    match plain(receiver) {
        Value::Map(map) if method.searches_map => Pointer::of(map.table().get_str(&method.name)?),
        _ => None,
    }
}

fn holds_locked_variable(vm: &mut Vm, value: &Value) -> Outcome<bool> {
    let mut pending = vec![value.clone()];
    let mut seen = HashSet::default();
    while let Some(value) = pending.pop() {
        vm.spend(1)?;
        let mut visit = |part: &Value| {
            if part.address().is_some_and(|address| seen.insert(address)) {
                pending.push(part.clone());
            }
        };
        match &value {
            Value::Cell(cell) if cell.is_locked() => return Ok(true),
            Value::Function(closure) => closure.captures.iter().for_each(visit),
            Value::List(list) => list.items().iter().for_each(visit),
            Value::Map(map) => map.table().iter().for_each(|(_, part)| visit(part)),
            Value::Object(object) => object.trace(&mut visit),
            _ => {}
        }
    }
    Ok(false)
}
