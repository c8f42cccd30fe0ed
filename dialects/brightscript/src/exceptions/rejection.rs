//! Compile errors: why a script is rejected before it runs, and how a device says so.

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::{Sources, Span};

use crate::semantics::codes;

#[derive(Clone, Copy)]
pub(crate) enum Rejection {
    Syntax,
    ContinueFor,
    ContinueWhile,
    ExitFor,
    ExitWhile,
    FunctionTwice,
    LabelInTry,
    LabelTwice,
    MissingDefault,
    MissingLabel,
    NestedFunction,
    ReservedWord,
    ReturnWithValue,
    ReturnWithoutValue,
    UnknownType,
    WrongNext,
}

/// The code and the error number of each, in the order of [`Rejection`].
const REJECTIONS: [(&str, u8); 16] = [
    ("syntax", codes::SYNTAX),
    ("continue-outside-for", 0x8D),
    ("continue-outside-while", 0x8E),
    ("exit-outside-for", 0xA5),
    ("exit-outside-while", 0xAF),
    ("duplicate-function", 0xAD),
    ("label-in-try", 0x8F),
    ("duplicate-label", 0xB4),
    ("missing-default", 0xA4),
    ("missing-label", codes::LABEL_NOT_FOUND),
    ("nested-function", 0xB2),
    ("reserved-word", 0x9D),
    ("return-with-value", 0xAA),
    ("return-without-value", 0xA9),
    ("unknown-type", 0xA7),
    ("wrong-next", 0xB6),
];

impl Rejection {
    pub(crate) fn at(self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(span, message).with_code(REJECTIONS[self as usize].0)
    }
}

/// `Syntax Error. (compile error &h02) in main.brs(3)`.
pub(crate) fn rejection(error: &Diagnostic, sources: &Sources) -> Option<String> {
    let known = REJECTIONS.iter().find(|(code, _)| error.code == Some(code));
    let number = known.map_or(codes::SYNTAX, |(_, number)| *number);
    let message = codes::message(number.into());
    let file = sources.file(error.span.start);
    let line = file.line(error.span.start);
    Some(format!(
        "{message} (compile error &h{number:02x}) in {}({line})",
        file.name
    ))
}
