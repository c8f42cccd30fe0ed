//! The script's own input and output.

use rethrow_core::exception::{FaultKind, Outcome, fault};
use rethrow_core::native::Native;
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use crate::semantics::{bytes, mismatch, printing};

/// Writes its arguments with nothing between them.
pub(crate) static PRINT: Native = Native::new("print", print);
pub(crate) static PRINT_LINE: Native = Native::new("print_line", |vm, items| {
    print(vm, items)?;
    vm.write_bytes(b"\n")?;
    Ok(Value::Nil)
});
/// Writes the prompt, if there is one, and reads a line.
pub(crate) static INPUT_LINE: Native = Native::new("input_line", input_line);

fn print(vm: &mut Vm, items: &mut [Value]) -> Outcome<Value> {
    for item in items {
        match *item {
            Value::Str(ref string) => {
                vm.write_bytes(&bytes::of(string))?;
                vm.spend(string.len())?;
            }
            Value::Int(number) => write_integer(vm, number)?,
            Value::Bool(truth) => write_integer(vm, printing::of_boolean(truth))?,
            Value::Float(number) => vm.write_bytes(printing::double(number).as_bytes())?,
            _ => return Err(mismatch(item)),
        }
    }
    Ok(Value::Nil)
}

fn write_integer(vm: &mut Vm, number: i64) -> Outcome<()> {
    vm.write_bytes(itoa::Buffer::new().format(number).as_bytes())
}

fn input_line(vm: &mut Vm, prompt: &mut [Value]) -> Outcome<Value> {
    print(vm, prompt)?;
    let line = vm
        .read_line()?
        .map_err(|error| fault(FaultKind::Io, error.to_string()))?;
    if line.is_empty() {
        return Err(fault(FaultKind::EndOfFile, "there is no more input"));
    }
    vm.reserve(line.len())?;
    Ok(bytes::line(&line))
}
