//! Functions for any value, function pointers, and time.

use std::rc::Rc;
use std::time::Duration;

use rethrow_core::exception::{FaultKind, Outcome, Raise};
use rethrow_core::native::{Native, Target};
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::{Answer, DONE, Failure, UNFIT};
use crate::exceptions::{Blame, Error};
use crate::runtime::{find_function, source_of};
use crate::semantics::call_pointer;
use crate::values::{Pointer, Style, Timestamp, plain, tag_of, text_of, type_of, with_tag};

/// `call(pointer, arguments...)`.
pub(super) static CALL: Native = Native::dispatching("call", call);
/// `pointer.call(arguments...)`, or `value.call(pointer, arguments...)`.
pub(super) static CALL_METHOD: Native = Native::dispatching("call", call_method);

pub(super) fn print(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    match arguments {
        [] => {}
        [value] => {
            let text = text_of(vm, value, Style::Print)?;
            vm.write(&text)?;
        }
        _ => return UNFIT,
    }
    vm.write("\n")?;
    DONE
}

pub(super) fn debug(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let text = match arguments {
        [] => "".into(),
        [value] => text_of(vm, value, Style::Debug)?,
        _ => return UNFIT,
    };
    let place = vm
        .current_routine()
        .zip(vm.current_site())
        .map(|(routine, site)| {
            let position = vm.sources().position(site.focus);
            format!(
                "{} @ {}:{} | ",
                source_of(vm, routine),
                position.line,
                position.column
            )
        });
    vm.write(&format!("{}{text}\n", place.unwrap_or_default()))?;
    DONE
}

pub(super) fn to_string(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [value] = arguments else { return UNFIT };
    Ok(text_of(vm, value, Style::Print)?.into())
}

pub(super) fn to_debug(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [value] = arguments else { return UNFIT };
    Ok(text_of(vm, value, Style::Debug)?.into())
}

pub(super) fn type_name(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [value] = arguments else { return UNFIT };
    Ok(type_of(value).into())
}

pub(super) fn exit(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    match arguments {
        [] => Err(Raise::exit(0, Value::Nil).into()),
        [value] => Err(Raise::exit(0, value.take()).into()),
        _ => UNFIT,
    }
}

pub(super) fn take(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [value] = arguments else { return UNFIT };
    Ok(value.take())
}

pub(super) fn tag(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [value] = arguments else { return UNFIT };
    Ok(Value::Int(tag_of(value).into()))
}

pub(super) fn set_tag(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [value, Value::Int(tag)] = arguments else {
        return UNFIT;
    };
    retag(value, *tag)?;
    DONE
}

pub(crate) fn retag(value: &mut Value, tag: i64) -> Outcome<()> {
    let Ok(tag) = i32::try_from(tag) else {
        let (size, least, most) = (if tag < 0 { "small" } else { "large" }, i32::MIN, i32::MAX);
        let message =
            format!("{tag} is too {size} to fit into a tag (must be between {least} and {most})");
        return Err(Error::arithmetic(FaultKind::Overflow, message).into());
    };
    *value = with_tag(value.take(), tag);
    Ok(())
}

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

pub(super) fn script_args(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    if arguments.is_empty() {
        Ok(Value::list(vm.argument_values()))
    } else {
        UNFIT
    }
}

pub(super) fn timestamp(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    if arguments.is_empty() {
        Ok(Value::object(now(vm)))
    } else {
        UNFIT
    }
}

pub(super) fn elapsed(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [start] = arguments else { return UNFIT };
    let start = *start.as_object().ok_or(Failure::Unfit)?;
    match now(vm).seconds_since(start) {
        ..0.0 => Err(Error::arithmetic(FaultKind::Domain, "Time-stamp is later than now").into()),
        seconds => Ok(seconds.into()),
    }
}

pub(super) fn sleep(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let seconds = match *arguments {
        [Value::Int(seconds)] => seconds as f64,
        [Value::Float(seconds)] => seconds,
        _ => return UNFIT,
    };
    vm.sleep(Duration::try_from_secs_f64(seconds.max(0.0)).unwrap_or(Duration::MAX))?;
    DONE
}

fn now(vm: &mut Vm) -> Timestamp {
    Timestamp(vm.host().clock().uptime().as_nanos().cast_signed())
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
