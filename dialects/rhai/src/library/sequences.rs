//! What arrays and blobs have in common.

use std::ops::{Deref, DerefMut};

use rethrow_core::value::{Items, Value};
use rethrow_core::vm::Vm;

use super::overloads::{Answer, DONE, Failure, UNFIT};
use super::size;
use super::span::Span;
use crate::semantics::{Blob, clamped, count, position};

pub(super) trait Sequence {
    type Item: Clone + Default;

    fn items(value: &Value) -> Result<impl Deref<Target = Items<Self::Item>>, Failure>;

    fn items_to_change<'v>(
        vm: &mut Vm,
        value: &'v mut Value,
    ) -> Result<impl DerefMut<Target = Items<Self::Item>> + use<'v, Self>, Failure>;

    /// Takes an argument as an item. Call it last, once all else is known to fit.
    fn take_item(value: &mut Value) -> Result<Self::Item, Failure>;

    fn item_value(item: Option<Self::Item>) -> Value;

    fn value(items: Vec<Self::Item>) -> Value;
}

pub(super) struct Array;

impl Sequence for Array {
    type Item = Value;

    fn items(value: &Value) -> Result<impl Deref<Target = Items<Value>>, Failure> {
        match value {
            Value::List(list) => Ok(list.items()),
            _ => Err(Failure::Unfit),
        }
    }

    fn items_to_change<'v>(
        vm: &mut Vm,
        value: &'v mut Value,
    ) -> Result<impl DerefMut<Target = Items<Value>> + use<'v>, Failure> {
        match value {
            Value::List(list) => Ok(vm.items_to_change(list)?),
            _ => Err(Failure::Unfit),
        }
    }

    fn take_item(value: &mut Value) -> Result<Value, Failure> {
        Ok(value.take())
    }

    fn item_value(item: Option<Value>) -> Value {
        item.unwrap_or_default()
    }

    fn value(items: Vec<Value>) -> Value {
        Value::list(items)
    }
}

impl Sequence for Blob {
    type Item = u8;

    fn items(value: &Value) -> Result<impl Deref<Target = Items<u8>>, Failure> {
        Blob::bytes(value).ok_or(Failure::Unfit)
    }

    fn items_to_change<'v>(
        vm: &mut Vm,
        value: &'v mut Value,
    ) -> Result<impl DerefMut<Target = Items<u8>> + use<'v>, Failure> {
        Blob::bytes_to_change(vm, value)?.ok_or(Failure::Unfit)
    }

    fn take_item(value: &mut Value) -> Result<u8, Failure> {
        value
            .as_int()
            .map(|number| number as u8)
            .ok_or(Failure::Unfit)
    }

    fn item_value(item: Option<u8>) -> Value {
        Value::Int(item.unwrap_or(0).into())
    }

    fn value(items: Vec<u8>) -> Value {
        Blob::value(items)
    }
}

pub(super) fn len<S: Sequence>(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [sequence] = arguments else { return UNFIT };
    Ok(size(S::items(sequence)?.len()))
}

pub(super) fn is_empty<S: Sequence>(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [sequence] = arguments else { return UNFIT };
    Ok(S::items(sequence)?.is_empty().into())
}

pub(super) fn get<S: Sequence>(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [sequence, Value::Int(index)] = arguments else {
        return UNFIT;
    };
    let items = S::items(sequence)?;
    Ok(S::item_value(
        items.get(clamped(*index, items.len())).cloned(),
    ))
}

pub(super) fn set<S: Sequence>(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [sequence, Value::Int(index), item] = arguments else {
        return UNFIT;
    };
    let mut items = S::items_to_change(vm, sequence)?;
    let (index, item) = (clamped(*index, items.len()), S::take_item(item)?);
    if let Some(slot) = items.get_mut(index) {
        *slot = item;
    }
    DONE
}

pub(super) fn push<S: Sequence>(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [sequence, item] = arguments else {
        return UNFIT;
    };
    S::items_to_change(vm, sequence)?.push(S::take_item(item)?);
    DONE
}

pub(super) fn append<S: Sequence>(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [sequence, tail] = arguments else {
        return UNFIT;
    };
    let (mut items, tail) = (S::items_to_change(vm, sequence)?, S::items(tail)?);
    vm.reserve_growth::<S::Item>(items.len(), tail.len())?;
    items.extend_from_slice(&tail);
    DONE
}

pub(super) fn insert<S: Sequence>(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [sequence, Value::Int(index), item] = arguments else {
        return UNFIT;
    };
    let mut items = S::items_to_change(vm, sequence)?;
    let index = clamped(*index, items.len());
    vm.spend(items.cost_of_changing(index..index))?;
    items.insert(index, S::take_item(item)?);
    DONE
}

pub(super) fn pad<S: Sequence>(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [sequence, Value::Int(length), item] = arguments else {
        return UNFIT;
    };
    let mut items = S::items_to_change(vm, sequence)?;
    let (length, item) = (count(*length).max(items.len()), S::take_item(item)?);
    vm.reserve_growth::<S::Item>(items.len(), length - items.len())?;
    items.resize(length, item);
    DONE
}

pub(super) fn pop<S: Sequence>(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [sequence] = arguments else { return UNFIT };
    Ok(S::item_value(S::items_to_change(vm, sequence)?.pop()))
}

pub(super) fn shift<S: Sequence>(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [sequence] = arguments else { return UNFIT };
    remove_at::<S>(vm, sequence, 0)
}

pub(super) fn remove<S: Sequence>(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [sequence, Value::Int(index)] = arguments else {
        return UNFIT;
    };
    remove_at::<S>(vm, sequence, *index)
}

pub(super) fn clear<S: Sequence>(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [sequence] = arguments else { return UNFIT };
    S::items(sequence)?;
    *sequence = S::value(Vec::new());
    DONE
}

pub(super) fn truncate<S: Sequence>(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [sequence, Value::Int(length)] = arguments else {
        return UNFIT;
    };
    S::items_to_change(vm, sequence)?.truncate(count(*length));
    DONE
}

pub(super) fn chop<S: Sequence>(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [sequence, Value::Int(length)] = arguments else {
        return UNFIT;
    };
    let mut items = S::items_to_change(vm, sequence)?;
    let excess = items.len().saturating_sub(count(*length));
    vm.spend(excess)?;
    items.remove_part(0..excess);
    DONE
}

pub(super) fn reverse<S: Sequence>(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [sequence] = arguments else { return UNFIT };
    let mut items = S::items_to_change(vm, sequence)?;
    vm.spend(items.len())?;
    items.reverse();
    DONE
}

pub(super) fn extract<S: Sequence>(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [sequence, span @ ..] = arguments else {
        return UNFIT;
    };
    let items = S::items(sequence)?;
    let part = &items[Span::or_rest(span)?.within(items.len())];
    vm.reserve(size_of_val(part))?;
    Ok(S::value(part.to_vec()))
}

pub(super) fn split<S: Sequence>(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [sequence, Value::Int(index)] = arguments else {
        return UNFIT;
    };
    let mut items = S::items_to_change(vm, sequence)?;
    let index = clamped(*index, items.len());
    let rest = index..items.len();
    vm.spend(rest.len())?;
    Ok(S::value(items.remove_part(rest)))
}

pub(super) fn splice<S: Sequence>(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [sequence, span @ .., middle] = arguments else {
        return UNFIT;
    };
    let (span, middle) = (Span::of(span)?, S::items(middle)?);
    let mut items = S::items_to_change(vm, sequence)?;
    vm.reserve_growth::<S::Item>(items.len(), middle.len())?;
    let part = span.within(items.len());
    if part.len() == middle.len() {
        items[part].clone_from_slice(&middle);
    } else if middle.is_empty() {
        vm.spend(items.cost_of_changing(part.clone()))?;
        items.remove_part(part);
    } else {
        vm.spend(items.len())?;
        items.as_vec().splice(part, middle.iter().cloned());
    }
    DONE
}

pub(super) fn drain<S: Sequence>(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [sequence, span @ ..] = arguments else {
        return UNFIT;
    };
    let (span, mut items) = (Span::of(span)?, S::items_to_change(vm, sequence)?);
    let part = span.within(items.len());
    vm.spend(items.cost_of_changing(part.clone()))?;
    Ok(S::value(items.remove_part(part)))
}

pub(super) fn retain<S: Sequence>(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [sequence, span @ ..] = arguments else {
        return UNFIT;
    };
    let (span, mut items) = (Span::of(span)?, S::items_to_change(vm, sequence)?);
    vm.spend(items.len())?;
    let part = span.within(items.len());
    if part.is_empty() {
        return Ok(S::value(Vec::new()));
    }
    let kept = items.remove_part(part);
    Ok(S::value(std::mem::replace(items.as_vec(), kept)))
}

fn remove_at<S: Sequence>(vm: &mut Vm, sequence: &mut Value, index: i64) -> Answer {
    let mut items = S::items_to_change(vm, sequence)?;
    let index = position(index, items.len());
    vm.spend(index.map_or(0, |index| items.cost_of_changing(index..index + 1)))?;
    Ok(S::item_value(index.map(|index| items.remove(index))))
}
