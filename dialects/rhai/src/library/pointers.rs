//! Function pointers.

use std::rc::Rc;

use rethrow_core::exception::Outcome;
use rethrow_core::native::{Native, Target};
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::find_function;
use super::overloads::{Answer, Failure, UNFIT};
use crate::semantics::{Blame, Error, Pointer, call_pointer, plain, type_of};

/// `call(pointer, arguments...)`.
pub(super) static CALL: Native = Native::dispatching("call", call);

/// `pointer.call(arguments...)`, or `value.call(pointer, arguments...)`.
pub(super) static CALL_METHOD: Native = Native::dispatching("call", call_method);

pub(super) fn is_def_fn(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let (receiver, name, arity) = match &*arguments {
        [name, arity] => (None, name, arity),
        [receiver, name, arity] => (Some(receiver), name, arity),
        _ => return UNFIT,
    };
    let text = |value: &Value| match plain(value) {
        Value::Str(text) => Ok(text.clone()),
        other => Err(Error::expected("string", other)),
    };
    let (receiver, name) = (receiver.map(text).transpose()?, text(name)?);
    let arity = plain(arity)
        .as_int()
        .ok_or_else(|| Error::expected("i64", arity))?;
    let find = |arity| find_function(vm, vm.current_unit(), &name, arity, receiver.as_deref());
    Ok(usize::try_from(arity).ok().and_then(find).is_some().into())
}

pub(super) fn curry(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [callee, more @ ..] = arguments else {
        return UNFIT;
    };
    let mut pointer =
        Pointer::of(callee).ok_or_else(|| Error::expected("Fn", callee).at(Blame::Argument))?;
    vm.spend(pointer.curried.len())?;
    pointer.curried.extend(more.iter_mut().map(Value::take));
    Ok(Value::object(pointer))
}

pub(super) fn name(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    Ok(lone_pointer(arguments)?.name().into())
}

pub(super) fn is_anonymous(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    Ok(lone_pointer(arguments)?.is_anonymous().into())
}

fn lone_pointer(arguments: &[Value]) -> Result<Pointer, Failure> {
    let [value] = arguments else {
        return Err(Failure::Unfit);
    };
    Pointer::of(value).ok_or(Failure::Unfit)
}

fn call(vm: &mut Vm, arguments: &mut Vec<Value>) -> Outcome<Target> {
    match &arguments[..] {
        [] => Err(Error::no_function("call", []).into()),
        [Value::Function(closure), rest @ ..] if closure.routine.parameters == rest.len() => {
            Ok(Target::Function(Rc::clone(closure)))
        }
        _ => vm.semantics().call(vm, arguments),
    }
}

fn call_method(vm: &mut Vm, arguments: &mut Vec<Value>) -> Outcome<Target> {
    if arguments.len() < 2 || type_of(&arguments[0]) == "Fn" {
        return call(vm, arguments);
    }
    let callee = arguments.remove(1);
    let pointer =
        Pointer::of(&callee).ok_or_else(|| Error::expected("Fn", &callee).at(Blame::Argument))?;
    call_pointer(vm, &pointer, true, arguments)
}
