//! The clock, and the script's own arguments, which count from 0.

use rethrow_core::exception::{FaultKind, fault};
use rethrow_core::native::Native;
use rethrow_core::value::Value;

use super::arguments::Arguments;
use crate::semantics::bytes;

pub(crate) static TIMER: Native = Native::new("timer", |vm, _| {
    Ok(Value::Int(vm.host().clock().uptime().as_millis() as i64))
});
pub(crate) static ARGC: Native =
    Native::new("argc", |vm, _| Ok(Value::Int(vm.arguments().len() as i64)));
pub(crate) static ARG: Native = Native::new("arg", |vm, arguments| {
    let index = usize::try_from(arguments.integer(0)?).ok();
    let argument = index.and_then(|index| vm.arguments().get(index));
    let argument = argument.ok_or_else(|| fault(FaultKind::Bounds, "there is no such argument"))?;
    Ok(string(argument))
});
pub(crate) static COMMAND: Native =
    Native::new("command", |vm, _| Ok(string(&vm.arguments().join(" "))));

fn string(text: &str) -> Value {
    Value::from(&*bytes::to_string(text.as_bytes()))
}
