//! Indexes and properties.

use std::ops;

use rethrow_core::exception::Outcome;
use rethrow_core::value::{Str, Value};
use rethrow_core::vm::Vm;

use super::bits::{BITS, BitField};
use super::positions::out_of_bounds;
use super::{
    Blame, Blob, Container, Error, Range, Style, Tagged, count, plain, position, retag, text_of,
    type_of,
};
use crate::library;

pub(super) fn get_index(vm: &mut Vm, object: &Value, key: &Value) -> Outcome<Value> {
    Ok(match (object, key.as_object::<Range>()) {
        (Value::List(list), _) => list.items()[locate(Container::Array, key, list.len())?].clone(),
        (Value::Map(map), _) => map.get(map_key(key)?).unwrap_or_default(),
        (Value::Str(text), None) => {
            let index = locate(Container::String, key, text.char_count())?;
            text.char_at(index).map(Value::Char).unwrap_or_default()
        }
        (Value::Str(text), Some(range)) => {
            let characters = slice(text, *range)?;
            // Rhai takes `s[i..=i]` to be empty, unless that is the whole string.
            let is_dropped = range.is_inclusive && characters.len() == 1 && text.char_count() > 1;
            let is_single = is_dropped && slice_end(text, *range) == characters.start;
            let count = if is_single { 0 } else { characters.len() };
            vm.copy_text(text.substring(characters.start, count))?
        }
        (Value::Int(number), None) => {
            Value::Bool(number >> locate(Container::Bits, key, BITS)? & 1 == 1)
        }
        (Value::Int(number), Some(range)) => {
            Value::Int(BitField::indexed(*range)?.read_signed(*number))
        }
        _ if let Some(bytes) = Blob::bytes(object) => {
            Value::Int(bytes[locate(Container::Array, key, bytes.len())?].into())
        }
        _ => return Err(Error::Indexing(type_of(object), type_of(key), None).into()),
    })
}

pub(super) fn set_index(vm: &mut Vm, object: &mut Value, key: &Value, value: Value) -> Outcome<()> {
    let refuse = |wanted| Err(Error::expected(wanted, &value).at(Blame::Store));
    match (&mut *object, key.as_object::<Range>()) {
        (Value::List(list), _) => {
            let index = locate(Container::Array, key, list.len())?;
            vm.items_to_change(list)?[index] = value;
        }
        (Value::Map(map), _) => drop(
            vm.table_to_change(map)?
                .insert(map_key(key)?.clone(), value),
        ),
        (Value::Str(text), None) => {
            let index = locate(Container::String, key, text.char_count())?;
            let Value::Char(character) = plain(&value) else {
                return refuse("char");
            };
            replace(
                vm,
                text,
                index..index + 1,
                character.encode_utf8(&mut [0; 4]),
            )?;
        }
        (Value::Str(text), Some(range)) => {
            let middle = text_of(vm, &value, Style::Print)?;
            let characters = slice(text, *range)?;
            replace(vm, text, characters, &middle)?;
        }
        (Value::Int(number), None) => {
            let field = BitField::new(locate(Container::Bits, key, BITS)?, 1);
            let Value::Bool(bit) = plain(&value) else {
                return refuse("bool");
            };
            field.write(number, (*bit).into());
        }
        (Value::Int(number), Some(range)) => {
            let field = BitField::indexed(*range)?;
            let Value::Int(bits) = plain(&value) else {
                return refuse("integer");
            };
            field.write(number, *bits);
        }
        (other, _) => set_byte(vm, other, key, &value)?,
    }
    Ok(())
}

/// A blob is the last thing that could have items.
fn set_byte(vm: &mut Vm, object: &mut Value, key: &Value, value: &Value) -> Outcome<()> {
    let object_type = type_of(object);
    let Some(bytes) = Blob::bytes_to_change(vm, object)? else {
        return Err(Error::Indexing(object_type, type_of(key), Some(type_of(value))).into());
    };
    let index = locate(Container::Array, key, bytes.len())?;
    let Value::Int(byte) = plain(value) else {
        return Err(Error::expected("INT", value).at(Blame::Store));
    };
    bytes[index] = *byte as u8;
    Ok(())
}

pub(super) fn get_property(vm: &mut Vm, object: &Value, key: &Value) -> Outcome<Value> {
    if let Value::Map(map) = plain(object) {
        return Ok(map.get(key).unwrap_or_default());
    }
    let name = key.as_str().cloned().unwrap_or_default();
    match library::property(vm, &name, object) {
        Some(value) => value,
        None => Err(Error::Property(name, type_of(object), None).into()),
    }
}

pub(super) fn set_property(
    vm: &mut Vm,
    object: &mut Value,
    key: &Value,
    value: Value,
) -> Outcome<()> {
    let name = key.as_str().cloned().unwrap_or_default();
    match (plain(object), name.as_str(), plain(&value)) {
        (Value::Map(_), ..) => Tagged::beneath(object, |object| {
            if let Value::Map(map) = object {
                vm.table_to_change(map)?.insert(key.clone(), value);
            }
            Ok(())
        }),
        (_, "tag", &Value::Int(tag)) => retag(object, tag),
        _ => Err(Error::Property(name, type_of(object), Some(type_of(&value))).into()),
    }
}

fn locate(container: Container, key: &Value, length: usize) -> Outcome<usize> {
    let Value::Int(index) = *key else {
        return Err(Error::expected("i64", key).at(Blame::Argument));
    };
    position(index, length).ok_or_else(|| out_of_bounds(container, index, length))
}

fn map_key(key: &Value) -> Outcome<&Value> {
    match key {
        Value::Str(_) => Ok(key),
        _ => Err(Error::expected("string", key).at(Blame::Argument)),
    }
}

/// The characters that a range index covers.
fn slice(text: &Str, range: Range) -> Outcome<ops::Range<usize>> {
    let length = text.char_count();
    let start = match position(range.start, length) {
        Some(start) => start,
        None if range.start >= 0 || length == 0 => length,
        None => return Err(out_of_bounds(Container::String, range.start, length)),
    };
    let end = slice_end(text, range).saturating_add(range.is_inclusive.into());
    Ok(start..end.clamp(start, length))
}

fn slice_end(text: &Str, range: Range) -> usize {
    match range.end {
        0.. => count(range.end),
        _ => position(range.end, text.char_count()).unwrap_or(0),
    }
}

fn replace(
    vm: &mut Vm,
    text: &mut Str,
    characters: ops::Range<usize>,
    middle: &str,
) -> Outcome<()> {
    let bytes = text.byte_offset(characters.start)..text.byte_offset(characters.end);
    vm.edit_text(text, bytes, middle)
}
