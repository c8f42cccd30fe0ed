//! Number literals.

use super::Token;
use super::words::continues_name;

/// Reads the number, with or without a minus sign, at the start of `text`: its length, and its
/// token unless it is malformed.
pub(super) fn scan(text: &str) -> (usize, Option<Token<'static>>) {
    let sign = usize::from(text.starts_with('-'));
    let radix = match text.as_bytes()[sign..] {
        [b'0', b'x' | b'X', ..] => 16,
        [b'0', b'o' | b'O', ..] => 8,
        [b'0', b'b' | b'B', ..] => 2,
        _ => {
            let end = decimal_end(text, sign);
            return (end, decimal(&text[..end]));
        }
    };
    let end = skip(text, sign + 2, continues_name);
    let bits = u64::from_str_radix(&text[sign + 2..end].replace('_', ""), radix).ok();
    let signed = bits.map(|bits| match sign {
        0 => bits.cast_signed(),
        _ => bits.cast_signed().wrapping_neg(),
    });
    (end, signed.map(Token::Integer))
}

fn decimal_end(text: &str, start: usize) -> usize {
    let is_digit = |character: char| character.is_ascii_digit() || character == '_';
    let mut end = skip(text, start, is_digit);
    match text.as_bytes()[end..] {
        // A method call or a range.
        [b'.', b'.' | b'_' | b'a'..=b'z' | b'A'..=b'Z', ..] => return end,
        [b'.', ..] => end = skip(text, end + 1, is_digit),
        _ => {}
    }
    match text.as_bytes()[end..] {
        [b'e' | b'E', b'0'..=b'9', ..] => skip(text, end + 1, is_digit),
        [b'e' | b'E', b'+' | b'-', ..] => skip(text, end + 2, is_digit),
        _ => end,
    }
}

fn decimal(text: &str) -> Option<Token<'static>> {
    if text.contains('_') {
        return decimal(&text.replace('_', ""));
    }
    let integer = text.parse().map(Token::Integer);
    integer.or_else(|_| text.parse().map(Token::Float)).ok()
}

fn skip(text: &str, start: usize, belongs: impl Fn(char) -> bool) -> usize {
    text.len() - text[start..].trim_start_matches(belongs).len()
}
