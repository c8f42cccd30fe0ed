//! The global functions on strings. Their positions count from 1.

use rethrow_core::exception::Outcome;
use rethrow_core::text::leading_float;
use rethrow_core::value::{Str, Value};
use rethrow_core::vm::Vm;

use super::arguments::{count, integer, number, optional, text};
use super::print::with_sign_blank;
use super::{Builtin, Builtins};
use crate::semantics::{Number, float_text, number_text};

const STR_DIGITS: usize = 7;
const RADIXES: std::ops::RangeInclusive<i64> = 2..=36;

pub(super) const FUNCTIONS: Builtins = &[
    Builtin::new("Asc", 1, 1, |_, it| {
        Ok(Value::Int(
            text(&it[0])?.chars().next().map_or(0, u32::from).into(),
        ))
    }),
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

fn instr(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let (start, strings) = arguments.split_at(arguments.len() - 2);
    let start = optional(start, 0, count)?.unwrap_or(1).saturating_sub(1);
    Ok(Value::Int(
        position(vm, &text(&strings[0])?, start, &text(&strings[1])?)? + 1,
    ))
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

fn str(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let digits = match number(&arguments[0])? {
        short @ Number::Integer(-9_999_999..=9_999_999) => number_text(short),
        narrow @ (Number::Integer(_) | Number::Float(_)) => {
            float_text(narrow.float().into(), STR_DIGITS)
        }
        wide => number_text(wide),
    };
    Ok(with_sign_blank(digits).into())
}

fn str_i(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let whole = integer(&arguments[0])?;
    Ok(Value::from(match optional(arguments, 1, integer)? {
        None | Some(10) => with_sign_blank(number_text(Number::Long(whole))),
        Some(radix) if RADIXES.contains(&radix) => in_radix(whole, radix as u32),
        Some(_) => String::new(),
    }))
}

fn in_radix(whole: i64, radix: u32) -> String {
    let size = whole.unsigned_abs() as u32;
    let quotients =
        std::iter::successors(Some(size), |rest| Some(rest / radix).filter(|it| *it > 0));
    let digits = quotients.filter_map(|rest| char::from_digit(rest % radix, radix));
    let backwards: Vec<char> = digits.chain((whole < 0).then_some('-')).collect();
    backwards.iter().rev().collect()
}

fn val(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let written = text(&arguments[0])?;
    match optional(arguments, 1, integer)? {
        Some(radix) => parse_integer(vm, &written, radix),
        None => parse_float(vm, &written),
    }
}

pub(super) fn parse_float(vm: &mut Vm, written: &str) -> Outcome<Value> {
    vm.spend(written.len())?;
    let real = match sign_and_digits(written) {
        (sign, digits) if let Some(hex) = without_hex_mark(digits) => {
            (sign * unsigned(hex, 16)) as f64
        }
        _ => leading_float(written.trim_start()).unwrap_or(0.0),
    };
    Ok(Value::Single(real as f32))
}

/// A radix of 0 is taken from the text, as C does. Decimal is clamped; any other keeps its low bits,
/// so that a colour such as `FF0000FF` reads as the literal does.
pub(super) fn parse_integer(vm: &mut Vm, written: &str, radix: i64) -> Outcome<Value> {
    vm.spend(written.len())?;
    let (sign, digits) = sign_and_digits(written);
    let (digits, radix) = match (radix, without_hex_mark(digits)) {
        (0 | 16, Some(hex)) => (hex, 16),
        (0, None) => (digits, if digits.starts_with('0') { 8 } else { 10 }),
        _ if RADIXES.contains(&radix) => (digits, radix as u32),
        _ => return Ok(Value::Int(0)),
    };
    let whole = sign * unsigned(digits, radix);
    let narrowed = if radix == 10 {
        whole.clamp(i32::MIN.into(), i32::MAX.into())
    } else {
        whole
    };
    Ok(Number::Integer(narrowed as i32).into())
}

fn sign_and_digits(written: &str) -> (i64, &str) {
    let written = written.trim_start();
    let sign = if written.starts_with('-') { -1 } else { 1 };
    (sign, written.strip_prefix(['-', '+']).unwrap_or(written))
}

fn without_hex_mark(digits: &str) -> Option<&str> {
    digits
        .strip_prefix("0x")
        .or_else(|| digits.strip_prefix("0X"))
}

fn unsigned(digits: &str, radix: u32) -> i64 {
    let digits = digits.chars().map_while(|digit| digit.to_digit(radix));
    digits.fold(0, |so_far: i64, digit| {
        so_far
            .saturating_mul(radix.into())
            .saturating_add(digit.into())
    })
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
