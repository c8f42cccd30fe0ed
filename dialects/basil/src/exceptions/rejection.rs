//! How Basil reports a script that is rejected before it runs.

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::Sources;

/// The code of an error that Basil reports as a `compile error`, not a `parse error`.
pub(crate) const COMPILE: &str = "compile";

pub(crate) fn rejection(error: &Diagnostic, _: &Sources) -> Option<String> {
    let phase = match error.code {
        Some(COMPILE) => "compile",
        _ => "parse",
    };
    Some(format!("{phase} error: {}", error.message))
}
