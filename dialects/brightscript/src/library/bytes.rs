//! The methods that only roByteArray has.

use base64::Engine;
use base64::alphabet::STANDARD;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use rethrow_core::exception::Outcome;
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::arguments::{boolean, count, integer, optional, text, this, this_items_of};
use super::{Builtin, Builtins};
use crate::semantics::{Class, Number, Sequence};

const BASE64: GeneralPurpose = GeneralPurpose::new(
    &STANDARD,
    GeneralPurposeConfig::new()
        .with_decode_allow_trailing_bits(true)
        .with_decode_padding_mode(DecodePaddingMode::Indifferent),
);

pub(super) const IF_BYTE_ARRAY: Builtins = &[
    Builtin::new("FromAsciiString", 1, 1, |vm, it| {
        fill(vm, it, |text| text.into())
    }),
    Builtin::new("FromBase64String", 1, 1, |vm, it| fill(vm, it, from_base64)),
    Builtin::new("FromHexString", 1, 1, |vm, it| fill(vm, it, from_hex)),
    Builtin::new("GetCRC32", 0, 2, crc32),
    Builtin::new("GetSignedByte", 1, 1, |_, it| {
        Ok(Value::Int(i8::from_le_bytes(word(it)?).into()))
    }),
    Builtin::new("GetSignedLong", 1, 1, |_, it| {
        Ok(Value::Int(i32::from_le_bytes(word(it)?).into()))
    }),
    Builtin::new("IsLittleEndianCPU", 0, 0, |_, it| {
        this_items_of(Class::ByteArray, it).map(|_| true.into())
    }),
    Builtin::new("SetResize", 2, 2, set_resize),
    Builtin::new("ToAsciiString", 0, 0, |vm, it| {
        Ok(to_text(&content(vm, it)?))
    }),
    Builtin::new("ToBase64String", 0, 0, |vm, it| {
        Ok(BASE64.encode(content(vm, it)?).into())
    }),
    Builtin::new("ToHexString", 0, 0, |vm, it| Ok(to_hex(&content(vm, it)?))),
];

pub(super) fn to_text(bytes: &[u8]) -> Value {
    String::from_utf8_lossy(bytes).as_ref().into()
}

pub(super) fn to_hex(bytes: &[u8]) -> Value {
    let digits = bytes.iter().flat_map(|byte| [byte >> 4, byte & 0xF]);
    let letters = digits.map(|digit| char::from(b"0123456789ABCDEF"[usize::from(digit)]));
    letters.collect::<String>().into()
}

/// What is no hexadecimal digit counts as 0, and a last digit on its own is dropped.
pub(super) fn from_hex(text: &str) -> Vec<u8> {
    let digit = |letter: u8| char::from(letter).to_digit(16).unwrap_or(0) as u8;
    let (pairs, _) = text.as_bytes().as_chunks();
    pairs
        .iter()
        .map(|[high, low]| digit(*high) << 4 | digit(*low))
        .collect()
}

fn from_base64(text: &str) -> Vec<u8> {
    let compact: String = text.split_ascii_whitespace().collect();
    BASE64.decode(compact).unwrap_or_default()
}

fn byte(element: &Value) -> u8 {
    element.as_int().unwrap_or(0) as u8
}

fn content(vm: &mut Vm, arguments: &[Value]) -> Outcome<Vec<u8>> {
    let list = this_items_of(Class::ByteArray, arguments)?.list;
    vm.reserve(list.len() * 3)?;
    Ok(list.items().iter().map(byte).collect())
}

fn fill(vm: &mut Vm, arguments: &[Value], decode: fn(&str) -> Vec<u8>) -> Outcome<Value> {
    let items = this_items_of(Class::ByteArray, arguments)?;
    let source = text(&arguments[1])?;
    vm.reserve_values(source.len())?;
    let bytes = decode(&source)
        .into_iter()
        .take(items.limit.unwrap_or(usize::MAX));
    *items.list.acyclic_items_mut().as_vec() = bytes.map(|byte| Value::Int(byte.into())).collect();
    Ok(Value::Nil)
}

/// The bytes of the word of size `N` that the argument counts to. Those outside are 0.
fn word<const N: usize>(arguments: &[Value]) -> Outcome<[u8; N]> {
    let items = this_items_of(Class::ByteArray, arguments)?;
    let start = integer(&arguments[1])? * N as i64;
    Ok(std::array::from_fn(|offset| {
        byte(&items.get(start + offset as i64))
    }))
}

fn crc32(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let items = this_items_of(Class::ByteArray, arguments)?.list.items();
    let start = optional(arguments, 1, count)?.unwrap_or(0);
    let length = optional(arguments, 2, count)?.unwrap_or(usize::MAX);
    let part: Vec<u8> = items.iter().skip(start).take(length).map(byte).collect();
    vm.spend(part.len())?;
    Ok(Number::Integer(crc32fast::hash(&part).cast_signed()).into())
}

fn set_resize(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let length = this_items_of(Class::ByteArray, arguments)?.list.len();
    let (size, is_resizable) = (count(&arguments[1])?, boolean(&arguments[2])?);
    this::<Sequence>(arguments)?
        .limit
        .set((!is_resizable).then_some(size.max(length)));
    Ok(Value::Nil)
}
