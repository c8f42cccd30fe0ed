//! The crash dump, as a device writes it for an uncaught exception.

use std::rc::Rc;

use rethrow_core::exception::{Exception, Frame, Trace};
use rethrow_core::source::Sources;
use rethrow_core::value::{Str, Value};
use rethrow_core::vm::Vm;

use super::object::{latest_place, number_and_message, prototype};
use crate::library::GlobalAa;
use crate::semantics::{Class, Items, Number, type_name, unboxed};

/// How much of a long function is listed around the failing line.
const LINES_BEFORE: usize = 8;
const LINES_AFTER: usize = 4;
/// How many frames are shown at each end of a very deep backtrace.
const FRAMES_AT_EACH_END: usize = 25;
const LONGEST_VALUE: usize = 80;
const LONGEST_LINE: usize = 240;

pub(super) fn report(vm: &Vm, exception: &Exception) -> Option<String> {
    if exception.is_halt() {
        return None;
    }
    let (number, message) = number_and_message(vm, exception);
    let headline = format!("{message} (runtime error &h{:02x})", number as u32);
    let backtrace = vm.backtrace(exception);
    let frames = backtrace.since_last_rethrow();
    let Some(innermost) = frames.first() else {
        return Some(headline);
    };
    let mut lines = vec!["Current Function:".to_owned()];
    lines.extend(listing(innermost, vm.sources()));
    lines.push(format!("{headline} in {}", place(innermost, vm.sources())));
    lines.push("Backtrace:".to_owned());
    lines.extend(backtrace_lines(frames, vm.sources()));
    lines.push("Local Variables:".to_owned());
    lines.extend(variables(vm, innermost, &exception.trace.locals));
    Some(lines.join("\n"))
}

fn place(frame: &Frame, sources: &Sources) -> String {
    let offset = latest_place(frame);
    format!("{}({})", sources.file(offset).name, sources.line(offset))
}

fn listing(frame: &Frame, sources: &Sources) -> Vec<String> {
    let (offset, function) = (latest_place(frame), frame.routine.span);
    let file = sources.file(offset);
    let failing = file.line(offset);
    let first = file
        .line(function.start)
        .max(failing.saturating_sub(LINES_BEFORE));
    let last = file
        .line(function.end.saturating_sub(1))
        .min(failing + LINES_AFTER);
    (first.min(failing)..=last.max(failing))
        .filter_map(|line| {
            let mark = if line == failing { '*' } else { ' ' };
            Some(format!(
                "{line:03}:{mark} {}",
                shortened(file.line_text(line)?, LONGEST_LINE)
            ))
        })
        .collect()
}

fn backtrace_lines(frames: &[Frame], sources: &Sources) -> Vec<String> {
    let folded = FRAMES_AT_EACH_END..frames.len().saturating_sub(FRAMES_AT_EACH_END);
    let mut lines = Vec::new();
    for (depth, frame) in frames.iter().enumerate() {
        if !folded.contains(&depth) {
            lines.push(format!(
                "#{:<2} Function {}",
                frames.len() - 1 - depth,
                prototype(frame)
            ));
            lines.push(format!("   file/line: {}", place(frame, sources)));
        } else if depth == folded.start {
            lines.push(format!("... {} more frames ...", folded.len()));
        }
    }
    lines
}

fn variables(vm: &Vm, frame: &Frame, locals: &[(Str, Value)]) -> Vec<String> {
    let is_m = |name: &Str| name.eq_ignore_ascii_case("m") || name.as_str() == Trace::RECEIVER;
    let own_m = locals
        .iter()
        .find(|(name, value)| is_m(name) && !value.is_unset());
    let m = own_m
        .map(|(_, value)| value)
        .or_else(|| GlobalAa::of(vm, &frame.routine));
    let empty = Value::map(vm.new_table());
    let m = m.unwrap_or(&empty);
    let flags = if matches!(m, Value::Map(_)) {
        "&h0010 "
    } else {
        ""
    };
    let mut lines = vec![
        variable_line("global", "&h0020 Interface:ifGlobal"),
        variable_line("m", &format!("{flags}{}", describe(vm, m))),
    ];
    let others = locals.iter().filter(|(name, _)| !is_m(name));
    lines.extend(others.map(|(name, value)| variable_line(name, &describe(vm, value))));
    lines
}

fn variable_line(name: &str, description: &str) -> String {
    format!("{:<16} {description}", name.to_ascii_lowercase())
}

fn describe(vm: &Vm, value: &Value) -> String {
    let ty = type_name(value);
    if let Some(items) = Items::of(value) {
        return format!(
            "{ty} refcnt={} count:{}",
            holders(items.list),
            items.list.len()
        );
    }
    match &*unboxed(value) {
        Value::Map(map) => format!("{ty} refcnt={} count:{}", holders(map), map.len()),
        Value::Int(_) if let Some(Number::Integer(whole)) = Number::of(value) => {
            format!("{ty} val:{whole} (&h{whole:X})")
        }
        Value::Int(whole) | Value::Long(whole) => format!("{ty} val:{whole} (&h{whole:X})"),
        Value::Str(text) => format!("{ty} val:\"{}\"", shortened(text, LONGEST_VALUE)),
        Value::Bool(_) | Value::Single(_) | Value::Float(_) | Value::Function(_) => {
            format!("{ty} val:{}", vm.semantics().display(value))
        }
        Value::Unset => ty.to_owned(),
        _ if Class::of(value).is_some() => ty.to_owned(),
        _ => vm.semantics().type_name(value),
    }
}

/// Not counting the copy that was saved for this report.
fn holders<T>(container: &Rc<T>) -> usize {
    Rc::strong_count(container).saturating_sub(1).max(1)
}

/// The start of the first line.
fn shortened(text: &str, longest: usize) -> String {
    let line = text.lines().next().unwrap_or_default();
    let kept = &line[..line.floor_char_boundary(longest)];
    let rest = if kept.len() < text.len() { "..." } else { "" };
    format!("{kept}{rest}")
}
