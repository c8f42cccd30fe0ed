//! Numbers: rounding, conversions, functions of a DOUBLE, chance and the clock.

use std::ops::RangeInclusive;

use rethrow_core::exception::{FaultKind, Outcome};
use rethrow_core::native::Native;
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::arguments::Arguments;
use super::fault;

/// 2^63, the first DOUBLE above every INTEGER.
const BEYOND_INTEGERS: f64 = -(i64::MIN as f64);
/// No DOUBLE has a digit further than this from the point.
const MOST_DIGITS: i64 = 308;

pub static ABS: Native = Native::new("abs", abs);
pub static SGN: Native = Native::new("sgn", sign);
pub static FLOOR: Native = Native::new("floor", |_, arguments| apply(arguments, f64::floor));
pub static CEIL: Native = Native::new("ceil", |_, arguments| apply(arguments, f64::ceil));
pub static FIX: Native = Native::new("fix", |_, arguments| apply(arguments, f64::trunc));
pub static ROUND: Native = Native::new("round", round);
pub static CINT: Native = Native::new("cint", |_, arguments| {
    narrow(arguments, i16::MIN.into()..=i16::MAX.into())
});
pub static CLNG: Native = Native::new("clng", |_, arguments| {
    narrow(arguments, i32::MIN.into()..=i32::MAX.into())
});
pub static CSNG: Native = Native::new("csng", single);
pub static CDBL: Native = Native::new("cdbl", |_, arguments| arguments.double(0).map(Value::Float));
pub static SQR: Native = Native::new("sqr", square_root);
pub static SIN: Native = Native::new("sin", |_, arguments| apply(arguments, f64::sin));
pub static COS: Native = Native::new("cos", |_, arguments| apply(arguments, f64::cos));
pub static TAN: Native = Native::new("tan", |_, arguments| apply(arguments, f64::tan));
pub static ATN: Native = Native::new("atn", |_, arguments| apply(arguments, f64::atan));
pub static EXP: Native = Native::new("exp", |_, arguments| apply(arguments, f64::exp));
pub static LOG: Native = Native::new("log", logarithm);
pub static POW: Native = Native::new("pow", |_, arguments| {
    power(arguments.double(0)?, arguments.double(1)?).map(Value::Float)
});
pub static RND: Native = Native::new("rnd", |vm, _| {
    Ok(Value::Float(vm.state::<Generator>().draw()))
});
pub static RANDOMIZE: Native = Native::new("randomize", randomize);
pub static TIMER: Native = Native::new("timer", |vm, _| {
    Ok(Value::Int(vm.host().clock().uptime().as_millis() as i64))
});

/// A linear congruential generator. Every run starts from the same state.
struct Generator(u64);

impl Default for Generator {
    fn default() -> Self {
        Self(0xDEAD_BEEF_CAFE_BABE)
    }
}

impl Generator {
    fn draw(&mut self) -> f64 {
        self.0 = self
            .0
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (self.0 >> 11) as f64 / (1_u64 << 53) as f64
    }
}

/// Halves go to the even neighbour.
pub fn round_to_integer(number: f64) -> Outcome<i64> {
    // Most numbers that come here are whole already, and rounding is slow.
    let whole = number as i64;
    if whole as f64 == number && whole != i64::MAX {
        return Ok(whole);
    }
    let rounded = number.round_ties_even();
    if !(-BEYOND_INTEGERS..BEYOND_INTEGERS).contains(&rounded) {
        return Err(fault(
            FaultKind::Overflow,
            "the number does not fit an integer",
        ));
    }
    Ok(rounded as i64)
}

pub fn power(base: f64, exponent: f64) -> Outcome<f64> {
    if base < 0.0 && exponent.trunc() != exponent {
        return Err(fault(
            FaultKind::Domain,
            "a negative number has no fractional power",
        ));
    }
    let result = base.powf(exponent);
    if !result.is_finite() {
        return Err(fault(
            FaultKind::Overflow,
            "the power is not a finite number",
        ));
    }
    Ok(result)
}

#[inline]
fn apply(arguments: &[Value], function: fn(f64) -> f64) -> Outcome<Value> {
    Ok(Value::Float(function(arguments.double(0)?)))
}

fn abs(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    match *arguments.value(0)? {
        Value::Int(number) => Ok(Value::Int(number.checked_abs().ok_or(FaultKind::Overflow)?)),
        _ => apply(arguments, f64::abs),
    }
}

fn sign(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let number = arguments.double(0)?;
    Ok(Value::Int(
        i64::from(number > 0.0) - i64::from(number < 0.0),
    ))
}

fn round(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let number = arguments.double(0)?;
    let digits = if arguments.len() > 1 {
        arguments.integer(1)?
    } else {
        0
    };
    let scale = 10_f64.powf(digits.max(-MOST_DIGITS) as f64);
    let scaled = number * scale;
    Ok(Value::Float(if scaled.is_finite() {
        scaled.round_ties_even() / scale
    } else {
        number
    }))
}

fn not_nan(arguments: &[Value]) -> Outcome<f64> {
    let number = arguments.double(0)?;
    if number.is_nan() {
        return Err(fault(FaultKind::InvalidCast, "NaN cannot be converted"));
    }
    Ok(number)
}

#[inline]
fn narrow(arguments: &[Value], range: RangeInclusive<i64>) -> Outcome<Value> {
    let number = match *arguments.value(0)? {
        Value::Int(number) => number,
        _ => round_to_integer(not_nan(arguments)?)?,
    };
    if !range.contains(&number) {
        let message = format!("{number} is outside {} to {}", range.start(), range.end());
        return Err(fault(FaultKind::Overflow, message));
    }
    Ok(Value::Int(number))
}

fn single(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let single = not_nan(arguments)? as f32;
    if single.is_infinite() {
        return Err(fault(
            FaultKind::Overflow,
            "the number does not fit 32 bits",
        ));
    }
    Ok(Value::Float(single.into()))
}

fn square_root(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    if arguments.double(0)? < 0.0 {
        return Err(fault(
            FaultKind::Domain,
            "a negative number has no square root",
        ));
    }
    apply(arguments, f64::sqrt)
}

fn logarithm(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    if arguments.double(0)? <= 0.0 {
        return Err(fault(
            FaultKind::Domain,
            "only a positive number has a logarithm",
        ));
    }
    apply(arguments, f64::ln)
}

fn randomize(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    *vm.state() = Generator(arguments.integer(0)?.cast_unsigned());
    Ok(Value::Nil)
}
