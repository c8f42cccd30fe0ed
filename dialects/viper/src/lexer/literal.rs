//! String literals, which BASIC and IL spell alike.

use std::rc::Rc;

use logos::{Lexer, Logos};
use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::Span;
use rethrow_core::syntax::stray_character;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum LexError {
    #[default]
    StrayCharacter,
    UnclosedString,
    /// With its distance from the opening quote.
    UnknownEscape(usize),
}

impl LexError {
    /// `text` is what the lexer stopped at.
    pub fn diagnose(&self, text: &str, span: Span) -> Diagnostic {
        match *self {
            Self::StrayCharacter => stray_character(text.chars().next().unwrap_or_default(), span),
            Self::UnclosedString => Diagnostic::error(span, "this string has no closing quote")
                .with_help(r#"a string ends on its own line, and `\"` is a quote inside it"#),
            Self::UnknownEscape(at) => {
                let escape: String = text[at..].chars().take(2).collect();
                let start = span.start + at as u32;
                let span = Span::new(start, start + escape.len() as u32);
                Diagnostic::error(span, format!("`{escape}` is not a valid escape"))
                    .with_help(r#"the escapes are \\ \" \n \r \t \0 and \x with two hex digits"#)
            }
        }
    }
}

/// Reads on from an opening quote. The result has one character for each byte.
pub(crate) fn string<'s, T: Logos<'s, Source = str>>(
    lexer: &mut Lexer<'s, T>,
) -> Result<Rc<str>, LexError> {
    let rest = lexer.remainder().as_bytes();
    let mut text = String::new();
    let mut error = None;
    let mut at = 0;
    while let Some(&byte) = rest.get(at) {
        if byte == b'"' {
            lexer.bump(at + 1);
            return error.map_or_else(|| Ok(text.into()), Err);
        }
        let (byte, length) = match byte {
            b'\\' => escape(&rest[at + 1..]).unwrap_or_else(|| {
                error.get_or_insert(LexError::UnknownEscape(at + 1));
                (byte, 1)
            }),
            _ => (byte, 1),
        };
        text.push(char::from(byte));
        at += length;
    }
    lexer.bump(rest.len());
    Err(LexError::UnclosedString)
}

/// The byte meant by what follows a backslash, and the length of the whole escape.
fn escape(rest: &[u8]) -> Option<(u8, usize)> {
    let hex = |digit: u8| char::from(digit).to_digit(16).map(|value| value as u8);
    let byte = match *rest {
        [b'x', high, low, ..] => return Some((hex(high)? * 16 + hex(low)?, 4)),
        [byte @ (b'\\' | b'"'), ..] => byte,
        [b'n', ..] => b'\n',
        [b'r', ..] => b'\r',
        [b't', ..] => b'\t',
        [b'0', ..] => 0,
        _ => return None,
    };
    Some((byte, 2))
}
