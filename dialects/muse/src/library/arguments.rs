//! Reads arguments as the types that a function takes.

use rethrow_core::exception::{FaultKind, Outcome};
use rethrow_core::value::{Str, Value};

use crate::semantics::faults::spelled;

/// The key by which a module, an instance or an enum is indexed.
pub(crate) fn symbol(key: &Value) -> Outcome<&Str> {
    match key {
        Value::Symbol(name) => Ok(name),
        _ => Err(spelled(FaultKind::TypeMismatch, "expected_symbol")),
    }
}

pub(super) fn exactly<const COUNT: usize>(arguments: &[Value]) -> Outcome<&[Value; COUNT]> {
    arguments.try_into().map_err(|_| FaultKind::Arity.into())
}

/// Arguments that alternate between a key and its value.
pub(super) fn pairs(arguments: &mut [Value]) -> Outcome<&mut [[Value; 2]]> {
    match arguments.as_chunks_mut() {
        (pairs, []) => Ok(pairs),
        _ => Err(FaultKind::Arity.into()),
    }
}
