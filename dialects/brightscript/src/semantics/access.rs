//! Reaching into objects: indices, members, methods and FOR EACH.

use rethrow_core::exception::{Fault, FaultKind, Outcome};
use rethrow_core::native::Target;
use rethrow_core::semantics::Iteration;
use rethrow_core::tree::Method;
use rethrow_core::value::{KeyMatch, KeyWalk, Map, Value};
use rethrow_core::vm::Vm;

use super::{Interface, Items, Number, type_name, unboxed};
use crate::exceptions::{codes, faults};
use crate::library;

pub(super) fn iterate(vm: &mut Vm, source: Value) -> Outcome<Iteration> {
    if let Some(items) = Items::of(&source) {
        return Ok(Iteration::Items(Value::List(items.list.clone())));
    }
    if let Some(keys) = KeyWalk::over(&source) {
        return Ok(Iteration::Custom(Value::object(keys)));
    }
    let found = type_name(&source);
    let message = format!("Runtime: FOR EACH value is {found}, which cannot be enumerated");
    library::warn(vm, &message);
    Ok(Iteration::Integers(0, 0))
}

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

pub(super) fn method(vm: &mut Vm, method: &Method, arguments: &mut [Value]) -> Outcome<Target> {
    let name = Value::from(method.name.clone());
    if let Value::Map(map) = &arguments[0]
        && let Some(stored) = member(map, &name)
        && let Value::Function(function) = &*unboxed(&stored)
    {
        return Ok(Target::Method(function.clone()));
    }
    if let Some(interface) = arguments[0].as_object::<Interface>() {
        if interface.name == Interface::GLOBAL {
            return global_function(vm, name, &arguments[1..]);
        }
        arguments[0] = interface.object.clone();
    }
    match method.native {
        Some(native) => Ok(Target::Native(native)),
        None => Err(faults::no_such_method(&arguments[0])
            .with_operands([name, arguments[0].clone()])
            .into()),
    }
}

fn global_function(vm: &mut Vm, name: Value, arguments: &[Value]) -> Outcome<Target> {
    let found = name.as_str().and_then(|name| library::function(name));
    let Some(builtin) = found.filter(|it| it.accepts(arguments.len())) else {
        return Err(Fault::new(FaultKind::UndefinedMember)
            .with_operands([name])
            .into());
    };
    vm.call_native(&builtin.native, &mut arguments.to_vec())
        .map(Target::Done)
}
