//! Calls whose target is only known at run time: pointers, and methods of objects and maps.

use std::rc::Rc;

use rethrow_core::exception::Outcome;
use rethrow_core::native::{CALL_HOST, Target};
use rethrow_core::stack;
use rethrow_core::tree::Method;
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::{Blame, Error, Pointer, plain, type_of};
use crate::library;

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
    let find = |receiver| library::find_function(vm, vm.current_unit(), name, arity, receiver);
    if let Some((unit, definition)) = find(Some(type_of(&arguments[0]))).or_else(|| find(None)) {
        let function = unit.function(definition.function);
        return Ok(Target::Method(Rc::clone(function)));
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

fn host_function(vm: &Vm, name: &str) -> Option<usize> {
    vm.host_function_names()
        .iter()
        .position(|known| known == name)
}

pub(super) fn stored_method(method: &Method, receiver: &Value) -> Option<Pointer> {
    match plain(receiver) {
        Value::Map(map) if method.searches_map => Pointer::of(map.table().get_str(&method.name)?),
        _ => None,
    }
}
