//! Unsigned and narrow integers, all held in 64 bits. A width in bits is the last argument.

use rethrow_core::exception::{FaultKind, Outcome, Raise, fault};
use rethrow_core::native::Native;
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use crate::library::arguments::Arguments;

pub(crate) static UNSIGNED_DIVIDE: Native = Native::new("udiv.chk0", |_, arguments| {
    divide(arguments, u64::checked_div)
});
pub(crate) static UNSIGNED_REMAINDER: Native = Native::new("urem.chk0", |_, arguments| {
    divide(arguments, u64::checked_rem)
});
pub(crate) static SHIFT_LEFT: Native =
    Native::new("shl", |_, arguments| shift(arguments, i64::wrapping_shl));
pub(crate) static SHIFT_RIGHT: Native =
    Native::new("ashr", |_, arguments| shift(arguments, i64::wrapping_shr));
pub(crate) static SHIFT_RIGHT_UNSIGNED: Native = Native::new("lshr", |_, arguments| {
    shift(arguments, |number, count| {
        number.cast_unsigned().wrapping_shr(count).cast_signed()
    })
});
pub(crate) static CHECK_INDEX: Native = Native::new("idx.chk", check_index);
pub(crate) static UNSIGNED_TO_FLOAT: Native = Native::new("cast.ui_to_fp", |_, arguments| {
    Ok(Value::Float(unsigned(arguments, 0)? as f64))
});
/// Keeps the low bits of an integer.
pub(crate) static CUT: Native = Native::new("cut", cut);
pub(crate) static NARROW: Native = Native::new("cast.si_narrow.chk", |_, arguments| {
    fit_signed(arguments.integer(0)?.into(), arguments.integer(1)?)
});
pub(crate) static NARROW_UNSIGNED: Native = Native::new("cast.ui_narrow.chk", |_, arguments| {
    fit_unsigned(unsigned(arguments, 0)?.into(), arguments.integer(1)?)
});
pub(crate) static ROUND: Native = Native::new("cast.fp_to_si.rte.chk", |_, arguments| {
    fit_signed(rounded(arguments)?, arguments.integer(1)?)
});
pub(crate) static ROUND_UNSIGNED: Native = Native::new("cast.fp_to_ui.rte.chk", |_, arguments| {
    fit_unsigned(rounded(arguments)?, arguments.integer(1)?)
});

fn unsigned(arguments: &[Value], index: usize) -> Outcome<u64> {
    Ok(arguments.integer(index)?.cast_unsigned())
}

fn divide(arguments: &[Value], operation: fn(u64, u64) -> Option<u64>) -> Outcome<Value> {
    let result = operation(unsigned(arguments, 0)?, unsigned(arguments, 1)?);
    Ok(Value::Int(
        result.ok_or(FaultKind::DivideByZero)?.cast_signed(),
    ))
}

fn shift(arguments: &[Value], operation: fn(i64, u32) -> i64) -> Outcome<Value> {
    Ok(Value::Int(operation(
        arguments.integer(0)?,
        arguments.integer(1)? as u32,
    )))
}

fn check_index(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let (index, low, high) = (
        arguments.integer(0)?,
        arguments.integer(1)?,
        arguments.integer(2)?,
    );
    if !(low..high).contains(&index) {
        let message = format!("the index {index} is not at least {low} and below {high}");
        return Err(fault(FaultKind::Bounds, message));
    }
    Ok(Value::Int(index))
}

fn cut(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let number = arguments.integer(0)?;
    Ok(Value::Int(match arguments.integer(1)? {
        1 => number & 1,
        bits => sign_extend(number, bits as u32),
    }))
}

pub(crate) fn sign_extend(number: i64, bits: u32) -> i64 {
    let unused = i64::BITS - bits;
    number << unused >> unused
}

fn rounded(arguments: &[Value]) -> Outcome<i128> {
    let number = arguments.double(0)?;
    if number.is_nan() {
        return Err(fault(FaultKind::Overflow, "NaN fits no integer"));
    }
    Ok(number.round_ties_even() as i128)
}

fn fit_signed(number: i128, bits: i64) -> Outcome<Value> {
    // An `i1` is 0 or 1: it has no room for a sign.
    if bits == 1 {
        return fit_unsigned(number, bits);
    }
    let half = 1 << (bits - 1);
    (-half..half)
        .contains(&number)
        .then_some(Value::Int(number as i64))
        .ok_or_else(|| too_wide(bits))
}

fn fit_unsigned(number: i128, bits: i64) -> Outcome<Value> {
    (0..1 << bits)
        .contains(&number)
        .then_some(Value::Int(number as i64))
        .ok_or_else(|| too_wide(bits))
}

fn too_wide(bits: i64) -> Raise {
    fault(
        FaultKind::Overflow,
        format!("the number does not fit an `i{bits}`"),
    )
}
