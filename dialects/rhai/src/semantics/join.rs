//! `+`, `+=` and `-` on strings and containers.

use rethrow_core::exception::Outcome;
use rethrow_core::value::{Str, Value};
use rethrow_core::vm::Vm;

use crate::values::{Blob, Style, items_mut, plain, table_mut, text_of};

/// Growing by less than this many bytes is left to the machine's own look at the limits.
const SMALL_GROWTH: usize = 4096;

/// `left + right`, if that joins them.
pub(super) fn sum(vm: &mut Vm, left: &Value, right: &Value) -> Outcome<Option<Value>> {
    let joins = match (left, right) {
        (Value::Str(_), _) | (_, Value::Str(_)) | (Value::Char(_), Value::Char(_)) => {
            let (left, right) = (joined_text(vm, left)?, joined_text(vm, right)?);
            vm.reserve(left.len() + right.len())?;
            return Ok(Some(Str::joined(&left, &right).into()));
        }
        (Value::List(_), Value::List(_)) | (Value::Map(_), Value::Map(_)) => true,
        _ => {
            Blob::bytes(left).is_some()
                && (Blob::bytes(right).is_some() || matches!(right, Value::Char(_)))
        }
    };
    if !joins {
        return Ok(None);
    }
    let mut sum = left.clone();
    extend(vm, &mut sum, right.clone())?;
    Ok(Some(sum))
}

/// Whether `target += operand` adds to the target in place.
pub(super) fn can_extend(target: &Value, operand: &Value) -> bool {
    match (target, plain(operand)) {
        (Value::Str(_) | Value::List(_), _) | (Value::Map(_), Value::Map(_)) => true,
        (_, Value::Int(_) | Value::Char(_) | Value::Str(_)) => Blob::bytes(target).is_some(),
        (_, operand) => Blob::bytes(target).is_some() && Blob::bytes(operand).is_some(),
    }
}

pub(super) fn extend(vm: &mut Vm, target: &mut Value, operand: Value) -> Outcome<()> {
    match (target, plain(&operand)) {
        (Value::Str(text), tail) => append_to_string(vm, text, tail)?,
        (Value::List(list), Value::List(tail)) => {
            reserve_growth::<Value>(vm, list.len(), tail.len())?;
            items_mut(list).extend_from_slice(&tail.items());
        }
        (Value::List(list), _) => items_mut(list).push(operand),
        (Value::Map(map), Value::Map(more)) => {
            vm.spend(more.len())?;
            let mut table = table_mut(map);
            for (key, value) in more.table().iter() {
                table.insert(key.clone(), value.clone());
            }
        }
        (blob, tail) => {
            append_to_blob(vm, blob, tail)?;
        }
    }
    Ok(())
}

pub(crate) fn append_to_string(vm: &mut Vm, text: &mut Str, tail: &Value) -> Outcome<()> {
    if let Value::Char(character) = tail {
        text.push_str(character.encode_utf8(&mut [0; 4]));
        return Ok(());
    }
    let tail = joined_text(vm, tail)?;
    reserve_growth::<u8>(vm, text.len(), tail.len())?;
    text.push_str(&tail);
    Ok(())
}

/// Gives false unless these are a blob and something that has bytes.
pub(crate) fn append_to_blob(vm: &mut Vm, blob: &mut Value, tail: &Value) -> Outcome<bool> {
    let mut buffer = [0; 4];
    let tail = match tail {
        Value::Int(number) => Some(&[*number as u8][..]),
        Value::Char(character) => Some(character.encode_utf8(&mut buffer).as_bytes()),
        Value::Str(text) => Some(text.as_bytes()),
        other => Blob::bytes(other).map(Vec::as_slice),
    };
    let (Some(bytes), Some(tail)) = (Blob::bytes_mut(blob), tail) else {
        return Ok(false);
    };
    reserve_growth::<u8>(vm, bytes.len(), tail.len())?;
    bytes.extend_from_slice(tail);
    Ok(true)
}

/// `text - part`, if the part is a string or a character.
pub(super) fn without(vm: &mut Vm, text: &Str, part: &Value) -> Outcome<Option<Value>> {
    vm.spend(text.len())?;
    Ok(match part {
        Value::Str(part) => Some(text.replace(part.as_str(), "").into()),
        Value::Char(part) => Some(text.replace(*part, "").into()),
        _ => None,
    })
}

/// Asks for room to add `more` items to `length` of them.
pub(crate) fn reserve_growth<Item>(vm: &mut Vm, length: usize, more: usize) -> Outcome<()> {
    if more.saturating_mul(size_of::<Item>()) < SMALL_GROWTH {
        return Ok(());
    }
    vm.reserve(
        length
            .saturating_add(more)
            .saturating_mul(size_of::<Item>()),
    )
}

fn joined_text(vm: &mut Vm, value: &Value) -> Outcome<Str> {
    match Blob::bytes(value) {
        Some(bytes) => Ok(String::from_utf8_lossy(bytes).as_ref().into()),
        None => text_of(vm, value, Style::Print),
    }
}
