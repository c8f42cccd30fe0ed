//! Advice under an uncaught runtime error, whose own message is fixed and often terse.

use rethrow_core::diagnostic::nearest;
use rethrow_core::exception::{Exception, FaultKind};
use rethrow_core::tree::FunctionKind;
use rethrow_core::value::{Array, Value};
use rethrow_core::vm::Vm;

use crate::library;
use crate::semantics::classes::Instance;

pub(super) fn help(vm: &Vm, exception: &Exception) -> Vec<String> {
    advice(vm, exception).into_iter().collect()
}

fn advice(vm: &Vm, exception: &Exception) -> Option<String> {
    let fault = exception.fault()?;
    let fixed = match (fault.kind, fault.operands.as_slice()) {
        (FaultKind::MissingKey, [Value::Str(key), Value::Map(map)]) => {
            let table = map.table();
            let keys = table.keys().filter_map(Value::as_str);
            return suggestion(key, keys.map(|key| key.as_str()));
        }
        (FaultKind::UndefinedMember, [Value::Str(name), members]) => {
            return suggestion(name, Instance::member_names(members));
        }
        (FaultKind::NotCallable, _)
        | (FaultKind::NotIndexable, [Value::Nil])
        | (FaultKind::TypeMismatch, [_, Value::Nil]) => {
            return unknown_name(vm, exception);
        }
        (FaultKind::Bounds, [Value::Array(array)]) => return Some(bounds(array)),
        (FaultKind::Bounds, [_, Value::Int(0)]) => "the list is empty, and a list never grows",
        (FaultKind::Bounds, [_, Value::Int(length)]) => {
            return Some(format!("the list's indices are 1 to {length}"));
        }
        (FaultKind::NotIndexable, [Value::Array(_)]) => "an array's index goes in `( )`",
        (FaultKind::NotIndexable, [Value::List(_) | Value::Map(_)]) => {
            "a list's index or a dictionary's key goes in `[ ]`"
        }
        (FaultKind::NotIndexable, [Value::Str(_)]) => "`MID$` takes a part of a string",
        (FaultKind::TypeMismatch, [Value::Nil]) => {
            "the value is NULL, as a variable is until it is assigned; case and suffix are part of a name"
        }
        (FaultKind::TypeMismatch, [Value::Str(_)]) if fault.describe().contains("num") => {
            "a string is never taken for a number, and strings have no order; `EVAL` reads a number"
        }
        _ => return None,
    };
    Some(fixed.to_owned())
}

fn suggestion<'a>(unknown: &str, known: impl Iterator<Item = &'a str>) -> Option<String> {
    nearest(unknown, known).map(|name| format!("did you mean `{name}`?"))
}

fn bounds(array: &Array) -> String {
    let range = |length: &usize| format!("0 to {}", *length as i64 - 1);
    let ranges: Vec<String> = array.shape.iter().map(range).collect();
    format!("the array's indices are {}", ranges.join(", then "))
}

/// A misspelt function fails as an array that was never DIMmed, or as a call of NULL.
fn unknown_name(vm: &Vm, exception: &Exception) -> Option<String> {
    let frame = vm.origin(exception)?;
    let (name, _) = vm.sources().slice(frame.site().span).split_once('(')?;
    let name = name.trim_end();
    if name.is_empty() || name.contains(['.', '[', ' ']) {
        return None;
    }
    let functions = vm.unit_of(&frame.routine).functions();
    let routines = functions.iter().map(|it| &it.routine);
    let routines = routines
        .filter(|it| it.kind == FunctionKind::Named)
        .map(|it| it.name.as_str());
    if routines.clone().any(|routine| routine == name) {
        return Some(format!(
            "`{name}` exists only once the script has run past its definition"
        ));
    }
    let builtins = library::builtins().map(|builtin| builtin.spelling);
    let unknown = || format!("there is no function or array called `{name}` here");
    Some(suggestion(name, routines.chain(builtins)).unwrap_or_else(unknown))
}
