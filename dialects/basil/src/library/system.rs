//! Environment variables, and the script's own arguments.

use rethrow_core::exception::Outcome;
use rethrow_core::native::Native;
use rethrow_core::source;
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::{Builtin, arrays};
use crate::semantics::arrays::Element;
use crate::semantics::printing::text;

pub(crate) static SETENV: Native = Native::new("setenv", set);

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::new("ENV$", 1..=1, "env", get),
    Builtin::new("LOADENV%", 0..=1, "loadenv", load),
    Builtin::new("SCRIPT_ARGS$", 0..=0, "script_args", script_arguments),
];

const DEFAULT_FILE: &str = ".env";

fn script_arguments(vm: &mut Vm, _: &mut [Value]) -> Outcome<Value> {
    Ok(arrays::vector(Element::String, vm.argument_values()))
}

fn get(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let name = text(vm, &arguments[0])?;
    Ok(vm.host().environment(&name).unwrap_or_default().into())
}

fn set(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let (name, value) = (text(vm, &arguments[0])?, text(vm, &arguments[1])?);
    vm.host().set_environment(&name, &value);
    Ok(Value::Nil)
}

fn load(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let name = arguments.first().map(|name| text(vm, name)).transpose()?;
    let name = name
        .as_deref()
        .map(str::trim)
        .filter(|name| !name.is_empty());
    let path = vm.folder().join(name.unwrap_or(DEFAULT_FILE));
    let bytes = vm.read_file(&path)?.ok();
    let Some(content) = bytes.and_then(|bytes| source::decode_data(&bytes).ok()) else {
        return Ok(Value::Int(0));
    };
    vm.reserve(content.len())?;
    for (name, value) in content.lines().filter_map(setting) {
        vm.host().set_environment(name, value);
    }
    Ok(Value::Int(1))
}

fn setting(line: &str) -> Option<(&str, &str)> {
    let (name, value) = line.split_once('=')?;
    let (name, value) = (name.trim(), value.trim());
    if name.is_empty() || name.starts_with(['#', ';']) {
        return None;
    }
    let between = |quote| value.strip_prefix(quote)?.strip_suffix(quote);
    Some((name, between('"').or(between('\'')).unwrap_or(value)))
}
