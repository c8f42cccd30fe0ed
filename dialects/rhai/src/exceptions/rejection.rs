//! How Rhai reports a script that is rejected before it runs.

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::Sources;

use super::layers::place;

pub(crate) fn rejection(error: &Diagnostic, sources: &Sources) -> Option<String> {
    let place = place(sources, Some(error.span.start));
    Some(format!("Syntax error: {}{place}", error.message))
}
