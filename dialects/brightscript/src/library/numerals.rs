//! Numbers to and from text: `Str`, `StrI`, `Val` and their like.

use rethrow_core::exception::Outcome;
use rethrow_core::text::leading_float;
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::arguments::{integer, number, optional, text};
use super::console::with_sign_blank;
use crate::semantics::{Number, float_text, number_text};

const STR_DIGITS: usize = 7;

const RADIXES: std::ops::RangeInclusive<i64> = 2..=36;

pub(super) fn str(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let digits = match number(&arguments[0])? {
        short @ Number::Integer(-9_999_999..=9_999_999) => number_text(short),
        narrow @ (Number::Integer(_) | Number::Float(_)) => {
            float_text(narrow.float().into(), STR_DIGITS)
        }
        wide => number_text(wide),
    };
    Ok(with_sign_blank(digits).into())
}

pub(super) fn str_i(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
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

pub(super) fn val(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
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

/// A radix of 0 is taken from the text, as C does. Decimal is clamped; any other keeps its low
/// bits, so that a colour such as `FF0000FF` reads as the literal does.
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
