//! Strings, counted in characters.

use rethrow_core::exception::Outcome;
use rethrow_core::value::{Str, Value};
use rethrow_core::vm::Vm;

use super::Builtin;
use super::arguments::{count, numeric, string};
use crate::semantics::{integer, printing, type_name};

const MOST_COPIES: i64 = 1_000_000;

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::new("LEN", 1..=1, "len", len),
    Builtin::new("MID$", 2..=3, "mid", mid),
    Builtin::new("LEFT$", 2..=2, "left", left),
    Builtin::new("RIGHT$", 2..=2, "right", right),
    Builtin::new("INSTR", 2..=3, "instr", instr),
    Builtin::new("UCASE$", 1..=1, "ucase", ucase),
    Builtin::new("LCASE$", 1..=1, "lcase", lcase),
    Builtin::new("TRIM$", 1..=1, "trim", trim),
    Builtin::new("CHR$", 1..=1, "chr", chr),
    Builtin::new("ASC%", 1..=1, "asc", asc),
    Builtin::new("STRING$", 2..=2, "string", repeat),
    Builtin::new("TYPE$", 1..=1, "type", type_of),
];

fn len(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let length = match &arguments[0] {
        Value::Str(text) => text.char_count(),
        Value::Array(array) => array.items().len(),
        Value::List(list) => list.len(),
        Value::Map(map) => map.len(),
        other => printing::text(vm, other)?.char_count(),
    };
    Ok(Value::Int(length as i64))
}

fn mid(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let text = string(&arguments[0], "MID$ arg 1")?;
    let start = count(&arguments[1], "MID$ start")?.saturating_sub(1);
    let length = arguments
        .get(2)
        .map_or(Ok(usize::MAX), |it| count(it, "MID$ length"))?;

    vm.copy_text(text.substring(start, length))
}

fn left(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let text = string(&arguments[0], "LEFT$ arg 1")?;
    vm.copy_text(text.substring(0, count(&arguments[1], "LEFT$ count")?))
}

fn right(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let text = string(&arguments[0], "RIGHT$ arg 1")?;

    vm.copy_text(text.last_chars(count(&arguments[1], "RIGHT$ count")?))
}

/// Positions are from 0, and 0 also means that the needle is absent.
fn instr(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let text = string(&arguments[0], "INSTR arg 1")?;
    let needle = string(&arguments[1], "INSTR arg 2")?;
    let start = arguments
        .get(2)
        .map_or(Ok(0), |it| count(it, "INSTR start"))?;

    let found = vm.find_text(text, start, needle)?;
    Ok(Value::Int(found.unwrap_or(0) as i64))
}

fn ucase(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    vm.convert_text(string(&arguments[0], "UCASE$ arg")?, str::to_uppercase)
}

fn lcase(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    vm.convert_text(string(&arguments[0], "LCASE$ arg")?, str::to_lowercase)
}

fn trim(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    vm.copy_text(string(&arguments[0], "TRIM$ arg")?.trim())
}

fn chr(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let code = u32::try_from(numeric(&arguments[0], "CHR$ arg")?);
    let character = code.ok().and_then(char::from_u32);
    Ok(character.map_or_else(Str::default, Str::from).into())
}

fn asc(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let first = string(&arguments[0], "ASC% arg")?.chars().next();
    Ok(Value::Int(first.map_or(0, |first| u32::from(first).into())))
}

fn repeat(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let copies = integer(&arguments[0])?.clamp(0, MOST_COPIES) as usize;
    let unit = match &arguments[1] {
        Value::Str(text) => text.clone(),
        code => char::from(integer(code)? as u8).into(),
    };
    Ok(vm.repeat_text(&unit, copies)?.into())
}

fn type_of(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    Ok(type_name(&arguments[0]).as_ref().into())
}
