//! Output, input, waiting and leaving.

use std::time::Duration;

use rethrow_core::exception::{FaultKind, Halt, Outcome, Raise, fault};
use rethrow_core::native::Native;
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::Builtin;
use crate::semantics::{integer, printing};

pub(crate) static PRINT: Native = Native::new("print", |vm, operands| print(vm, operands, ""));
pub(crate) static PRINTLN: Native =
    Native::new("println", |vm, operands| print(vm, operands, "\n"));
pub(crate) static EXIT: Native = Native::new("exit", exit);

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::new("INPUT$", 0..=1, "input", input),
    Builtin::new("SLEEP", 1..=1, "sleep", sleep),
];

/// Room for most lines.
const LINE_BYTES: usize = 120;

fn print(vm: &mut Vm, operands: &[Value], ending: &str) -> Outcome<Value> {
    let mut line = String::with_capacity(LINE_BYTES);
    for (position, operand) in operands.iter().enumerate() {
        if position > 0 {
            line.push('\t');
        }
        printing::append(vm, operand, &mut line)?;
    }
    line.push_str(ending);
    vm.spend(line.len())?;
    vm.write_bytes(line.as_bytes())?;
    Ok(Value::Nil)
}

fn input(vm: &mut Vm, prompt: &mut [Value]) -> Outcome<Value> {
    print(vm, prompt, "")?;
    vm.host()
        .flush()
        .map_err(|error| Halt::Output(error.into()))?;
    let line = vm.read_line()?;
    let line = line.map_err(|error| fault(FaultKind::of_io(&error), format!("INPUT$: {error}")))?;
    Ok(String::from_utf8_lossy(&line)
        .trim_end_matches(['\r', '\n'])
        .into())
}

fn sleep(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let milliseconds = u64::try_from(integer(&arguments[0])?).unwrap_or(0);
    vm.sleep(Duration::from_millis(milliseconds))?;
    Ok(Value::Int(0))
}

fn exit(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    Err(Raise::exit(integer(&arguments[0])? as i32, Value::Nil))
}
