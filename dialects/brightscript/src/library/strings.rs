//! The global functions on strings. Their positions count from 1.

use rethrow_core::exception::Outcome;
use rethrow_core::value::{Str, Value};
use rethrow_core::vm::Vm;

use super::arguments::{count, integer, optional, text};
use super::numerals::{parse_integer, str, str_i, val};
use super::{Builtin, Builtins};

pub(super) const FUNCTIONS: Builtins = &[
    Builtin::new("Asc", 1, 1, asc),
    Builtin::new("Chr", 1, 1, |_, it| Ok(character(integer(&it[0])?).into())),
    Builtin::new("Instr", 2, 3, instr),
    Builtin::new("LCase", 1, 1, |vm, it| {
        vm.convert_text(&text(&it[0])?, str::to_lowercase)
    }),
    Builtin::new("Left", 2, 2, |vm, it| {
        vm.copy_text(text(&it[0])?.substring(0, count(&it[1])?))
    }),
    Builtin::new("Len", 1, 1, |_, it| {
        Ok(Value::Int(text(&it[0])?.char_count() as i64))
    }),
    Builtin::new("Mid", 2, 3, mid),
    Builtin::new("Right", 2, 2, |vm, it| {
        vm.copy_text(text(&it[0])?.last_chars(count(&it[1])?))
    }),
    Builtin::new("Str", 1, 1, str),
    Builtin::new("StrI", 1, 2, str_i),
    Builtin::new("String", 2, 2, |vm, it| {
        repeated(vm, count(&it[0])?, &text(&it[1])?)
    }),
    Builtin::new("StringI", 2, 2, |vm, it| {
        repeated(vm, count(&it[0])?, &character(integer(&it[1])?))
    }),
    Builtin::new("StrToI", 1, 1, |vm, it| {
        parse_integer(vm, &text(&it[0])?, 10)
    }),
    Builtin::new("Substitute", 2, 5, substitute),
    Builtin::new("Tr", 1, 1, |_, it| Ok(text(&it[0])?.into())),
    Builtin::new("UCase", 1, 1, |vm, it| {
        vm.convert_text(&text(&it[0])?, str::to_uppercase)
    }),
    Builtin::new("Val", 1, 2, val),
];

/// Empty for 0, and for what is no character.
pub(super) fn character(code: i64) -> Str {
    let character = u32::try_from(code).ok().and_then(char::from_u32);
    character
        .filter(|it| *it != '\0')
        .map(Str::from)
        .unwrap_or_default()
}

/// The 0-based position of `needle` from `start` on, or -1.
pub(super) fn position(vm: &mut Vm, haystack: &Str, start: usize, needle: &str) -> Outcome<i64> {
    let found = vm.find_text(haystack, start, needle)?;
    Ok(found.map_or(-1, |index| index as i64))
}

fn asc(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let first = text(&arguments[0])?.chars().next();
    Ok(Value::Int(first.map_or(0, u32::from).into()))
}

fn instr(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let (start, strings) = arguments.split_at(arguments.len() - 2);
    let start = optional(start, 0, count)?.unwrap_or(1).saturating_sub(1);
    let (haystack, needle) = (text(&strings[0])?, text(&strings[1])?);
    Ok(Value::Int(position(vm, &haystack, start, &needle)? + 1))
}

fn mid(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let whole = text(&arguments[0])?;
    let start = count(&arguments[1])?.saturating_sub(1);
    let length = optional(arguments, 2, count)?.unwrap_or(usize::MAX);
    vm.copy_text(whole.substring(start, length))
}

fn repeated(vm: &mut Vm, times: usize, unit: &str) -> Outcome<Value> {
    Ok(vm.repeat_text(unit, times)?.into())
}

fn substitute(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let texts = arguments.iter().map(text).collect::<Outcome<Vec<Str>>>()?;
    let mut result = String::new();
    let mut rest = texts[0].as_str();
    vm.spend(rest.len())?;
    while let Some(start) = rest.find(['{', '^']) {
        let filling = |digit: u8| {
            texts
                .get(usize::from(digit - b'0') + 1)
                .map_or("", Str::as_str)
        };
        let (inserted, length) = match rest.as_bytes()[start..] {
            [b'{', digit @ b'0'..=b'3', b'}', ..] => (filling(digit), 3),
            [b'^', digit @ b'0'..=b'3', ..] => (filling(digit), 2),
            _ => (&rest[start..=start], 1),
        };
        result.push_str(&rest[..start]);
        vm.push_text(&mut result, inserted)?;
        rest = &rest[start + length..];
    }
    result.push_str(rest);
    Ok(result.into())
}
