//! Basil's rules: an exception is one string, and a runtime error is in every way like a RAISE.

mod help;
mod rejection;
mod report;

use rethrow_core::exception::{CallDepth, Cause, Exception, Outcome, RuleNotes, Rules};
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use report::message;

pub(crate) use rejection::rejection;

pub(crate) static RULES: Rules = Rules {
    throw,
    caught,
    is_catchable: |_| true,
    on_rethrow: None,
    throwing_caught_rethrows: false,
    rethrow_keeps_trace: true,
    call_depth: CallDepth::Limit,
    report: report::report,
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
