//! A Viper string is a row of bytes. It is held as text with one character, U+0000 to U+00FF, for
//! each, so ASCII needs no conversion and strings keep their order.

use std::borrow::Cow;

use rethrow_core::value::Value;

pub(crate) fn to_string(bytes: &[u8]) -> Cow<'_, str> {
    match std::str::from_utf8(bytes) {
        Ok(text) if text.is_ascii() => Cow::Borrowed(text),
        _ => bytes.iter().copied().map(char::from).collect(),
    }
}

pub(crate) fn of(string: &str) -> Cow<'_, [u8]> {
    if string.is_ascii() {
        return Cow::Borrowed(string.as_bytes());
    }
    let mut bytes = Vec::with_capacity(string.len());
    for character in string.chars() {
        match u8::try_from(character) {
            Ok(byte) => bytes.push(byte),
            // Only an embedder can bring such a character.
            Err(_) => bytes.extend(character.encode_utf8(&mut [0; 4]).bytes()),
        }
    }
    Cow::Owned(bytes)
}

/// The string read as UTF-8, or else as Latin-1.
pub(crate) fn to_unicode(string: &str) -> Cow<'_, str> {
    match of(string) {
        Cow::Owned(bytes) => String::from_utf8(bytes).map_or(Cow::Borrowed(string), Cow::Owned),
        Cow::Borrowed(_) => Cow::Borrowed(string),
    }
}

/// The string of a line that was read, without its LF or CR LF.
pub(crate) fn line(bytes: &[u8]) -> Value {
    let content = bytes
        .strip_suffix(b"\n")
        .map_or(bytes, |rest| rest.strip_suffix(b"\r").unwrap_or(rest));
    Value::from(&*to_string(content))
}
