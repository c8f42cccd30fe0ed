//! Finds what a call means. Indexing, fields, patterns and `for` all come down to method calls.

use std::rc::Rc;

use rethrow_core::exception::Outcome;
use rethrow_core::native::Target;
use rethrow_core::tree::Method;
use rethrow_core::value::{Str, Value};
use rethrow_core::vm::Vm;

use super::faults::no_member;
use crate::library::builtins::Builtin;
use crate::library::modules::{self, Module};
use crate::library::structs::{Instance, StructType};

/// Resolves a call of `arguments[0]`.
pub(super) fn call(vm: &mut Vm, arguments: &mut Vec<Value>) -> Outcome<Target> {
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
pub(super) fn invoke(vm: &mut Vm, method: &Method, arguments: &mut Vec<Value>) -> Outcome<Target> {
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
pub(super) fn call_method(
    vm: &mut Vm,
    method: &Method,
    mut arguments: Vec<Value>,
) -> Outcome<Value> {
    let target = invoke(vm, method, &mut arguments)?;
    vm.call_target(target, &mut arguments)
}

fn declared_method(vm: &Vm, receiver: &Value, name: &Str) -> Outcome<Option<Value>> {
    if let Some(ty) = StructType::of(receiver) {
        return ty.function(vm, name);
    }
    receiver
        .as_object::<Module>()
        .map_or(Ok(None), |module| module.member(vm, name))
}
