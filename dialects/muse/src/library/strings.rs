//! Making and splitting strings.

use rethrow_core::exception::{FaultKind, Outcome};
use rethrow_core::value::{Str, Value};
use rethrow_core::vm::Vm;

use super::faults::{exactly, no_member, spelled};
use super::regexes::Regex;
use crate::semantics::text;

/// What the limits are charged for finding one separator with a regex.
const SEARCH_COST: usize = 256;

pub(super) fn string_of(vm: &mut Vm, parts: &mut [Value]) -> Outcome<Value> {
    let mut joined = String::new();
    for part in parts {
        text::append(vm, part, &mut joined)?;
    }
    Ok(joined.into())
}

pub(super) fn split(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let Value::Str(subject) = &arguments[0] else {
        return Err(no_member(&arguments[0], "split"));
    };
    let [_, separator] = exactly(arguments)?;
    vm.spend(subject.len())?;
    if let Some(regex) = separator.as_object::<Regex>() {
        let regex = regex.compiled(vm)?;
        return collect_pieces(vm, regex.split(subject), SEARCH_COST);
    }
    match separator {
        Value::Str(separator) => match separator.parse::<char>() {
            Ok(character) => collect_pieces(vm, subject.split(character), 0),
            Err(_) => collect_pieces(vm, subject.split(separator.as_str()), 0),
        },
        _ => Err(spelled(FaultKind::TypeMismatch, "expected_string")),
    }
}

fn collect_pieces<'t>(
    vm: &mut Vm,
    pieces: impl Iterator<Item = &'t str>,
    cost: usize,
) -> Outcome<Value> {
    let empty = Str::default();
    let mut list = Vec::new();
    for piece in pieces {
        vm.spend(cost)?;
        if list.len() == list.capacity() {
            vm.reserve_values(2 * list.len())?;
        }
        list.push(Value::Str(if piece.is_empty() {
            empty.clone()
        } else {
            piece.into()
        }));
    }
    Ok(Value::list(list))
}
