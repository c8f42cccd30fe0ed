//! The values of literals.

use rethrow_core::tree::Type;

use super::scope::designated_type;
use crate::semantics::Number;

/// A mantissa with this many digits makes a Double.
const DOUBLE_DIGITS: usize = 10;

/// `written` is as the lexer accepts it.
pub(super) fn number(written: &str) -> Number {
    let designated = designated_type(written);
    let text = written[..written.len() - usize::from(designated.is_some())].to_ascii_lowercase();
    if let Some(digits) = text.strip_prefix("&h") {
        let digits = digits.chars().filter_map(|digit| digit.to_digit(16));
        let bits = digits.fold(0, |bits, digit| bits << 4 | i64::from(digit));
        return Number::Long(bits).to(designated.unwrap_or(Type::Integer));
    }
    let ty = designated.unwrap_or_else(|| implied_type(&text));
    let text = text.replace('d', "e");
    match ty {
        Type::Long if let Ok(whole) = text.parse() => Number::Long(whole),
        Type::Single => Number::Float(text.parse().unwrap_or_default()),
        _ => Number::Double(text.parse().unwrap_or_default()).to(ty),
    }
}

fn implied_type(text: &str) -> Type {
    let mantissa = text.bytes().take_while(|byte| !byte.is_ascii_alphabetic());
    if text.contains('d') || mantissa.filter(u8::is_ascii_digit).count() >= DOUBLE_DIGITS {
        Type::Float
    } else if text.contains(['.', 'e']) {
        Type::Single
    } else {
        Type::Integer
    }
}

/// The text that a string literal stands for.
pub(super) fn unquote(literal: &str) -> String {
    literal[1..literal.len() - 1].replace("\"\"", "\"")
}
