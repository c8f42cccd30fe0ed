//! `+`, `+=` and `-` on strings and containers.

use rethrow_core::exception::Outcome;
use rethrow_core::value::{Str, Value};
use rethrow_core::vm::Vm;

use super::{Blob, Style, plain, text_of};

/// `left + right`, if that joins them.
pub(super) fn sum(vm: &mut Vm, left: &Value, right: &Value) -> Outcome<Option<Value>> {
    let joins = match (left, right) {
        (Value::Str(_), _) | (_, Value::Str(_)) | (Value::Char(_), Value::Char(_)) => {
            let (left, right) = (joined_text(vm, left)?, joined_text(vm, right)?);
            return Ok(Some(vm.join_text(&left, &right)?.into()));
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
            vm.reserve_growth::<Value>(list.len(), tail.len())?;
            vm.items_to_change(list)?.extend_from_slice(&tail.items());
        }
        (Value::List(list), _) => vm.items_to_change(list)?.push(operand),
        (Value::Map(map), Value::Map(more)) => {
            vm.spend(more.len())?;
            let mut table = vm.table_to_change(map)?;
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
        return vm.extend_text(text, character.encode_utf8(&mut [0; 4]));
    }
    let tail = joined_text(vm, tail)?;
    vm.extend_text(text, &tail)
}

/// Gives false unless these are a blob and something that has bytes.
pub(crate) fn append_to_blob(vm: &mut Vm, blob: &mut Value, tail: &Value) -> Outcome<bool> {
    let mut buffer = [0; 4];
    let tail = match tail {
        Value::Int(number) => Some(&[*number as u8][..]),
        Value::Char(character) => Some(character.encode_utf8(&mut buffer).as_bytes()),
        Value::Str(text) => Some(text.as_bytes()),
        other => Blob::bytes(other).map(|bytes| &bytes[..]),
    };
    let (Some(bytes), Some(tail)) = (Blob::bytes_to_change(vm, blob)?, tail) else {
        return Ok(false);
    };
    vm.reserve_growth::<u8>(bytes.len(), tail.len())?;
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

fn joined_text(vm: &mut Vm, value: &Value) -> Outcome<Str> {
    match Blob::bytes(value) {
        Some(bytes) => Ok(String::from_utf8_lossy(bytes).as_ref().into()),
        None => text_of(vm, value, Style::Print),
    }
}
