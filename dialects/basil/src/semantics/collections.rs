//! Lists, which never change length, and dictionaries, which only grow.

use rethrow_core::exception::{Fault, FaultKind, Outcome, Raise};
use rethrow_core::value::{List, Str, Value};
use rethrow_core::vm::Vm;

use super::{integer, type_name, unexpected};
use crate::exceptions::fault;

pub(super) fn get(container: &Value, key: &Value) -> Outcome<Value> {
    match container {
        Value::List(list) => Ok(list.get(position(list, key)?).unwrap_or_default()),
        Value::Map(map) => {
            let name = string_key(key)?;
            map.get(key).ok_or_else(|| missing_key(name, container))
        }
        _ => Err(not_indexable(container)),
    }
}

pub(super) fn set(container: &Value, key: &Value, value: Value) -> Outcome<()> {
    match container {
        Value::List(list) => drop(list.set(position(list, key)?, value)),
        Value::Map(map) => drop(map.insert(string_key(key)?.clone().into(), value)),
        _ => return Err(not_indexable(container)),
    }
    Ok(())
}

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

fn position(list: &List, index: &Value) -> Outcome<usize> {
    let index = integer(index)?;
    match usize::try_from(index) {
        Ok(index) if (1..=list.len()).contains(&index) => Ok(index - 1),
        _ => {
            let fault = Fault::new(FaultKind::Bounds)
                .with_message(format!("List index out of range: {index}"));
            Err(fault
                .with_operands([index.into(), (list.len() as i64).into()])
                .into())
        }
    }
}

fn string_key(key: &Value) -> Outcome<&Str> {
    key.as_str()
        .ok_or_else(|| unexpected("Dictionary key must be string", key))
}

fn missing_key(key: &Str, dictionary: &Value) -> Raise {
    let message = ["Dictionary missing key: \"", key, "\""].concat();
    let fault = Fault::new(FaultKind::MissingKey).with_message(message);
    fault
        .with_operands([key.clone().into(), dictionary.clone()])
        .into()
}

fn not_indexable(value: &Value) -> Raise {
    let fault =
        Fault::new(FaultKind::NotIndexable).with_message("Attempted [] on a non-list/dict value.");
    fault.with_operands([value.clone()]).into()
}
