//! Indexes and members.

use rethrow_core::exception::{FaultKind, Outcome};
use rethrow_core::value::{KeyMatch, Map, Value};
use rethrow_core::vm::Vm;

use super::{Interface, Items, Number, codes, faults, unboxed};

pub(super) fn get_index(object: &Value, key: &Value) -> Outcome<Value> {
    if let Value::Map(map) = object {
        return Ok(map.get(&string_key(key)?).unwrap_or_default());
    }
    let items = Items::of(object).ok_or(FaultKind::NotIndexable)?;
    Ok(items.get(numeric_index(key)?))
}

pub(super) fn set_index(vm: &mut Vm, object: &Value, key: &Value, value: Value) -> Outcome<()> {
    if let Value::Map(map) = object {
        map.insert(string_key(key)?, value);
        return Ok(());
    }
    let items = Items::of(object).ok_or_else(|| faults::bad_target(object))?;
    items.set(vm, numeric_index(key)?, value)
}

fn string_key(key: &Value) -> Outcome<Value> {
    match unboxed(key).into_owned() {
        text @ Value::Str(_) => Ok(text),
        _ => Err(faults::bad_argument(key)),
    }
}

fn numeric_index(key: &Value) -> Outcome<i64> {
    match Number::of(key) {
        Some(number) => Ok(number.long()),
        None if key.is_unset() => Err(FaultKind::Uninitialized.into()),
        None => Err(faults::numbered(
            FaultKind::TypeMismatch,
            codes::NON_NUMERIC_INDEX,
        )),
    }
}

/// What `map.name` finds. A dot ignores case even where the keys do not.
pub(crate) fn member(map: &Map, name: &Value) -> Option<Value> {
    let table = map.table();
    let found = table.get(name).or_else(|| match table.matching {
        KeyMatch::Exact => table.get_str_matching(name.as_str()?, KeyMatch::IgnoreCase),
        KeyMatch::IgnoreCase => None,
    });
    found.cloned()
}

pub(super) fn get_field(object: &Value, key: &Value) -> Outcome<Value> {
    let interface = || Interface::of(object, key.as_str().filter(|name| name.starts_with("if"))?);
    match object {
        Value::Map(map) => Ok(member(map, key).or_else(interface).unwrap_or_default()),
        _ if matches!(*unboxed(object), Value::Nil | Value::Unset) => {
            Err(FaultKind::NilAccess.into())
        }
        _ => interface().ok_or_else(|| faults::numbered(FaultKind::UndefinedMember, codes::SYNTAX)),
    }
}

pub(super) fn set_field(object: &Value, key: &Value, value: Value) -> Outcome<()> {
    let Value::Map(map) = object else {
        return Err(faults::bad_target(object));
    };
    map.insert(key.clone(), value);
    Ok(())
}
