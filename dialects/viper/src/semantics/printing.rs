//! Values as `PRINT` writes them.

use std::borrow::Cow;

use rethrow_core::exception::Outcome;
use rethrow_core::text;
use rethrow_core::value::{Str, Value};

use super::mismatch;

const SIGNIFICANT_DIGITS: usize = 15;

pub(crate) fn of_boolean(truth: bool) -> i64 {
    -i64::from(truth)
}

pub(crate) fn double(number: f64) -> Cow<'static, str> {
    match number {
        f64::INFINITY => "Inf".into(),
        f64::NEG_INFINITY => "-Inf".into(),
        _ if number.is_nan() => "NaN".into(),
        _ => text::general(number, SIGNIFICANT_DIGITS).into(),
    }
}

/// Appends a value as `PRINT` writes it.
pub(crate) fn append(value: &Value, text: &mut String) -> Outcome<()> {
    match value {
        Value::Str(string) => text.push_str(string),
        Value::Int(number) => text.push_str(itoa::Buffer::new().format(*number)),
        Value::Bool(truth) => text.push_str(itoa::Buffer::new().format(of_boolean(*truth))),
        Value::Float(number) => text.push_str(&double(*number)),
        _ => return Err(mismatch(value)),
    }
    Ok(())
}

#[inline]
pub(crate) fn text(value: &Value) -> Outcome<Str> {
    match value {
        Value::Str(string) => Ok(string.clone()),
        Value::Int(number) => Ok(itoa::Buffer::new().format(*number).into()),
        _ => {
            let mut text = String::new();
            append(value, &mut text)?;
            Ok(text.into())
        }
    }
}
