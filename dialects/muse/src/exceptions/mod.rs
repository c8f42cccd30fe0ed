//! Muse's rules: any value is thrown as it is, and a fault is a plain symbol.

mod help;
mod report;
mod symbols;

use rethrow_core::exception::{CallDepth, Cause, RuleNotes, Rules};

use symbols::caught;

pub(crate) use symbols::FAULT_SYMBOLS;

pub(crate) static RULES: Rules = Rules {
    throw: |_, value| Ok(Cause::Thrown(value)),
    caught,
    is_catchable: |_| true,
    on_rethrow: None,
    throwing_caught_rethrows: true,
    rethrow_keeps_trace: false,
    call_depth: CallDepth::Fault,
    report: report::report,
    report_shows_locals: false,
    help: help::help,
    notes: RuleNotes {
        throwing: "Muse throws any value unchanged, and a handler receives that very value.",
        faults: "Muse turns a runtime fault into a plain symbol, such as `:divided_by_zero`, with no message.",
        uncatchable: "Muse lets a script catch every fault, runaway recursion included.",
        rethrow: "Muse has no rethrow: throwing a caught value again starts a new trace.",
        report: "Muse reports the uncaught value, then the position of each active call, outermost first.",
    },
};
