//! The report of an uncaught exception.

use rethrow_core::exception::Exception;
use rethrow_core::source::Position;
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::symbols::value_of;

/// A report of more calls than this shows only those at each end.
const MOST_CALLS: usize = 1000;

const KEPT_CALLS: usize = 10;

pub(super) fn report(vm: &Vm, exception: &Exception) -> Option<String> {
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
