//! Object maps. Their tables keep the order of insertion, so whatever shows an order sorts first.

use std::rc::Rc;

use rethrow_core::exception::Outcome;
use rethrow_core::value::{Map, Table, Value};
use rethrow_core::vm::Vm;

use super::callback::{Callback, ENTRY, is_true};
use super::overloads::{Answer, DONE, UNFIT};
use super::size;

/// The functions that call back for each entry.
#[derive(Clone, Copy)]
enum Visit {
    Map,
    Filter,
    Drain,
    Retain,
}

pub(super) fn len(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::Map(map)] = arguments else {
        return UNFIT;
    };
    Ok(size(map.len()))
}

pub(super) fn is_empty(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::Map(map)] = arguments else {
        return UNFIT;
    };
    Ok(map.is_empty().into())
}

pub(super) fn contains(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::Map(map), key @ Value::Str(_)] = arguments else {
        return UNFIT;
    };
    Ok(map.table().get(key).is_some().into())
}

pub(super) fn get(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::Map(map), key @ Value::Str(_)] = arguments else {
        return UNFIT;
    };
    Ok(map.get(key).unwrap_or_default())
}

pub(super) fn keys(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::Map(map)] = arguments else {
        return UNFIT;
    };
    Ok(Value::list(sorted_keys(vm, map)?))
}

pub(super) fn values(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::Map(map)] = arguments else {
        return UNFIT;
    };
    vm.reserve_values(map.len())?;
    let table = map.table();
    let values = table.sorted().into_iter().map(|(_, value)| value.clone());
    Ok(Value::list(values.collect()))
}

pub(super) fn set(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::Map(map), key @ Value::Str(_), value] = arguments else {
        return UNFIT;
    };
    vm.table_to_change(map)?.insert(key.take(), value.take());
    DONE
}

pub(super) fn remove(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::Map(map), key @ Value::Str(_)] = arguments else {
        return UNFIT;
    };
    Ok(vm.table_to_change(map)?.remove(key).unwrap_or_default())
}

pub(super) fn clear(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::Map(map)] = arguments else {
        return UNFIT;
    };
    *map = Rc::default();
    DONE
}

pub(super) fn mixin(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    merge(vm, arguments, true)
}

pub(super) fn fill_with(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    merge(vm, arguments, false)
}

pub(super) fn map(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    visit(vm, arguments, Visit::Map)
}

pub(super) fn filter(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    visit(vm, arguments, Visit::Filter)
}

pub(super) fn drain(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    visit(vm, arguments, Visit::Drain)
}

pub(super) fn retain(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    visit(vm, arguments, Visit::Retain)
}

fn sorted_keys(vm: &mut Vm, map: &Map) -> Outcome<Vec<Value>> {
    vm.reserve_values(map.len())?;
    let table = map.table();
    let keys = table.sorted().into_iter().map(|(key, _)| key.clone());
    Ok(keys.collect())
}

fn merge(vm: &mut Vm, arguments: &mut [Value], overwrites: bool) -> Answer {
    let [Value::Map(map), Value::Map(more)] = arguments else {
        return UNFIT;
    };
    vm.spend(more.len())?;
    let mut table = vm.table_to_change(map)?;
    for (key, value) in more.table().iter() {
        if overwrites || table.get(key).is_none() {
            table.insert(key.clone(), value.clone());
        }
    }
    DONE
}

/// Calls back for each entry, and gives a map of the results, or of the entries that they choose.
fn visit(vm: &mut Vm, arguments: &mut [Value], kind: Visit) -> Answer {
    let [Value::Map(map), callback] = arguments else {
        return UNFIT;
    };
    let name = match kind {
        // Rhai reports an error in the callback of `map` as leaving `filter`.
        Visit::Map | Visit::Filter => "filter",
        Visit::Drain => "drain",
        Visit::Retain => "retain",
    };
    let callback = Callback::new(vm, name, callback, ENTRY)?;
    let mut chosen = Table::default();
    for key in sorted_keys(vm, map)? {
        let mut value = map.get(&key).unwrap_or_default();
        let outcome = callback.call(vm, [key.clone()], &mut value, 0);
        if callback.may_change_element() {
            vm.table_to_change(map)?.insert(key.clone(), value);
        }
        if outcome.is_err() && matches!(kind, Visit::Drain | Visit::Retain) {
            // Rhai takes an entry out to test it, and a failure leaves it out.
            vm.table_to_change(map)?.remove(&key);
        }
        let result = outcome?;
        let value = match (kind, is_true(&result)) {
            (Visit::Map, _) => Some(result),
            (Visit::Filter, true) => map.get(&key),
            (Visit::Drain, true) | (Visit::Retain, false) => vm.table_to_change(map)?.remove(&key),
            _ => None,
        };
        if let Some(value) = value {
            chosen.insert(key, value);
        }
    }
    Ok(Value::map(chosen))
}
