//! The script's arguments, and its end.

use rethrow_core::exception::Raise;
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::overloads::{Answer, UNFIT};

pub(super) fn exit(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    match arguments {
        [] => Err(Raise::exit(0, Value::Nil).into()),
        [value] => Err(Raise::exit(0, value.take()).into()),
        _ => UNFIT,
    }
}

pub(super) fn script_args(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    if arguments.is_empty() {
        Ok(Value::list(vm.argument_values()))
    } else {
        UNFIT
    }
}
