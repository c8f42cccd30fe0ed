//! Lines of values between commas, as `INPUT` reads them and `WRITE` writes them.

use std::num::IntErrorKind;

use rethrow_core::exception::{FaultKind, Outcome, fault};
use rethrow_core::native::Native;
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::arguments::Arguments;
use super::strings;
use crate::semantics::printing;

/// `split_fields(line, count)` gives a list of that many strings.
pub(crate) static SPLIT_FIELDS: Native = Native::new("split_fields", split_fields);
pub(crate) static FIRST_FIELD: Native = Native::new("first_field", first_field);
pub(crate) static TO_INTEGER: Native = Native::new("to_integer", to_integer);
pub(crate) static TO_DOUBLE: Native = Native::new("to_double", to_double);

pub(crate) fn record(vm: &mut Vm, items: &[Value]) -> Outcome<String> {
    let mut line = String::new();
    for (index, item) in items.iter().enumerate() {
        if index > 0 {
            line.push(',');
        }
        match item {
            Value::Str(string) => {
                let escaped = vm.replace_text(string, "\"", "\"\"")?;
                line.push('"');
                vm.push_text(&mut line, &escaped)?;
                line.push('"');
            }
            _ => printing::append(item, &mut line)?,
        }
    }
    line.push('\n');
    Ok(line)
}

fn fields(line: &str) -> impl Iterator<Item = Value> {
    let mut is_quoted = false;
    let is_separator = move |character| {
        is_quoted ^= character == '"';
        character == ',' && !is_quoted
    };
    line.split(is_separator).map(strings::trim).map(unquote)
}

fn unquote(field: &str) -> Value {
    match field
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'))
    {
        Some(inside) => inside.replace("\"\"", "\"").into(),
        None => field.into(),
    }
}

fn split_fields(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let (line, wanted) = (arguments.text(0)?, arguments.integer(1)? as usize);
    vm.reserve(line.len())?;
    let fields: Vec<Value> = fields(line).take(wanted).collect();
    if fields.len() < wanted {
        let message = format!(
            "expected {wanted} values between commas, found {}",
            fields.len()
        );
        return Err(fault(FaultKind::Other, message));
    }
    Ok(Value::list(fields))
}

fn first_field(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let line = arguments.text(0)?;
    vm.reserve(line.len())?;
    Ok(fields(line).next().unwrap_or_else(|| "".into()))
}

fn to_integer(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let field = strings::trim(arguments.text(0)?);
    let error = match field.parse() {
        Ok(number) => return Ok(Value::Int(number)),
        Err(error) => error,
    };
    let overflows = matches!(
        error.kind(),
        IntErrorKind::PosOverflow | IntErrorKind::NegOverflow
    );
    // Parsing stops at an overflow, before it can meet what is no digit.
    if overflows && field.bytes().skip(1).all(|it| it.is_ascii_digit()) {
        let message = "the number is too large for an INTEGER";
        return Err(fault(FaultKind::Overflow, message));
    }
    let message = "the text is not a whole number";
    Err(fault(FaultKind::InvalidCast, message))
}

fn to_double(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let field = strings::trim(arguments.text(0)?);
    // Rust also reads `inf` and `nan`, but those start with no digits.
    let number = if field.parse::<f64>().is_ok() {
        strings::leading(field)?
    } else {
        None
    };
    number
        .map(Value::Float)
        .ok_or_else(|| fault(FaultKind::InvalidCast, "the text is not a number"))
}
