//! How BASIC raises a trap, asks about one, and ends.

use rethrow_core::exception::{FaultKind, Outcome, Raise, fault};
use rethrow_core::native::Native;
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::arguments::Arguments;
use crate::exceptions::{Origin, kinds};

pub(crate) static ERR: Native = Native::new("err", number);
pub(crate) static ERR_NAME: Native = Native::new("err_name", name);
pub(crate) static ERL: Native = Native::new("erl", line);
pub(crate) static ERROR: Native = Native::new("error", raise);
pub(crate) static STRAY_RETURN: Native = Native::new("stray_return", |_, _| {
    let message = "there is no `GOSUB` to return from";
    Err(fault(FaultKind::InvalidOperation, message))
});
pub(crate) static END: Native = Native::new("end", |_, _| Err(Raise::exit(0, Value::Nil)));

fn number(vm: &mut Vm, _: &mut [Value]) -> Outcome<Value> {
    let kind = vm.pending_trap().map(kinds::of);
    Ok(kind.map_or(0, kinds::error_number).into())
}

fn name(vm: &mut Vm, _: &mut [Value]) -> Outcome<Value> {
    let kind = vm.pending_trap().map(kinds::of);
    Ok(kind.map_or("", kinds::name).into())
}

fn line(vm: &mut Vm, _: &mut [Value]) -> Outcome<Value> {
    let line = vm
        .pending_trap()
        .and_then(|trap| Origin::of(vm, trap)?.line);
    Ok(line.unwrap_or(0).into())
}

fn raise(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    Err(kinds::raise(kinds::of_error_number(arguments.integer(0)?)).into())
}
