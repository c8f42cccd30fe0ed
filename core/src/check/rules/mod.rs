//! The rules. Each has a file.

mod bare_throw;
mod discarding_finally;
mod endless_resume;
mod invalid_throw;
mod lost_backtrace;
mod swallowed_exception;
mod unknown_function;
mod unreachable_catch;
mod unreachable_code;

use super::subject::Subject;
use crate::diagnostic::Diagnostic;

/// A lowering that meets such a call itself warns under the same name.
pub const UNKNOWN_FUNCTION: &str = "unknown-function";

pub struct Rule {
    /// What a warning shows and a comment allows. It never changes.
    pub name: &'static str,
    /// What it warns of, in a few words.
    pub summary: &'static str,
    /// What to do about a warning that has no better advice of its own.
    pub help: &'static str,
    pub(super) find: fn(&Subject) -> Vec<Diagnostic>,
}

pub static RULES: [Rule; 9] = [
    Rule {
        name: "invalid-throw",
        summary: "a throw of a value that is sure to be refused",
        help: "throw a value that the dialect accepts, or a handler receives another error",
        find: invalid_throw::find,
    },
    Rule {
        name: "unreachable-catch",
        summary: "a handler that can never run",
        help: "remove this handler, or change what it catches",
        find: unreachable_catch::find,
    },
    Rule {
        name: "unreachable-code",
        summary: "code after a throw",
        help: "remove this code, or move it before the throw",
        find: unreachable_code::find,
    },
    Rule {
        name: "swallowed-exception",
        summary: "an empty handler that takes everything",
        help: "handle the exception, report it, or let it pass",
        find: swallowed_exception::find,
    },
    Rule {
        name: "discarding-finally",
        summary: "a FINALLY that drops a pending exception",
        help: "let the FINALLY run to its end, and do this after the TRY",
        find: discarding_finally::find,
    },
    Rule {
        name: "lost-backtrace",
        summary: "a rethrow that loses the backtrace",
        help: "pass on the exception that was caught, not a new one",
        find: lost_backtrace::find,
    },
    Rule {
        name: "bare-throw",
        summary: "a `throw` with no value that is no rethrow",
        help: "name the value to throw",
        find: bare_throw::find,
    },
    Rule {
        name: "endless-resume",
        summary: "a RESUME that must loop",
        help: "mend the cause before resuming, count the attempts, or resume at the next statement",
        find: endless_resume::find,
    },
    Rule {
        name: UNKNOWN_FUNCTION,
        summary: "a call of a function that exists nowhere",
        help: "define the function, or check the spelling of its name",
        find: unknown_function::find,
    },
];
