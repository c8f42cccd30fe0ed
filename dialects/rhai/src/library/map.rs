//! Object maps. Their tables keep the order of insertion, so whatever shows an order sorts first.

use std::rc::Rc;

use rethrow_core::exception::Outcome;
use rethrow_core::value::{Map, Table, Value};
use rethrow_core::vm::Vm;

use super::callback::{Callback, ENTRY, is_true};
use super::{Answer, DONE, UNFIT, size};
use crate::values::table_mut;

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
    Ok(Value::list(
        map.table()
            .sorted()
            .into_iter()
            .map(|(_, value)| value.clone())
            .collect(),
    ))
}

pub(super) fn set(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::Map(map), key @ Value::Str(_), value] = arguments else {
        return UNFIT;
    };
    table_mut(map).insert(key.take(), value.take());
    DONE
}

pub(super) fn remove(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::Map(map), key @ Value::Str(_)] = arguments else {
        return UNFIT;
    };
    Ok(table_mut(map).remove(key).unwrap_or_default())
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

/// Rhai reports an error in this one's callback as leaving `filter`.
pub(super) fn map(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    collect(vm, arguments, "filter", |_, _, result| Some(result))
}

pub(super) fn filter(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    collect(vm, arguments, "filter", |map, key, answer| {
        map.get(key).filter(|_| is_true(&answer))
    })
}

pub(super) fn drain(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    collect(vm, arguments, "drain", |map, key, answer| {
        is_true(&answer).then(|| table_mut(map).remove(key))?
    })
}

pub(super) fn retain(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    collect(vm, arguments, "retain", |map, key, answer| {
        (!is_true(&answer)).then(|| table_mut(map).remove(key))?
    })
}

fn sorted_keys(vm: &mut Vm, map: &Map) -> Outcome<Vec<Value>> {
    vm.reserve_values(map.len())?;
    Ok(map
        .table()
        .sorted()
        .into_iter()
        .map(|(key, _)| key.clone())
        .collect())
}

fn merge(vm: &mut Vm, arguments: &mut [Value], overwrites: bool) -> Answer {
    let [Value::Map(map), Value::Map(more)] = arguments else {
        return UNFIT;
    };
    vm.spend(more.len())?;
    let mut table = table_mut(map);
    for (key, value) in more.table().iter() {
        if overwrites || table.get(key).is_none() {
            table.insert(key.clone(), value.clone());
        }
    }
    DONE
}

/// Calls back for each entry, and gives a map of what `choose` makes of the results.
fn collect(
    vm: &mut Vm,
    arguments: &mut [Value],
    name: &'static str,
    choose: fn(&mut Rc<Map>, &Value, Value) -> Option<Value>,
) -> Answer {
    let [Value::Map(map), callback] = arguments else {
        return UNFIT;
    };
    let callback = Callback::new(vm, name, callback, ENTRY)?;
    let mut chosen = Table::default();
    for key in sorted_keys(vm, map)? {
        let mut value = map.get(&key).unwrap_or_default();
        let outcome = callback.call(vm, [key.clone()], &mut value, 0);
        if callback.may_change_element() {
            table_mut(map).insert(key.clone(), value);
        }
        if outcome.is_err() && name != "filter" {
            // Rhai's `drain` and `retain` take an entry out to test it, and a failure leaves it out.
            table_mut(map).remove(&key);
        }
        if let Some(value) = choose(map, &key, outcome?) {
            chosen.insert(key, value);
        }
    }
    Ok(Value::map(chosen))
}
