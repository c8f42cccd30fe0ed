//! The words for each step of an exception, which `run --trace` and `compare` share.

use anstyle::{AnsiColor, Style};
use rethrow_core::diagnostic::{Colour, printable_line};
use rethrow_core::exception::{Event, EventKind, FinallyReason};
use rethrow_core::source::{Position, Sources, Span};
use rethrow_core::tree::Resumption;

use super::console::paint;

const LONGEST_PART: usize = 1000;

/// One line of `run --trace`.
pub fn line(event: &Event, sources: &Sources, colour: Colour) -> String {
    let function = printable_line(&event.function, LONGEST_PART);
    let place = format!("trace: {} in {function}:", place(event.span, sources));
    let number = event.exception.map(|number| format!("#{number} "));
    let phrase = printable_line(&phrase(&event.kind, &event.function), LONGEST_PART);
    format!(
        "{} {}{}\n",
        paint(&place, Style::new().dimmed(), colour),
        number.unwrap_or_default(),
        paint(&phrase, style(&event.kind), colour),
    )
}

/// As `file:line:column`.
pub fn place(span: Span, sources: &Sources) -> String {
    let file = sources.file(span.start);
    let Position { line, column } = file.position(span.start);
    let name = printable_line(&file.name, LONGEST_PART);
    format!("{name}:{line}:{column}")
}

pub fn phrase(kind: &EventKind, function: &str) -> String {
    match kind {
        EventKind::Thrown { value } => format!("thrown {value}"),
        EventKind::Faulted { message, .. } => format!("faulted: {message}"),
        EventKind::FrameLeft => format!("left {function}"),
        EventKind::NotMatched => "handler tried, no match".into(),
        EventKind::Caught { value } => format!("caught {value}"),
        EventKind::FinallyEntered(reason) => format!("finally, on {}", finally_reason(*reason)),
        EventKind::Rethrown => "rethrown".into(),
        EventKind::TurnedToNil => "turned into nil".into(),
        EventKind::Dropped => "dropped: the pattern does not match".into(),
        EventKind::Resumed(Resumption::Same) => "resumed at the same statement".into(),
        EventKind::Resumed(Resumption::Next) => "resumed at the next statement".into(),
        EventKind::Resumed(Resumption::Label(_)) => "resumed at a label".into(),
        EventKind::Uncaught => "uncaught".into(),
    }
}

pub fn finally_reason(reason: FinallyReason) -> &'static str {
    match reason {
        FinallyReason::Completed => "completion",
        FinallyReason::Exception => "exception",
        FinallyReason::Return => "return",
        FinallyReason::Break => "break",
        FinallyReason::Continue => "continue",
        FinallyReason::Goto => "goto",
    }
}

/// Red for what starts an exception on its way, and green for what ends it.
pub fn style(kind: &EventKind) -> Style {
    use EventKind::*;
    match kind {
        Thrown { .. } | Faulted { .. } | Rethrown => AnsiColor::Red.on_default(),
        Uncaught => AnsiColor::Red.on_default().bold(),
        Caught { .. } | TurnedToNil | Dropped | Resumed(_) => AnsiColor::Green.on_default(),
        FrameLeft | NotMatched | FinallyEntered(_) => AnsiColor::Cyan.on_default(),
    }
}
