//! BrightScript's rules for exceptions.
//!
//! A handler receives an associative array. A thrown string and a runtime error travel as they are,
//! and become one only in a handler that reads its variable. Even then, the entries of the
//! backtrace wait until something looks at them.

mod help;
mod messages;
mod object;
mod rejection;
mod report;

use rethrow_core::exception::{CallDepth, FaultKind, RuleNotes, Rules};

pub(crate) use rejection::{Rejection, rejection};

pub(crate) static RULES: Rules = Rules {
    throw: object::throw,
    caught: object::caught,
    is_catchable: |fault| fault.kind != FaultKind::Stop,
    on_rethrow: Some(object::rethrow),
    throwing_caught_rethrows: true,
    rethrow_keeps_trace: true,
    call_depth: CallDepth::Fault,
    report: report::report,
    report_shows_locals: true,
    help: help::help,
    notes: RuleNotes {
        throwing: "BrightScript throws only a string or an associative array, and either is caught as an associative array; anything else is error &h26.",
        faults: "BrightScript hands a handler an associative array with a number, a message and a backtrace.",
        uncatchable: "BrightScript can catch every runtime error, even a stack overflow, but not STOP.",
        rethrow: "BrightScript keeps the first backtrace on a rethrow, sets `rethrown` and adds `rethrow_backtrace`.",
        report: "BrightScript reports an uncaught exception with a crash dump: listing, backtrace and variables.",
    },
};
