//! FOR EACH.

use rethrow_core::exception::{FaultKind, Outcome, fault};
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::type_name;

/// What FOR EACH goes through: an array itself, but a snapshot of a list or of a dictionary's keys.
pub(super) fn items(vm: &mut Vm, source: Value) -> Outcome<Value> {
    match &source {
        Value::Array(_) => Ok(source),
        Value::List(list) => {
            vm.reserve_values(list.len())?;
            Ok(Value::list(list.items().to_vec()))
        }
        Value::Map(map) => {
            vm.reserve_values(map.len())?;
            Ok(Value::list(map.table().keys().cloned().collect()))
        }
        other => {
            let found = type_name(other);
            let message = format!(
                "FOR EACH expects an array or iterable object after IN (got TYPE={found})."
            );
            Err(fault(FaultKind::NotIterable, message))
        }
    }
}
