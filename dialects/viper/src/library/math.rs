//! Numbers: rounding, conversions, functions of a DOUBLE, and chance.

use std::ops::RangeInclusive;

use rethrow_core::exception::{FaultKind, Outcome, fault};
use rethrow_core::native::Native;
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::arguments::Arguments;
use crate::semantics::{power, round_to_integer};

/// No DOUBLE has a digit further than this from the point.
const MOST_DIGITS: i64 = 308;

pub(crate) static ABS: Native = Native::new("abs", abs);
pub(crate) static SGN: Native = Native::new("sgn", sign);
pub(crate) static FLOOR: Native = Native::new("floor", |_, arguments| apply(arguments, f64::floor));
pub(crate) static CEIL: Native = Native::new("ceil", |_, arguments| apply(arguments, f64::ceil));
pub(crate) static FIX: Native = Native::new("fix", |_, arguments| apply(arguments, f64::trunc));
pub(crate) static ROUND: Native = Native::new("round", round);
pub(crate) static CINT: Native = Native::new("cint", |_, arguments| {
    narrow(arguments, i16::MIN.into()..=i16::MAX.into())
});
pub(crate) static CLNG: Native = Native::new("clng", |_, arguments| {
    narrow(arguments, i32::MIN.into()..=i32::MAX.into())
});
pub(crate) static CSNG: Native = Native::new("csng", single);
pub(crate) static CDBL: Native =
    Native::new("cdbl", |_, arguments| arguments.double(0).map(Value::Float));
pub(crate) static SQR: Native = Native::new("sqr", square_root);
pub(crate) static SIN: Native = Native::new("sin", |_, arguments| apply(arguments, f64::sin));
pub(crate) static COS: Native = Native::new("cos", |_, arguments| apply(arguments, f64::cos));
pub(crate) static TAN: Native = Native::new("tan", |_, arguments| apply(arguments, f64::tan));
pub(crate) static ATN: Native = Native::new("atn", |_, arguments| apply(arguments, f64::atan));
pub(crate) static EXP: Native = Native::new("exp", |_, arguments| apply(arguments, f64::exp));
pub(crate) static LOG: Native = Native::new("log", logarithm);
pub(crate) static POW: Native = Native::new("pow", |_, arguments| {
    power(arguments.double(0)?, arguments.double(1)?).map(Value::Float)
});
pub(crate) static RND: Native = Native::new("rnd", |vm, _| {
    Ok(Value::Float(vm.state::<Generator>().draw()))
});
pub(crate) static RANDOMIZE: Native = Native::new("randomize", randomize);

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
        let message = "the number does not fit 32 bits";
        return Err(fault(FaultKind::Overflow, message));
    }
    Ok(Value::Float(single.into()))
}

fn square_root(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    if arguments.double(0)? < 0.0 {
        let message = "a negative number has no square root";
        return Err(fault(FaultKind::Domain, message));
    }
    apply(arguments, f64::sqrt)
}

fn logarithm(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    if arguments.double(0)? <= 0.0 {
        let message = "only a positive number has a logarithm";
        return Err(fault(FaultKind::Domain, message));
    }
    apply(arguments, f64::ln)
}

fn randomize(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    *vm.state() = Generator(arguments.integer(0)?.cast_unsigned());
    Ok(Value::Nil)
}
