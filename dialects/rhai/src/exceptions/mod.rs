//! Rhai's rules for exceptions.
//!
//! Any value may be thrown, and is caught as it is. A fault is caught as a map, which describes the
//! outermost of the [`layers`] that the calls on its way have wrapped it in.

mod help;
mod layers;
mod messages;
mod neutral;
mod rejection;
mod report;

use rethrow_core::exception::{CallDepth, Cause, Exception, FaultKind, Outcome, RuleNotes, Rules};
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use layers::Layers;

pub(crate) use rejection::rejection;

pub(crate) static RULES: Rules = Rules {
    throw: |_, value| Ok(Cause::Thrown(value)),
    caught,
    is_catchable: |fault| fault.kind != FaultKind::Syntax,
    on_rethrow: None,
    throwing_caught_rethrows: false,
    rethrow_keeps_trace: true,
    call_depth: CallDepth::Limit,
    report: report::report,
    report_shows_locals: false,
    help: help::help,
    notes: RuleNotes {
        throwing: "Rhai throws any value, and its handler receives exactly that value.",
        faults: "Rhai catches a runtime error as a map with `error`, `message`, `line` and \
                 `position`; once it has left a function, its kind is `ErrorInFunctionCall`.",
        uncatchable: "Rhai cannot catch a stack overflow, or a syntax error met while running.",
        rethrow: "Rhai's bare `throw` keeps the error and its frames, but moves its outermost \
                  position to the `throw`.",
        report: "Rhai reports an uncaught error with its line and position, then a line for each \
                 call that it left.",
    },
};

fn caught(vm: &mut Vm, exception: &Exception) -> Outcome<Value> {
    if let Cause::Thrown(value) = &exception.cause {
        return Ok(value.clone());
    }
    let layers = Layers::of(vm, exception);
    let description = layers.describe(vm.sources());
    let mut map = vm.new_table();
    map.insert_str("error", description.kind);
    map.insert_str("message", description.message);
    if let Some(position) = layers.position() {
        let position = vm.sources().position(position);
        map.insert_str("line", position.line as i64);
        map.insert_str("position", position.column as i64);
    }
    map.insert_str("source", layers.source);
    for (key, value) in description.extras {
        map.insert_str(key, value);
    }
    Ok(Value::map(map))
}
