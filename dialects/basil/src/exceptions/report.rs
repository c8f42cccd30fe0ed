//! The message of an exception, and the report of one that is uncaught.

use std::borrow::Cow;

use rethrow_core::exception::{Cause, Exception, Fault, FaultKind, Frame};
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use crate::library::eval::Guest;

pub(super) fn report(vm: &Vm, exception: &Exception) -> Option<String> {
    let message = message(vm, exception)?;
    let backtrace = vm.backtrace(exception);
    let is_in_script = |frame: &&Frame| vm.unit_of(&frame.routine).attachment::<Guest>().is_none();
    let Some(frame) = backtrace.since_last_rethrow().iter().find(is_in_script) else {
        return Some(format!("runtime error: {message}"));
    };
    let line = vm.sources().line(frame.latest_site().statement);
    Some(format!("runtime error at line {line}: {message}"))
}

pub(crate) fn message<'a>(vm: &Vm, exception: &'a Exception) -> Option<Cow<'a, str>> {
    match &exception.cause {
        Cause::Thrown(Value::Str(message)) => Some(message.as_str().into()),
        Cause::Thrown(value) => Some(vm.semantics().display(value).into()),
        Cause::Fault(fault) => Some(fault_message(fault)),
        Cause::Halt(_) => None,
    }
}

/// The machine's own faults come without words.
fn fault_message(fault: &Fault) -> Cow<'_, str> {
    match (&fault.message, fault.kind, fault.operands.as_slice()) {
        (None, FaultKind::Arity, [_, Value::Int(wanted), Value::Int(given)]) => {
            format!("arity mismatch: expected {wanted}, got {given}").into()
        }
        (None, FaultKind::SubroutineDepth, [Value::Int(limit)]) => {
            format!("GOSUB stack overflow (depth limit {limit})").into()
        }
        _ => fault.describe().into(),
    }
}
