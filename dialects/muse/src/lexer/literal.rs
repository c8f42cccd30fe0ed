//! Reads the values of numbers, strings and regexes.

use std::borrow::Cow;
use std::ops::Range;

use crate::ast::{Literal, RegexLiteral};

/// A mistake in a literal, and the bytes of its text that are to blame.
pub(super) struct Flaw {
    pub range: Range<usize>,
    pub message: &'static str,
}

pub(super) fn number(text: &str) -> Result<Literal<'static>, String> {
    let digits = if text.contains('_') {
        Cow::Owned(text.replace('_', ""))
    } else {
        Cow::Borrowed(text)
    };
    if digits.contains('.') {
        let float = digits.parse().map_err(|_| "this is not a number")?;
        return Ok(Literal::Float(float));
    }
    let (leading, rest) = digits.split_at(digits.find(char::is_alphabetic).unwrap_or(digits.len()));
    let unsigned = rest.starts_with('u');
    let (radix, digits) = match rest[usize::from(unsigned)..].split_at_checked(1) {
        None => return decimal(leading, unsigned),
        Some(("x", digits)) => (16, digits),
        Some(("o", digits)) => (8, digits),
        Some(("b", digits)) => (2, digits),
        Some((_, digits)) => match leading.parse() {
            Ok(radix @ 2..=36) => (radix, digits),
            _ => return Err("a radix must be from 2 to 36".to_owned()),
        },
    };
    if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
        return Err(format!("this is not a number in base {radix}"));
    }
    match u64::from_str_radix(digits, radix) {
        Ok(bits) if unsigned => Ok(Literal::Uint(bits)),
        Ok(bits) => Ok(Literal::Int(bits.cast_signed())),
        Err(_) => Err("this number does not fit in 64 bits".to_owned()),
    }
}

fn decimal(digits: &str, unsigned: bool) -> Result<Literal<'static>, String> {
    let too_large = |limit: u64| format!("this number is too large: the limit is {limit}");
    if unsigned {
        let parsed = digits.parse().map(Literal::Uint);
        parsed.map_err(|_| too_large(u64::MAX))
    } else {
        let parsed = digits.parse().map(Literal::Int);
        parsed.map_err(|_| too_large(i64::MAX.cast_unsigned()))
    }
}

/// How a string was opened, which decides how it is read.
#[derive(Clone, Copy)]
pub(super) struct Quote {
    is_raw: bool,
    is_format: bool,
    hashes: usize,
}

/// What ended a stretch of a string's text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stop {
    Quote,
    /// The `$` of `${`.
    Hole,
    EndOfFile,
}

pub(super) struct Stretch<'s> {
    pub text: Cow<'s, str>,
    /// The bytes read, with the closing quote or the `$`.
    pub length: usize,
    pub stop: Stop,
    pub flaw: Option<Flaw>,
}

impl Quote {
    pub(super) fn new(opening: &str) -> Self {
        Self {
            is_raw: opening.contains('r'),
            is_format: opening.starts_with('f'),
            hashes: opening.matches('#').count(),
        }
    }

    /// Reads from inside the string to its end or its next hole.
    pub(super) fn read(self, source: &str) -> Stretch<'_> {
        let mut decoded = String::new();
        let mut flaw = None;
        let (mut copied, mut at) = (0, 0);
        let (stop, closing) = loop {
            let Some(skipped) = source[at..].find(['"', '\\', '$']) else {
                at = source.len();
                break (Stop::EndOfFile, 0);
            };
            at += skipped;
            let (meaning, length) = match &source.as_bytes()[at..] {
                [b'"', after @ ..] if self.is_closed_by(after) => {
                    break (Stop::Quote, 1 + self.hashes);
                }
                [b'$', b'{', ..] if self.is_format => break (Stop::Hole, 1),
                [b'$', b'$', ..] if self.is_format && self.is_raw => (Ok('$'), 2),
                [b'\\', b'$', ..] if self.is_format && !self.is_raw => (Ok('$'), 2),
                [b'\\', ..] if !self.is_raw => escape(&source[at..]),
                _ => {
                    at += 1;
                    continue;
                }
            };
            decoded.push_str(&source[copied..at]);
            let range = at..at + length;
            match meaning {
                Ok(character) => decoded.push(character),
                Err(message) => flaw = flaw.or(Some(Flaw { range, message })),
            }
            at += length;
            copied = at;
        };
        let text = match copied {
            0 => Cow::Borrowed(&source[..at]),
            _ => Cow::Owned(decoded + &source[copied..at]),
        };
        Stretch {
            text,
            length: at + closing,
            stop,
            flaw,
        }
    }

    fn is_closed_by(self, after_quote: &[u8]) -> bool {
        let hashes = after_quote.iter().take(self.hashes);
        hashes.take_while(|&&byte| byte == b'#').count() == self.hashes
    }
}

/// The meaning and the length of the escape that `source` starts with.
fn escape(source: &str) -> (Result<char, &'static str>, usize) {
    const BAD_BYTE: &str = "`\\x` takes two hexadecimal digits, up to 7F";
    const BAD_CODE: &str = "`\\u` takes a character's code in braces, such as `\\u{e9}`";
    const UNKNOWN: &str = r#"unknown escape: strings know \" \\ \n \r \t \0 \xHH and \u{H}"#;

    let character = match source[1..].chars().next() {
        Some(same @ ('"' | '\\')) => same,
        Some('n') => '\n',
        Some('r') => '\r',
        Some('t') => '\t',
        Some('0') => '\0',
        Some('x') => {
            let ascii = source.get(2..4).and_then(coded).filter(char::is_ascii);
            return ascii.map_or((Err(BAD_BYTE), 2), |ascii| (Ok(ascii), 4));
        }
        Some('u') => {
            let braced = braced_code(&source[2..]);
            return braced.map_or((Err(BAD_CODE), 2), |(it, length)| (Ok(it), 2 + length));
        }
        other => return (Err(UNKNOWN), 1 + other.map_or(0, char::len_utf8)),
    };
    (Ok(character), 2)
}

fn braced_code(source: &str) -> Option<(char, usize)> {
    const MOST_DIGITS: usize = 6;
    let inner = source.strip_prefix('{')?;
    let digits = inner
        .bytes()
        .take(MOST_DIGITS + 1)
        .position(|byte| byte == b'}')?;
    Some((coded(&inner[..digits])?, digits + 2))
}

fn coded(hex: &str) -> Option<char> {
    let code = u32::from_str_radix(hex, 16).ok()?;
    char::from_u32(code).filter(|_| !hex.starts_with('+'))
}

/// Reads a regex from after its backslash. Gives the bytes read, and `None` if it never closes.
pub(super) fn regex(source: &str, is_spaced: bool) -> (Option<RegexLiteral<'_>>, usize) {
    let mut pattern = String::new();
    let mut is_escaped = false;
    for (at, character) in source.char_indices() {
        match character {
            '\n' if !is_spaced => return (None, at),
            '/' if is_escaped => _ = pattern.pop(),
            '/' => {
                let after = &source[at + 1..];
                let rest = after.trim_start_matches(['i', 'm', 's', 'u']);
                let flags = &after[..after.len() - rest.len()];
                let literal = RegexLiteral {
                    pattern,
                    flags,
                    is_spaced,
                };
                return (Some(literal), source.len() - rest.len());
            }
            _ => {}
        }
        is_escaped = character == '\\' && !is_escaped;
        pattern.push(character);
    }
    (None, source.len())
}
