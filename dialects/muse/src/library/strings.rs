//! Making and splitting strings.

use rethrow_core::exception::{FaultKind, Outcome};
use rethrow_core::value::{Str, Value};
use rethrow_core::vm::Vm;

use super::arguments::exactly;
use super::regexes::Regex;
use super::regexes::search::Query;
use crate::semantics::faults::{no_member, spelled};
use crate::semantics::text;

/// The list that a split builds.
#[derive(Default)]
struct Pieces {
    list: Vec<Value>,
    /// Splitting a run of separators is how scripts make a long list, so all its pieces share this.
    empty: Str,
}

impl Pieces {
    fn push(&mut self, vm: &mut Vm, piece: &str) -> Outcome<()> {
        vm.spend(piece.len())?;
        if self.list.len() == self.list.capacity() {
            vm.reserve_values(2 * self.list.len())?;
        }
        let piece = if piece.is_empty() {
            self.empty.clone()
        } else {
            piece.into()
        };
        self.list.push(Value::Str(piece));
        Ok(())
    }
}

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
    let mut pieces = Pieces::default();
    match separator {
        Value::Str(separator) if let Ok(character) = separator.parse::<char>() => {
            subject
                .split(character)
                .try_for_each(|piece| pieces.push(vm, piece))?;
        }
        Value::Str(separator) => {
            subject
                .split(separator.as_str())
                .try_for_each(|piece| pieces.push(vm, piece))?;
        }
        _ if let Some(regex) = separator.as_object::<Regex>() => {
            let mut start = 0;
            Query::EachMatch.run(vm, regex, subject, |vm, finding| {
                let found = finding.unwrap_or(start..start);
                pieces.push(vm, &subject[start..found.start])?;
                start = found.end;
                Ok(())
            })?;
            pieces.push(vm, &subject[start..])?;
        }
        _ => return Err(spelled(FaultKind::TypeMismatch, "expected_string")),
    }
    Ok(Value::list(pieces.list))
}
