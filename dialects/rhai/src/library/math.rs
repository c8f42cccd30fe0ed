//! Integers and floats.

use rethrow_core::exception::FaultKind;
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::overloads::{Answer, UNFIT};
use crate::semantics::Error;

pub(super) fn of_integer<R: Into<Value>>(
    arguments: &[Value],
    function: impl Fn(i64) -> R,
) -> Answer {
    let &[Value::Int(number)] = arguments else {
        return UNFIT;
    };
    Ok(function(number).into())
}

pub(super) fn of_float<R: Into<Value>>(arguments: &[Value], function: impl Fn(f64) -> R) -> Answer {
    let &[Value::Float(number)] = arguments else {
        return UNFIT;
    };
    Ok(function(number).into())
}

pub(super) fn of_floats(arguments: &[Value], function: impl Fn(f64, f64) -> f64) -> Answer {
    let &[Value::Float(first), Value::Float(second)] = arguments else {
        return UNFIT;
    };
    Ok(function(first, second).into())
}

pub(super) fn constant(arguments: &[Value], value: f64) -> Answer {
    if arguments.is_empty() {
        Ok(value.into())
    } else {
        UNFIT
    }
}

pub(super) fn abs(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    match *arguments {
        [Value::Int(number @ i64::MIN)] => {
            fail(FaultKind::Overflow, format!("Negation overflow: -{number}"))
        }
        [Value::Int(number)] => Ok(number.abs().into()),
        _ => of_float(arguments, f64::abs),
    }
}

pub(super) fn sign(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    match *arguments {
        [Value::Float(number)] => match number.partial_cmp(&0.0) {
            Some(order) => Ok(Value::Int(order as i64)),
            None => fail(FaultKind::Domain, "Sign of NaN is undefined".to_owned()),
        },
        _ => of_integer(arguments, i64::signum),
    }
}

pub(super) fn is_zero(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    of_integer(arguments, |number| number == 0)
        .or_else(|_| of_float(arguments, |number| number == 0.0))
}

pub(super) fn min(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    extreme(arguments, std::cmp::Ordering::is_le)
}

pub(super) fn max(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    extreme(arguments, std::cmp::Ordering::is_ge)
}

pub(super) fn to_int(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    match *arguments {
        [Value::Int(number)] => Ok(number.into()),
        [Value::Char(character)] => Ok(Value::Int(u32::from(character).into())),
        [Value::Float(number)] if number.abs() > i64::MAX as f64 => fail(
            FaultKind::Overflow,
            format!("Integer overflow: to_int({number})"),
        ),
        _ => of_float(arguments, |number| number as i64),
    }
}

pub(super) fn to_float(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    of_integer(arguments, |number| number as f64).or_else(|_| of_float(arguments, |number| number))
}

pub(super) fn parse_int(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    let (text, radix) = match &*arguments {
        [Value::Str(text)] => (text, 10),
        [Value::Str(text), Value::Int(radix @ 2..=36)] => (text, *radix as u32),
        [Value::Str(_), Value::Int(radix)] => {
            return fail(FaultKind::Domain, format!("Invalid radix: '{radix}'"));
        }
        _ => return UNFIT,
    };
    match i64::from_str_radix(text.trim(), radix) {
        Ok(number) => Ok(number.into()),
        Err(why) => fail(
            FaultKind::InvalidCast,
            format!("Error parsing integer number '{text}': {why}"),
        ),
    }
}

pub(super) fn parse_float(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [Value::Str(text)] = arguments else {
        return UNFIT;
    };
    match text.trim().parse::<f64>() {
        Ok(number) => Ok(number.into()),
        Err(why) => fail(
            FaultKind::InvalidCast,
            format!("Error parsing floating-point number '{text}': {why}"),
        ),
    }
}

fn extreme(arguments: &[Value], prefers_first: fn(std::cmp::Ordering) -> bool) -> Answer {
    let order = match arguments {
        [Value::Int(a), Value::Int(b)] => Some(a.cmp(b)),
        [Value::Float(a), Value::Float(b)] => a.partial_cmp(b),
        [Value::Str(a), Value::Str(b)] => Some(a.cmp(b)),
        [Value::Char(a), Value::Char(b)] => Some(a.cmp(b)),
        &[Value::Int(a), Value::Float(b)] => {
            return extreme(&[(a as f64).into(), b.into()], prefers_first);
        }
        &[Value::Float(a), Value::Int(b)] => {
            return extreme(&[a.into(), (b as f64).into()], prefers_first);
        }
        _ => return UNFIT,
    };
    Ok(arguments[usize::from(!order.is_some_and(prefers_first))].clone())
}

fn fail(kind: FaultKind, message: String) -> Answer {
    Err(Error::arithmetic(kind, message).into())
}
