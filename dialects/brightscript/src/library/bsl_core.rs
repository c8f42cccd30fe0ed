//! The functions of `v30/bslCore.brs`, which exist whether or not a script names that library.

use rethrow_core::exception::Outcome;
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::arguments::text;
use super::bytes::{from_hex, to_hex, to_text};
use super::numerals::parse_integer;
use super::{Builtin, Builtins};
use crate::semantics::codes;

pub(super) const FUNCTIONS: Builtins = &[
    Builtin::new("AsciiToHex", 1, 1, ascii_to_hex),
    Builtin::new("bslBrightScriptErrorCodes", 0, 0, error_codes),
    Builtin::new("bslGeneralConstants", 0, 0, general_constants),
    Builtin::new("HexToAscii", 1, 1, hex_to_ascii),
    Builtin::new("HexToInteger", 1, 1, |vm, it| {
        parse_integer(vm, &text(&it[0])?, 16)
    }),
];

fn ascii_to_hex(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let plain = text(&arguments[0])?;
    vm.reserve(plain.len() * 2)?;
    Ok(to_hex(plain.as_bytes()))
}

fn hex_to_ascii(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let hex = text(&arguments[0])?;
    vm.reserve(hex.len())?;
    Ok(to_text(&from_hex(&hex)))
}

fn error_codes(vm: &mut Vm, _: &mut [Value]) -> Outcome<Value> {
    let mut table = vm.new_table();
    for (name, number) in codes::constants() {
        table.insert_str(&name, i64::from(number));
    }
    Ok(Value::map(table))
}

fn general_constants(vm: &mut Vm, _: &mut [Value]) -> Outcome<Value> {
    let mut table = vm.new_table();
    table.insert_str("max_int", i64::from(i32::MAX));
    table.insert_str("min_int", i64::from(i32::MIN));
    Ok(Value::map(table))
}
