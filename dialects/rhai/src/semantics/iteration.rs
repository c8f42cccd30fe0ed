//! What `for` goes through.

use std::cell::Cell;

use rethrow_core::exception::Outcome;
use rethrow_core::semantics::Iteration;
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::{Blame, Blob, Error, Range, Stream, plain, type_of};

/// A list of characters is quicker to go through, but a loop may stop at the first of many.
const LONGEST_LISTED: usize = 256;

pub(super) fn iterate(vm: &mut Vm, source: &Value) -> Outcome<Iteration> {
    let items = match plain(source) {
        list @ Value::List(_) => return Ok(Iteration::Items(list.clone())),
        other if let Some(range) = other.as_object::<Range>() => return Ok(range.iteration()),
        other if let Some(stream) = other.as_object::<Stream>() => {
            return Ok(stream.iteration());
        }
        Value::Str(text) if text.len() <= LONGEST_LISTED => text.chars().map(Value::Char).collect(),
        Value::Str(text) => {
            let (text, next) = (text.clone(), Cell::new(0));
            return Ok(Stream::Characters { text, next }.iteration());
        }
        other if let Some(bytes) = Blob::bytes(other) => {
            vm.reserve_values(bytes.len())?;
            bytes
                .iter()
                .map(|byte| Value::Int((*byte).into()))
                .collect()
        }
        other => return Err(Error::For(type_of(other)).at(Blame::Operand)),
    };
    Ok(Iteration::Items(Value::list(items)))
}
