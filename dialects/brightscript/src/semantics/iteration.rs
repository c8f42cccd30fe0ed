//! FOR EACH.

use rethrow_core::exception::Outcome;
use rethrow_core::semantics::Iteration;
use rethrow_core::value::{KeyWalk, Value};
use rethrow_core::vm::Vm;

use super::{Items, faults, type_name};

pub(super) fn iterate(vm: &mut Vm, source: Value) -> Outcome<Iteration> {
    if let Some(items) = Items::of(&source) {
        return Ok(Iteration::Items(Value::List(items.list.clone())));
    }
    if let Some(keys) = KeyWalk::over(&source) {
        return Ok(Iteration::Custom(Value::object(keys)));
    }
    let found = type_name(&source);
    let message = format!("Runtime: FOR EACH value is {found}, which cannot be enumerated");
    faults::warn(vm, &message);
    Ok(Iteration::Integers(0, 0))
}
