//! Viper's rules: a trap is one of ten kinds and a place, and carries no value or message.
//!
//! The stack of handlers and the three ways to resume are the core's.

mod help;
pub(crate) mod kinds;
mod origin;
mod report;

use rethrow_core::exception::{CallDepth, Cause, Outcome, RuleNotes, Rules, TrapKind};
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

pub(crate) use origin::{ErrorRecord, Origin};

pub(crate) static RULES: Rules = Rules {
    throw,
    caught: |_, exception| Ok(Value::Int(kinds::error_number(kinds::of(exception)))),
    is_catchable: |_| true,
    on_rethrow: None,
    throwing_caught_rethrows: false,
    rethrow_keeps_trace: false,
    call_depth: CallDepth::Limit,
    report: report::report,
    report_shows_locals: false,
    help: help::help,
    notes: RuleNotes {
        throwing: "Viper raises a kind, not a value: 1 to 10 name a kind, and anything else is RuntimeError.",
        faults: "A Viper handler learns only which of the ten kinds a fault is, as the number that ERR() gives.",
        uncatchable: "Viper lets a handler take every trap, but recursion that is too deep ends the run.",
        rethrow: "Viper BASIC passes a trap on by raising its kind anew, so the report names the handler's line.",
        report: "Viper reports an unhandled trap in four lines: kind, function, IL position and source line.",
    },
};

/// For a script of another dialect: what `ERROR` would make of the value.
fn throw(_: &mut Vm, value: Value) -> Outcome<Cause> {
    let kind = match value {
        Value::Int(number) | Value::Long(number) => kinds::of_error_number(number),
        Value::Float(number) if number.fract() == 0.0 => kinds::of_error_number(number as i64),
        _ => TrapKind::RuntimeError,
    };
    Ok(Cause::Fault(kinds::raise(kind)))
}
