//! What blobs have beyond what they share with arrays.

use rethrow_core::value::{Items, Value};
use rethrow_core::vm::Vm;

use super::overloads::{Answer, DONE, Failure, UNFIT};
use super::span::Span;
use crate::semantics::{Blob, append_to_blob, count};

pub(super) fn new(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let (length, byte) = match *arguments {
        [] => (0, 0),
        [Value::Int(length)] => (count(length), 0),
        [Value::Int(length), Value::Int(byte)] => (count(length), byte as u8),
        _ => return UNFIT,
    };
    vm.reserve(length)?;
    Ok(Blob::value(vec![byte; length]))
}

pub(super) fn from_string(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::Str(text)] = arguments else {
        return UNFIT;
    };
    vm.reserve(text.len())?;
    Ok(Blob::value(text.as_bytes().to_vec()))
}

pub(super) fn to_array(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [blob] = arguments else { return UNFIT };
    let bytes = bytes(blob)?;
    vm.reserve_values(bytes.len())?;
    let numbers = bytes.iter().map(|byte| Value::Int((*byte).into()));
    Ok(Value::list(numbers.collect()))
}

pub(super) fn as_string(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [blob] = arguments else { return UNFIT };
    let bytes = bytes(blob)?;
    vm.reserve(bytes.len())?;
    Ok(String::from_utf8_lossy(bytes).as_ref().into())
}

pub(super) fn contains(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [blob, Value::Int(byte)] = arguments else {
        return UNFIT;
    };
    let bytes = bytes(blob)?;
    vm.spend(bytes.len())?;
    Ok(bytes.contains(&(*byte as u8)).into())
}

pub(super) fn append(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [blob, tail] = arguments else {
        return UNFIT;
    };
    let fits = tail.as_int().is_none() && append_to_blob(vm, blob, tail)?;
    if fits { DONE } else { UNFIT }
}

pub(super) fn parse<Number: Into<Value>>(
    arguments: &[Value],
    read: fn([u8; 8]) -> Number,
) -> Answer {
    let [blob, span @ ..] = arguments else {
        return UNFIT;
    };
    let bytes = bytes(blob)?;
    let mut word = [0; 8];
    let part = &bytes[Span::of(span)?.within(bytes.len())];
    overwrite(&mut word, part.iter().copied());
    Ok(read(word).into())
}

pub(super) fn write_le(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [blob, span @ .., number] = arguments else {
        return UNFIT;
    };
    write(vm, blob, span, word(number)?.to_le_bytes())
}

pub(super) fn write_be(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [blob, span @ .., number] = arguments else {
        return UNFIT;
    };
    write(vm, blob, span, word(number)?.to_be_bytes())
}

pub(super) fn write_utf8(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [blob, span @ .., Value::Str(text)] = arguments else {
        return UNFIT;
    };
    vm.spend(text.len())?;
    write(vm, blob, span, text.bytes())
}

pub(super) fn write_ascii(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [blob, span @ .., Value::Str(text)] = arguments else {
        return UNFIT;
    };
    vm.spend(text.len())?;
    write(vm, blob, span, text.bytes().filter(u8::is_ascii))
}

fn bytes(value: &Value) -> Result<&Items<u8>, Failure> {
    Blob::bytes(value).ok_or(Failure::Unfit)
}

fn word(number: &Value) -> Result<u64, Failure> {
    match number {
        Value::Int(number) => Ok(number.cast_unsigned()),
        Value::Float(number) => Ok(number.to_bits()),
        _ => Err(Failure::Unfit),
    }
}

fn write(
    vm: &mut Vm,
    blob: &mut Value,
    span: &[Value],
    source: impl IntoIterator<Item = u8>,
) -> Answer {
    let span = Span::of(span)?;
    let bytes = Blob::bytes_to_change(vm, blob)?.ok_or(Failure::Unfit)?;
    let part = span.within(bytes.len());
    overwrite(&mut bytes[part], source);
    DONE
}

fn overwrite(target: &mut [u8], source: impl IntoIterator<Item = u8>) {
    for (slot, byte) in target.iter_mut().zip(source) {
        *slot = byte;
    }
}
