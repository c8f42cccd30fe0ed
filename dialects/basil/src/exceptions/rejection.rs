//! How Basil reports a script that is rejected before it runs.

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::Sources;

use crate::lower::COMPILE;

pub(crate) fn rejection(error: &Diagnostic, _: &Sources) -> Option<String> {
    let phase = match error.code {
        Some(COMPILE) => "compile",
        _ => "parse",
    };
    Some(format!("{phase} error: {}", error.message))
}
