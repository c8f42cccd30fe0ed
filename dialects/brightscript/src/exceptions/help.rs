//! Advice on an uncaught runtime error, since a device's messages name nothing.

use rethrow_core::diagnostic::nearest;
use rethrow_core::exception::{Exception, Fault, FaultKind, Frame};
use rethrow_core::value::{Str, Value};
use rethrow_core::vm::Vm;

use crate::library;
use crate::semantics::type_name;

pub(super) fn help(vm: &Vm, exception: &Exception) -> Vec<String> {
    let (Some(fault), Some(frame)) = (exception.fault(), &vm.origin(exception)) else {
        return Vec::new();
    };
    let advice = match fault.kind {
        FaultKind::UndefinedFunction => fault.name().map(|name| unknown_function(vm, frame, name)),
        FaultKind::UndefinedMember => unknown_method(fault),
        FaultKind::Arity => argument_count(fault),
        // The variables are those of the frame that threw last.
        _ if exception.trace.was_rethrown() => None,
        FaultKind::Uninitialized
        | FaultKind::NilAccess
        | FaultKind::NotIndexable
        | FaultKind::NotCallable => uninitialized(
            vm.sources().slice(frame.site().span),
            &exception.trace.locals,
        ),
        _ => None,
    };
    advice.into_iter().collect()
}

fn unknown_function(vm: &Vm, frame: &Frame, name: &str) -> String {
    if library::is_left_out(name) {
        return format!("`{name}` exists only on a device");
    }
    let own = vm
        .unit_of(&frame.routine)
        .exports
        .iter()
        .map(|(name, _)| name.as_str());
    match nearest(name, own.chain(library::function_names())) {
        Some(known) => format!("there is no function `{name}`; did you mean `{known}`?"),
        None => {
            format!("there is no function `{name}`; is the file that defines it part of the run?")
        }
    }
}

fn unknown_method(fault: &Fault) -> Option<String> {
    let (name, receiver) = (fault.name()?, fault.operands.get(1)?);
    let methods: Vec<_> = library::methods_of(receiver).collect();
    if let Some(method) = methods.iter().find(|it| it.name.eq_ignore_ascii_case(name)) {
        return Some(takes(method.name, method.fewest, method.most));
    }
    let keys: Vec<Value> = match receiver {
        Value::Map(map) => map.table().keys().cloned().collect(),
        _ => Vec::new(),
    };
    let keys = keys.iter().filter_map(|key| key.as_str().map(Str::as_str));
    let missing = format!("this {} has no function `{name}`", type_name(receiver));
    let known = keys.chain(methods.iter().map(|it| it.name));
    Some(match nearest(name, known) {
        Some(known) => format!("{missing}; did you mean `{known}`?"),
        None => missing,
    })
}

fn argument_count(fault: &Fault) -> Option<String> {
    let name = fault.name()?;
    match fault.operands.as_slice() {
        [_, Value::Int(needed), Value::Int(given)] => Some(format!(
            "`{name}` was given {}, but takes {needed}",
            arguments(*given as usize)
        )),
        _ => library::function(&name.to_ascii_lowercase())
            .map(|it| takes(it.name, it.fewest, it.most)),
    }
}

fn takes(name: &str, fewest: usize, most: usize) -> String {
    if fewest == most {
        format!("`{name}` takes {}", arguments(most))
    } else {
        format!("`{name}` takes from {fewest} to {}", arguments(most))
    }
}

fn arguments(count: usize) -> String {
    format!("{count} argument{}", if count == 1 { "" } else { "s" })
}

/// Names the first variable in the failing code that has no value.
fn uninitialized(code: &str, locals: &[(Str, Value)]) -> Option<String> {
    let (unset, set): (Vec<_>, Vec<_>) = locals.iter().partition(|(_, value)| value.is_unset());
    let mut words = code.split(|c: char| !c.is_alphanumeric() && !"_$%!#&.".contains(c));
    let (name, _) = words.find_map(|path| {
        let word = path.split('.').next()?;
        unset
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(word))
    })?;
    let known = set.iter().map(|(name, _)| name.as_str());
    Some(match nearest(name, known) {
        Some(known) => format!("`{name}` has no value; did you mean `{known}`?"),
        None => format!("`{name}` has no value; a function sees only its own variables and `m`"),
    })
}
