//! Finds what a method call means.

use rethrow_core::exception::{FaultKind, Outcome};
use rethrow_core::native::Target;
use rethrow_core::tree::Method;
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::access::member;
use super::{Interface, faults, unboxed};
use crate::library;

pub(super) fn method(vm: &mut Vm, method: &Method, arguments: &mut [Value]) -> Outcome<Target> {
    let name = Value::from(method.name.clone());
    if let Value::Map(map) = &arguments[0]
        && let Some(stored) = member(map, &name)
        && let Value::Function(function) = &*unboxed(&stored)
    {
        return Ok(Target::Method(function.clone()));
    }
    if let Some(interface) = arguments[0].as_object::<Interface>() {
        if interface.name == Interface::GLOBAL {
            return global_function(vm, name, &arguments[1..]);
        }
        arguments[0] = interface.object.clone();
    }
    match method.native {
        Some(native) => Ok(Target::Native(native)),
        None => Err(faults::no_such_method(&arguments[0])
            .with_operands([name, arguments[0].clone()])
            .into()),
    }
}

fn global_function(vm: &mut Vm, name: Value, arguments: &[Value]) -> Outcome<Target> {
    let found = name.as_str().and_then(|name| library::function(name));
    let Some(builtin) = found.filter(|it| it.accepts(arguments.len())) else {
        return Err(FaultKind::UndefinedMember.about(name));
    };
    vm.call_native(&builtin.native, &mut arguments.to_vec())
        .map(Target::Done)
}
