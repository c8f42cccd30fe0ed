//! Basil's rules: an exception is one string, and a runtime error is in every way like a RAISE.

mod help;
mod rejection;

use std::borrow::Cow;

use rethrow_core::exception::{
    CallDepth, Cause, Exception, Fault, FaultKind, Frame, Outcome, Raise, RuleNotes, Rules,
};
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use crate::library::guests::Guest;

pub(crate) use rejection::{COMPILE, rejection};

pub(crate) static RULES: Rules = Rules {
    throw,
    caught,
    is_catchable: |_| true,
    on_rethrow: None,
    throwing_caught_rethrows: false,
    rethrow_keeps_trace: true,
    call_depth: CallDepth::Limit,
    report,
    report_shows_locals: false,
    help: help::help,
    notes: RuleNotes {
        throwing: "Basil turns whatever is raised into its printed form, so a handler always receives a string.",
        faults: "Basil hands a handler the message of a runtime error, as a string like any other.",
        uncatchable: "Basil lets a handler catch every runtime error; only EXIT and the limits pass it by.",
        rethrow: "Basil's bare RAISE raises the message that its CATCH received, and reports its own line.",
        report: "Basil reports an uncaught exception as one line, with the line number and the message.",
    },
};

pub(crate) use rethrow_core::exception::fault;

/// A runtime error about a value of the wrong type.
pub(crate) fn mismatch(message: impl Into<Cow<'static, str>>, value: &Value) -> Raise {
    let fault = Fault::new(FaultKind::TypeMismatch).with_message(message);
    fault.with_operands([value.clone()]).into()
}

fn throw(vm: &mut Vm, value: Value) -> Outcome<Cause> {
    if value.as_str().is_some() {
        return Ok(Cause::Thrown(value));
    }
    let mut message = String::new();
    match vm.semantics().append_text(vm, &value, &mut message) {
        // Another dialect's value may have no text, but it can always be displayed.
        Err(raise) if !raise.is_halt() => message = vm.semantics().display(&value),
        appended => appended?,
    }
    Ok(Cause::Thrown(message.into()))
}

fn caught(vm: &mut Vm, exception: &Exception) -> Outcome<Value> {
    Ok(match &exception.cause {
        Cause::Thrown(message @ Value::Str(_)) => message.clone(),
        _ => message(vm, exception).as_deref().unwrap_or_default().into(),
    })
}

fn report(vm: &Vm, exception: &Exception) -> Option<String> {
    let message = message(vm, exception)?;
    let backtrace = vm.backtrace(exception);
    let is_in_script = |frame: &&Frame| vm.unit_of(&frame.routine).attachment::<Guest>().is_none();
    Some(
        match backtrace.since_last_rethrow().iter().find(is_in_script) {
            Some(frame) => {
                let line = vm.sources().line(frame.latest_site().statement);
                format!("runtime error at line {line}: {message}")
            }
            None => format!("runtime error: {message}"),
        },
    )
}

fn message<'a>(vm: &Vm, exception: &'a Exception) -> Option<Cow<'a, str>> {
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
