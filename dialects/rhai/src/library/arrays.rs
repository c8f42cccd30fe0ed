//! Searching arrays, and running a callback over them.

use std::rc::Rc;

use rethrow_core::exception::Outcome;
use rethrow_core::value::{List, Value};
use rethrow_core::vm::Vm;

use super::callback::{Callback, ELEMENT, PAIR_AND_INDEX, THIS_AND_INDEX, is_true};
use super::index_or_minus_one;
use super::overloads::{Answer, DONE, UNFIT};
use super::span::optional_start;
use crate::semantics::{equal, plain};

pub(super) fn contains(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::List(list), wanted] = arguments else {
        return UNFIT;
    };
    Ok(position_of(vm, list, wanted, 0)?.is_some().into())
}

pub(super) fn index_of(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::List(list), wanted, start @ ..] = arguments else {
        return UNFIT;
    };
    let start = optional_start(start, list.len())?;
    let found = match Callback::or_name(vm, "index_of", wanted, ELEMENT) {
        Ok(test) if wanted.as_str().is_none() || test.fits_script_function(vm) => {
            first(vm, list, &test, start, true)?
        }
        _ => position_of(vm, list, wanted, start)?,
    };
    Ok(index_or_minus_one(found))
}

pub(super) fn find(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::List(list), test, start @ ..] = arguments else {
        return UNFIT;
    };
    let start = optional_start(start, list.len())?;
    let test = Callback::new(vm, "index_of", test, ELEMENT)?;
    let found = first(vm, list, &test, start, true)?;
    Ok(found.and_then(|index| list.get(index)).unwrap_or_default())
}

pub(super) fn find_map(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::List(list), callback, start @ ..] = arguments else {
        return UNFIT;
    };
    let start = optional_start(start, list.len())?;
    let callback = Callback::new(vm, "find_map", callback, ELEMENT)?;
    for index in start..list.len() {
        let result = visit(vm, list, &callback, [], index)?;
        if !plain(&result).is_nil() {
            return Ok(result);
        }
    }
    DONE
}

pub(super) fn some(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::List(list), test] = arguments else {
        return UNFIT;
    };
    let test = Callback::or_name(vm, "some", test, ELEMENT)?;
    Ok(first(vm, list, &test, 0, true)?.is_some().into())
}

pub(super) fn all(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::List(list), test] = arguments else {
        return UNFIT;
    };
    let test = Callback::or_name(vm, "all", test, ELEMENT)?;
    Ok(first(vm, list, &test, 0, false)?.is_none().into())
}

pub(super) fn map(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::List(list), callback] = arguments else {
        return UNFIT;
    };
    let callback = Callback::or_name(vm, "map", callback, ELEMENT)?;
    vm.reserve_values(list.len())?;
    let mut results = Vec::with_capacity(list.len());
    for index in 0..list.len() {
        results.push(visit(vm, list, &callback, [], index)?);
    }
    Ok(Value::list(results))
}

pub(super) fn filter(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::List(list), test] = arguments else {
        return UNFIT;
    };
    let test = Callback::or_name(vm, "filter", test, ELEMENT)?;
    let mut chosen = Vec::new();
    for index in 0..list.len() {
        if is_true(&visit(vm, list, &test, [], index)?) {
            chosen.extend(list.get(index));
        }
    }
    Ok(Value::list(chosen))
}

pub(super) fn for_each(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::List(list), callback] = arguments else {
        return UNFIT;
    };
    let callback = Callback::new(vm, "for_each", callback, THIS_AND_INDEX)?;
    for index in 0..list.len() {
        visit(vm, list, &callback, [], index)?;
    }
    DONE
}

pub(super) fn reduce(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    fold(vm, arguments, "reduce", |length| 0..length)
}

pub(super) fn reduce_rev(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    fold(vm, arguments, "reduce_rev", |length| (0..length).rev())
}

pub(super) fn zip(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::List(left), Value::List(right), callback] = arguments else {
        return UNFIT;
    };
    let callback = Callback::new(vm, "zip", callback, PAIR_AND_INDEX)?;
    let mut results = Vec::new();
    while let (Some(a), Some(b)) = (left.get(results.len()), right.get(results.len())) {
        results.push(callback.call(vm, [a, b], &mut Value::Nil, results.len())?);
    }
    Ok(Value::list(results))
}

pub(super) fn drain(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    remove_where(vm, arguments, "drain", true)
}

pub(super) fn retain(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    remove_where(vm, arguments, "retain", false)
}

/// Calls back for one element. The array is copied only if the callback could change it.
fn visit<const LEADING: usize>(
    vm: &mut Vm,
    list: &mut Rc<List>,
    callback: &Callback<LEADING>,
    leading: [Value; LEADING],
    index: usize,
) -> Outcome<Value> {
    if !callback.may_change_element() {
        return callback.call(vm, leading, &mut list.get(index).unwrap_or_default(), index);
    }
    let mut element = vm.items_to_change(list)?[index].take();
    let outcome = callback.call(vm, leading, &mut element, index);
    vm.items_to_change(list)?[index] = element;
    outcome
}

/// The first element from `start` for which the test gives this answer.
fn first(
    vm: &mut Vm,
    list: &mut Rc<List>,
    test: &Callback<0>,
    start: usize,
    answer: bool,
) -> Outcome<Option<usize>> {
    for index in start..list.len() {
        if is_true(&visit(vm, list, test, [], index)?) == answer {
            return Ok(Some(index));
        }
    }
    Ok(None)
}

fn position_of(vm: &mut Vm, list: &List, wanted: &Value, start: usize) -> Outcome<Option<usize>> {
    for (index, item) in list.items().iter().enumerate().skip(start) {
        if equal(vm, item, wanted)? {
            vm.spend(index - start)?;
            return Ok(Some(index));
        }
    }
    vm.spend(list.len() - start)?;
    Ok(None)
}

fn fold<Order: Iterator<Item = usize>>(
    vm: &mut Vm,
    arguments: &mut [Value],
    name: &'static str,
    order: fn(usize) -> Order,
) -> Answer {
    let [Value::List(list), callback, initial @ ..] = arguments else {
        return UNFIT;
    };
    let callback = Callback::or_name(vm, name, callback, ELEMENT)?;
    let mut result = match initial {
        [] => Value::Nil,
        [initial] => initial.take(),
        _ => return UNFIT,
    };
    for index in order(list.len()) {
        result = visit(vm, list, &callback, [result], index)?;
    }
    Ok(result)
}

/// What was removed before an exception stays removed.
fn remove_where(vm: &mut Vm, arguments: &mut [Value], name: &'static str, answer: bool) -> Answer {
    let [Value::List(list), test] = arguments else {
        return UNFIT;
    };
    let test = Callback::or_name(vm, name, test, ELEMENT)?;
    let mut answers = Vec::new();
    let outcome: Outcome<()> = (0..list.len()).try_for_each(|index| {
        answers.push(is_true(&visit(vm, list, &test, [], index)?));
        Ok(())
    });
    let mut answers = answers.into_iter();
    let removed = vm
        .items_to_change(list)?
        .as_vec()
        .extract_if(.., |_| answers.next() == Some(answer))
        .collect();
    outcome?;
    Ok(Value::list(removed))
}
