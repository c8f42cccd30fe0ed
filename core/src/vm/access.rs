//! Reading and writing the parts of containers. `None` leaves an access to the dialect.

use std::mem::discriminant;
use std::rc::Rc;

use super::raw::{duplicate, overwrite};
use super::{Stack, Vm};
use crate::bytecode::{Hint, Reg, Source};
use crate::exception::Outcome;
use crate::semantics::{FastPaths, Integers};
use crate::value::{Array, Map, Table, Value};

/// How a part of a container is named.
#[derive(Clone, Copy)]
pub(super) enum Link {
    Index,
    Field,
}

#[inline(always)]
pub(super) fn cell_content(cell: &Value) -> Option<Value> {
    let Value::Cell(cell) = cell else { return None };
    let content = cell.content.borrow();
    (!content.is_unset()).then(|| duplicate(&content))
}

#[inline(always)]
pub(super) fn set_cell(cell: &Value, value: &Value) -> Option<()> {
    match cell {
        Value::Cell(cell) if cell.is_locked() => return None,
        Value::Cell(cell) if value.is_container() => drop(cell.replace(value.clone())),
        Value::Cell(cell) => overwrite(&mut cell.content.borrow_mut(), duplicate(value)),
        _ => return None,
    }
    Some(())
}

#[inline(always)]
fn subscript<F: FastPaths>(key: &Value) -> Option<i64> {
    match *key {
        Value::Int(index) => Some(index),
        Value::Float(index) if F::TRUNCATES_FLOATS && index >= 0.0 => Some(index as i64),
        _ => None,
    }
}

/// A negative index comes out too large for any list.
#[inline(always)]
fn position<F: FastPaths>(key: &Value) -> Option<usize> {
    usize::try_from(subscript::<F>(key)?.wrapping_sub(F::FIRST_INDEX) as u64).ok()
}

#[inline(always)]
pub(super) fn item<F: FastPaths>(object: &Value, key: &Value) -> Option<Value> {
    match object {
        Value::List(list) => list.items.borrow().get(position::<F>(key)?).map(duplicate),
        Value::Map(map) => entry(map, key),
        _ => None,
    }
}

#[inline]
fn entry(map: &Map, key: &Value) -> Option<Value> {
    map.table().get(key).map(duplicate)
}

/// Where a string key is, if it is in the table. The hint is tried first, and then corrected.
#[inline(always)]
pub(super) fn field_slot(table: &Table, key: &Value, hint: &Hint) -> Option<usize> {
    let Value::Str(name) = key else { return None };
    let slot = usize::from(hint.get());
    match table.entry_at(slot) {
        Some((Value::Str(stored), _)) if stored.is(name) => Some(slot),
        _ => search(table, key, hint),
    }
}

#[inline(never)]
fn search(table: &Table, key: &Value, hint: &Hint) -> Option<usize> {
    let slot = table.slot(key)?;
    hint.set(slot as u16);
    Some(slot)
}

#[inline(always)]
pub(super) fn field(object: &Value, key: &Value, hint: &Hint) -> Option<Value> {
    let Value::Map(map) = object else { return None };
    let table = map.table();
    let (_, value) = table.entry_at(field_slot(&table, key, hint)?)?;
    Some(duplicate(value))
}

#[inline(always)]
fn offset<F: FastPaths>(array: &Array, subscripts: &[Value]) -> Option<usize> {
    if let ([only], [_]) = (subscripts, &*array.shape) {
        return usize::try_from(subscript::<F>(only)?).ok();
    }
    if subscripts.len() != array.shape.len() {
        return None;
    }
    let mut offset = 0;
    for (key, length) in subscripts.iter().zip(&array.shape) {
        let index = usize::try_from(subscript::<F>(key)?).ok();
        offset = offset * length + index.filter(|index| index < length)?;
    }
    Some(offset)
}

#[inline(always)]
pub(super) fn element<F: FastPaths>(array: &Value, subscripts: &[Value]) -> Option<Value> {
    let Value::Array(array) = array else {
        return None;
    };
    array
        .items
        .borrow()
        .get(offset::<F>(array, subscripts)?)
        .map(duplicate)
}

/// Only a value of the kind that is there already is known to suit the array.
#[inline(always)]
pub(super) fn set_element<F: FastPaths>(
    array: &Value,
    subscripts: &[Value],
    value: &Value,
) -> Option<()> {
    let Value::Array(array) = array else {
        return None;
    };
    let mut items = array.items.borrow_mut();
    let item = items.get_mut(offset::<F>(array, subscripts)?)?;
    let mixes_numbers = F::INTEGERS == Integers::AsFloats;
    let value = match (&*item, value) {
        (Value::Int(_), Value::Float(number)) if F::TRUNCATES_FLOATS => Value::Int(*number as i64),
        (Value::Float(_), Value::Int(number)) if mixes_numbers => Value::Float(*number as f64),
        _ if value.is_container() || discriminant(item) != discriminant(value) => return None,
        _ => duplicate(value),
    };
    overwrite(item, value);
    Some(())
}

/// Whether a container may be changed where it is. The compiler sees to it that a value which is
/// stored into itself counts as shared.
#[inline(always)]
fn is_writable<F: FastPaths, T>(container: &Rc<T>) -> bool {
    !F::COPIES_ON_WRITE || Rc::strong_count(container) == 1
}

#[inline(always)]
pub(super) fn set_item<F: FastPaths>(object: &Value, key: &Value, value: &Value) -> Option<()> {
    match object {
        Value::List(list) if is_writable::<F, _>(list) => {
            let index = position::<F>(key)?;
            if !F::COPIES_ON_WRITE {
                list.will_hold(value);
            }
            let mut items = list.items.borrow_mut();
            if let Some(item) = items.get_mut(index) {
                overwrite(item, duplicate(value));
                return Some(());
            }
            let appends = F::STORE_APPENDS && index == items.len() && !list.is_deferred();
            appends.then(|| items.push(duplicate(value)))
        }
        Value::Map(map) if is_writable::<F, _>(map) => insert::<F>(map, key, value),
        _ => None,
    }
}

#[inline(never)]
fn insert<F: FastPaths>(map: &Rc<Map>, key: &Value, value: &Value) -> Option<()> {
    if !F::COPIES_ON_WRITE {
        map.will_hold(value);
    }
    let mut table = map.acyclic_table_mut();
    match (table.slot(key), key) {
        (Some(slot), _) => {
            let entry = table.entry_at_mut(slot)?;
            if !entry.0.is_same(key) {
                entry.0 = key.clone();
            }
            overwrite(&mut entry.1, duplicate(value));
        }
        (None, Value::Str(_)) => table.append(key.clone(), duplicate(value)),
        (None, _) => return None,
    }
    Some(())
}

#[inline(always)]
pub(super) fn set_field<F: FastPaths>(
    object: &Value,
    key: &Value,
    hint: &Hint,
    value: &Value,
) -> Option<()> {
    let (Value::Map(map), Value::Str(name)) = (object, key) else {
        return None;
    };
    if !is_writable::<F, _>(map) {
        return None;
    }
    if !F::COPIES_ON_WRITE {
        map.will_hold(value);
    }
    if let Some((Value::Str(stored), old)) = map.acyclic_table_mut().entry_at_mut(hint.get().into())
        && stored.is(name)
    {
        overwrite(old, duplicate(value));
        return Some(());
    }
    search(&map.table(), key, hint);
    insert::<F>(map, key, value)
}

impl Vm {
    pub(super) fn get_part(&mut self, link: Link, object: &Value, key: &Value) -> Outcome<Value> {
        match link {
            Link::Index => self.semantics().get_index(self, object, key),
            Link::Field => self.semantics().get_field(self, object, key),
        }
    }

    pub(super) fn set_part(
        &mut self,
        link: Link,
        object: &mut Value,
        key: &Value,
        value: Value,
    ) -> Outcome<Value> {
        match link {
            Link::Index => self.semantics().set_index(self, object, key, value),
            Link::Field => self.semantics().set_field(self, object, key, value),
        }
    }

    /// `R[object][key] = R[src]`, in full.
    pub(super) fn store_part(
        &mut self,
        stack: &mut Stack,
        (link, object, key): (Link, Reg, Value),
        source: Source,
        src: Reg,
    ) -> Outcome<()> {
        let value = match source {
            Source::Spent => stack.take(src),
            Source::Kept | Source::Yields => stack[src].clone(),
        };
        if self.copies_on_write && stack[object].is_shared() {
            self.release_temporaries(stack);
            self.unshare(&mut stack[object])?;
        }
        let worth = self.set_part(link, &mut stack[object], &key, value)?;
        let is_plain = matches!(stack[object], Value::List(_) | Value::Map(_));
        if source == Source::Yields && !is_plain {
            stack.set(src, worth);
        }
        Ok(())
    }
}
