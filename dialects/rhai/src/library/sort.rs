//! Putting arrays in order.

use std::cmp::Ordering;

use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::callback::{Callback, PAIR, is_true};
use super::overloads::{Answer, DONE, Overload, UNFIT};
use crate::semantics::{Error, equal, plain, type_of};

pub(super) fn sort(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    sort_naturally(vm, arguments, natural_order)
}

pub(super) fn sort_desc(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    sort_naturally(vm, arguments, |a, b| natural_order(b, a))
}

pub(super) fn sort_by(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::List(list), comparer] = arguments else {
        return UNFIT;
    };
    let comparer = Callback::or_name(vm, "sort", comparer, PAIR)?;
    vm.reserve_values(list.len())?;
    let items = list.items().to_vec();
    let items = vm.sorted_by(items, |vm, a, b| {
        let answer = comparer.call(vm, [a.clone(), b.clone()], &mut Value::Nil, 0)?;
        Ok(matches!(
            plain(&answer),
            Value::Int(..0) | Value::Bool(true)
        ))
    })?;
    arguments[0] = Value::list(items);
    DONE
}

/// Gives a sorted copy, and leaves the array as it is.
pub(super) fn on_copy(vm: &mut Vm, arguments: &mut [Value], sort: Overload) -> Answer {
    let mut copies = arguments.to_vec();
    sort(vm, &mut copies)?;
    Ok(copies.swap_remove(0))
}

pub(super) fn dedup(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let (list, test) = match arguments {
        [Value::List(list)] => (list, None),
        [Value::List(list), test] => (list, Some(Callback::or_name(vm, "dedup", test, PAIR)?)),
        _ => return UNFIT,
    };
    vm.reserve_values(list.len())?;
    let mut kept: Vec<Value> = Vec::new();
    for item in (0..list.len()).filter_map(|index| list.get(index)) {
        let is_repeat = match (kept.last(), &test) {
            (None, _) => false,
            (Some(last), Some(test)) => {
                is_true(&test.call(vm, [last.clone(), item.clone()], &mut Value::Nil, 0)?)
            }
            (Some(last), None) => match equal(vm, last, &item) {
                Err(raise) if !raise.is_halt() => false,
                answer => answer?,
            },
        };
        if !is_repeat {
            kept.push(item);
        }
    }
    arguments[0] = Value::list(kept);
    DONE
}

fn sort_naturally(
    vm: &mut Vm,
    arguments: &mut [Value],
    order: impl Fn(&Value, &Value) -> Ordering,
) -> Answer {
    let [Value::List(list)] = arguments else {
        return UNFIT;
    };
    let mut items = vm.items_to_change(list)?;
    let [first, _, ..] = &items[..] else {
        return DONE;
    };
    let (kind, is_sortable) = (type_of(first), !plain(first).is_container());
    let complaint = if items.iter().any(|item| type_of(item) != kind) {
        "different types"
    } else if is_sortable {
        let weight = |item: &Value| plain(item).as_str().map_or(0, |text| text.len());
        vm.sort(&mut items, weight, order)?;
        return DONE;
    } else {
        kind
    };
    let message = format!("elements of {complaint} cannot be sorted");
    Err(Error::FunctionNotFound(message.into(), None).into())
}

/// A total order of two values of one type. NaN comes last.
fn natural_order(left: &Value, right: &Value) -> Ordering {
    match (plain(left), plain(right)) {
        (Value::Int(a), Value::Int(b)) => a.cmp(b),
        (Value::Float(a), Value::Float(b)) => {
            a.partial_cmp(b).unwrap_or(a.is_nan().cmp(&b.is_nan()))
        }
        (Value::Str(a), Value::Str(b)) => a.cmp(b),
        (Value::Char(a), Value::Char(b)) => a.cmp(b),
        (Value::Bool(a), Value::Bool(b)) => a.cmp(b),
        _ => Ordering::Equal,
    }
}
