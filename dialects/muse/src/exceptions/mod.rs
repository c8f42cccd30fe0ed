//! Muse's rules: any value is thrown as it is, and a fault is a plain symbol.

mod help;

use std::ptr;

use rethrow_core::exception::{
    CallDepth, Cause, Exception, Fault, FaultKind, Outcome, RuleNotes, Rules,
};
use rethrow_core::source::Position;
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use crate::LANGUAGE;
use crate::library::faults::Spelling;

/// A report of more calls than this shows only those at each end.
const MOST_CALLS: usize = 1000;
const KEPT_CALLS: usize = 10;

pub(crate) static RULES: Rules = Rules {
    throw: |_, value| Ok(Cause::Thrown(value)),
    caught,
    is_catchable: |_| true,
    on_rethrow: None,
    throwing_caught_rethrows: true,
    rethrow_keeps_trace: false,
    call_depth: CallDepth::Fault,
    report,
    report_shows_locals: false,
    help: help::advise,
    notes: RuleNotes {
        throwing: "Muse throws any value unchanged, and a handler receives that very value.",
        faults: "Muse turns a runtime fault into a plain symbol, such as `:divided_by_zero`, with no message.",
        uncatchable: "Muse lets a script catch every fault, runaway recursion included.",
        rethrow: "Muse has no rethrow: throwing a caught value again starts a new trace.",
        report: "Muse reports the uncaught value, then the position of each active call, outermost first.",
    },
};

fn caught(vm: &mut Vm, exception: &Exception) -> Outcome<Value> {
    Ok(match value_of(exception).unwrap_or_default() {
        // No other dialect has symbols. In Muse, too, one equals the string of its name.
        Value::Symbol(name) if !ptr::eq(vm.image().language, &LANGUAGE) => Value::Str(name),
        value => value,
    })
}

fn value_of(exception: &Exception) -> Option<Value> {
    match &exception.cause {
        Cause::Thrown(value) => Some(value.clone()),
        Cause::Fault(fault) => Some(fault_value(fault)),
        Cause::Halt(_) => None,
    }
}

/// All that [`fault_value`] gives, with each [`Spelling`] of the library.
pub(crate) const FAULT_SYMBOLS: &[&str] = &[
    "args",
    "divided_by_zero",
    "expected_integer",
    "expected_string",
    "expected_symbol",
    "forbidden",
    "immutable",
    "mismatch",
    "nil",
    "not_invokable",
    "out_of_bounds",
    "out_of_memory",
    "overflow",
    "undefined",
    "unsupported",
];

fn fault_value(fault: &Fault) -> Value {
    use FaultKind::*;
    if let Some(Spelling(symbol)) = fault.detail() {
        return Value::symbol(symbol);
    }
    Value::symbol(match fault.kind {
        DivideByZero => "divided_by_zero",
        NilAccess => "nil",
        TypeMismatch | InvalidCast | Domain | NotIterable | InvalidOperation | BadThrow => {
            "unsupported"
        }
        UndefinedName | UndefinedFunction | UndefinedMember | UndefinedModule | Uninitialized
        | UnboundReceiver | NotIndexable => "undefined",
        ReadOnly | ReadOnlyReceiver => "immutable",
        Forbidden | DataRace => "forbidden",
        Arity => "args",
        NotCallable => "not_invokable",
        Bounds | MissingKey => "out_of_bounds",
        NoMatch => "mismatch",
        Overflow | CallDepth | SubroutineDepth => "overflow",
        // Muse has no symbol for these, so they are thrown as their message, as a bad regex is.
        Syntax | Stop | FileNotFound | EndOfFile | Io | Host | Other => {
            return fault.describe().into();
        }
    })
}

fn report(vm: &Vm, exception: &Exception) -> Option<String> {
    let shown = match value_of(exception)? {
        Value::Nil => "nil".to_owned(),
        Value::Symbol(name) => name.to_string(),
        other => vm.semantics().display(&other),
    };
    let backtrace = vm.backtrace(exception);
    let calls = backtrace.since_last_rethrow();
    let folded = match calls.len() {
        count if count > MOST_CALLS => KEPT_CALLS..count - KEPT_CALLS,
        _ => 0..0,
    };
    let mut lines = vec![format!("uncaught exception: {shown}")];
    for (index, call) in calls.iter().rev().enumerate() {
        if !folded.contains(&index) {
            let start = call.latest_site().span.start;
            let file = vm.sources().file(start);
            let Position { line, column } = file.position(start);
            lines.push(format!("in {}:{line}:{column}", file.name));
        } else if index == folded.start {
            lines.push(format!("... {} more calls", folded.len()));
        }
    }
    Some(lines.join("\n"))
}
