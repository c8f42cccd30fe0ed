//! What the lowering calls for the parts of the language that the shared tree has no node for.

use rethrow_core::exception::{FaultKind, Outcome, fault};
use rethrow_core::native::Native;
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use crate::semantics::classes::Instance;
use crate::semantics::printing::text;

/// Takes what [`Instance::new`] does.
pub(crate) static INSTANCE: Native = Native::new("instance", instance);

// Mistakes that the lowering can see, but that Basil raises only when they are reached.
pub(crate) static RETURN_WITHOUT_GOSUB: Native =
    Native::new("return_without_gosub", return_without_gosub);
/// Takes the message, then the arguments of the call.
pub(crate) static WRONG_ARGUMENT_COUNT: Native =
    Native::new("wrong_argument_count", wrong_argument_count);
/// Takes the type's name, then the arguments for its constructor.
pub(crate) static UNKNOWN_TYPE: Native = Native::new("unknown_type", unknown_type);

fn return_without_gosub(_: &mut Vm, _: &mut [Value]) -> Outcome<Value> {
    Err(fault(FaultKind::InvalidOperation, "RETURN without GOSUB"))
}

fn wrong_argument_count(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let message = text(vm, &arguments[0])?.to_string();
    Err(fault(FaultKind::Arity, message))
}

fn unknown_type(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let name = text(vm, &arguments[0])?;
    let message = format!("Type '{name}' not available; rebuild with appropriate Cargo features.");
    Err(fault(FaultKind::UndefinedModule, message))
}

fn instance(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let (members, variables) = (arguments[0].take(), arguments[1].take());
    Ok(Value::object(Instance::new(members, variables)))
}
