//! Indexes and fields. A list never changes length, and a dictionary only grows.

use rethrow_core::exception::{Fault, FaultKind, Outcome, Raise};
use rethrow_core::value::{List, Str, Value};

use super::classes::Instance;
use super::{integer, mismatch, type_name, unexpected};

pub(super) fn get_index(container: &Value, key: &Value) -> Outcome<Value> {
    match container {
        Value::List(list) => Ok(list.get(position(list, key)?).unwrap_or_default()),
        Value::Map(map) => {
            let name = string_key(key)?;
            map.get(key).ok_or_else(|| missing_key(name, container))
        }
        _ => Err(not_indexable(container)),
    }
}

pub(super) fn set_index(container: &Value, key: &Value, value: Value) -> Outcome<()> {
    match container {
        Value::List(list) => drop(list.set(position(list, key)?, value)),
        Value::Map(map) => drop(map.insert(string_key(key)?.clone().into(), value)),
        _ => return Err(not_indexable(container)),
    }
    Ok(())
}

pub(super) fn get_field(object: &Value, name: &Value) -> Outcome<Value> {
    match (object, object.as_object::<Instance>()) {
        (_, Some(instance)) => instance.get(name),
        (Value::Map(_), _) => get_index(object, name),
        _ => {
            let found = type_name(object);
            let message = format!("GETPROP on non-object/dict (got TYPE={found})");
            Err(mismatch(message, object))
        }
    }
}

pub(super) fn set_field(object: &Value, name: &Value, value: Value) -> Outcome<()> {
    match (object, object.as_object::<Instance>()) {
        (_, Some(instance)) => instance.set(name, value),
        (Value::Map(_), _) => set_index(object, name, value),
        _ => Err(mismatch("SETPROP on non-object/dict", object)),
    }
}

fn position(list: &List, index: &Value) -> Outcome<usize> {
    let index = integer(index)?;
    match usize::try_from(index) {
        Ok(index) if (1..=list.len()).contains(&index) => Ok(index - 1),
        _ => {
            let message = format!("List index out of range: {index}");
            let fault = Fault::new(FaultKind::Bounds).with_message(message);
            let operands = [Value::Int(index), Value::Int(list.len() as i64)];
            Err(fault.with_operands(operands).into())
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
    let operands = [key.clone().into(), dictionary.clone()];
    fault.with_operands(operands).into()
}

fn not_indexable(value: &Value) -> Raise {
    let fault =
        Fault::new(FaultKind::NotIndexable).with_message("Attempted [] on a non-list/dict value.");
    fault.with_operands([value.clone()]).into()
}
