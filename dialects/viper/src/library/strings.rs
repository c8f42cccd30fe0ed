//! Strings. Positions count from 1.

use rethrow_core::exception::{FaultKind, Outcome, fault};
use rethrow_core::native::Native;
use rethrow_core::text::leading_float;
use rethrow_core::value::{Str, Value};
use rethrow_core::vm::Vm;

use super::arguments::Arguments;
use crate::semantics::printing;

const BLANKS: [char; 2] = [' ', '\t'];
const WHITE_SPACE: [char; 6] = [' ', '\t', '\n', '\r', '\x0b', '\x0c'];

pub(crate) static LEN: Native = Native::new("len", |_, arguments| {
    Ok(Value::Int(arguments.text(0)?.char_count() as i64))
});
pub(crate) static ASC: Native = Native::new("asc", asc);
pub(crate) static CHR: Native = Native::new("chr", chr);
pub(crate) static LEFT: Native = Native::new("left", left);
pub(crate) static RIGHT: Native = Native::new("right", right);
pub(crate) static MID: Native = Native::new("mid", mid);
pub(crate) static INSTR: Native = Native::new("instr", instr);
pub(crate) static LTRIM: Native = Native::new("ltrim", |vm, arguments| {
    vm.copy_text(arguments.text(0)?.trim_start_matches(BLANKS))
});
pub(crate) static RTRIM: Native = Native::new("rtrim", |vm, arguments| {
    vm.copy_text(arguments.text(0)?.trim_end_matches(BLANKS))
});
pub(crate) static TRIM: Native = Native::new("trim", |vm, arguments| {
    vm.copy_text(trim(arguments.text(0)?))
});
pub(crate) static UCASE: Native = Native::new("ucase", |vm, arguments| {
    vm.convert_text(arguments.text(0)?, str::to_ascii_uppercase)
});
pub(crate) static LCASE: Native = Native::new("lcase", |vm, arguments| {
    vm.convert_text(arguments.text(0)?, str::to_ascii_lowercase)
});
pub(crate) static STR: Native = Native::new("str", to_text);
pub(crate) static VAL: Native = Native::new("val", val);

pub(crate) fn trim(text: &str) -> &str {
    text.trim_matches(BLANKS)
}

fn asc(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let first = arguments.text(0)?.chars().next();
    Ok(Value::Int(first.map_or(0, |byte| u32::from(byte).into())))
}

fn chr(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let byte = u8::try_from(arguments.integer(0)?);
    let byte = byte.map_err(|_| fault(FaultKind::Domain, "a character code is from 0 to 255"))?;
    Ok(Str::from(char::from(byte)).into())
}

fn length(arguments: &[Value], index: usize) -> Outcome<usize> {
    usize::try_from(arguments.integer(index)?)
        .map_err(|_| fault(FaultKind::Bounds, "a length cannot be negative"))
}

fn left(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    vm.copy_text(arguments.text(0)?.substring(0, length(arguments, 1)?))
}

fn right(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    vm.copy_text(arguments.text(0)?.last_chars(length(arguments, 1)?))
}

fn mid(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let start = usize::try_from(arguments.integer(1)?.saturating_sub(1));
    let start =
        start.map_err(|_| fault(FaultKind::Bounds, "positions in a string count from 1"))?;
    let count = if arguments.len() > 2 {
        length(arguments, 2)?
    } else {
        usize::MAX
    };
    vm.copy_text(arguments.text(0)?.substring(start, count))
}

fn instr(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let (start, strings) = match arguments.len() {
        3 => (arguments.integer(0)?.max(1) as usize - 1, &arguments[1..]),
        _ => (0, &arguments[..]),
    };
    let found = vm.find_text(strings.text(0)?, start, strings.text(1)?)?;
    Ok(Value::Int(found.map_or(0, |index| index as i64 + 1)))
}

fn to_text(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    printing::text(arguments.value(0)?).map(Value::Str)
}

fn val(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let text = arguments.text(0)?.trim_start_matches(WHITE_SPACE);
    vm.spend(text.len())?;
    Ok(Value::Float(leading(text)?.unwrap_or(0.0)))
}

/// The longest decimal number that a text starts with, if there is one.
pub(crate) fn leading(text: &str) -> Outcome<Option<f64>> {
    match leading_float(text) {
        Some(number) if number.is_infinite() => Err(fault(
            FaultKind::Overflow,
            "the number is too large for a DOUBLE",
        )),
        number => Ok(number),
    }
}
