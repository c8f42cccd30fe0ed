//! Escaping for HTML, SQL and URLs.

use rethrow_core::exception::Outcome;
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::Builtin;
use super::arguments::string;
use crate::semantics::printing;

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::new("HTML", 1..=1, "html", html),
    Builtin::new("ESCAPE$", 1..=1, "escape", escape),
    Builtin::new("UNESCAPE$", 1..=1, "unescape", unescape),
    Builtin::new("URLENCODE$", 1..=1, "urlencode", urlencode),
    Builtin::new("URLDECODE$", 1..=1, "urldecode", urldecode),
];

/// The ampersand comes first, since the others bring more.
const ENTITIES: [(&str, &str); 5] = [
    ("&", "&amp;"),
    ("<", "&lt;"),
    (">", "&gt;"),
    ("\"", "&quot;"),
    ("'", "&#39;"),
];

fn html(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let mut text = printing::text(vm, &arguments[0])?;
    for (character, entity) in ENTITIES {
        text = vm.replace_text(&text, character, entity)?;
    }
    Ok(text.into())
}

fn escape(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let text = string(&arguments[0], "ESCAPE$ arg")?;
    Ok(vm.replace_text(text, "'", "''")?.into())
}

fn unescape(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let text = string(&arguments[0], "UNESCAPE$ arg")?;
    Ok(vm.replace_text(text, "''", "'")?.into())
}

fn urlencode(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let text = string(&arguments[0], "URLENCODE$ arg")?;
    vm.reserve(text.len().saturating_mul("%XX".len()))?;
    let mut encoded = String::with_capacity(text.len());
    for byte in text.bytes() {
        match byte {
            b' ' => encoded.push('+'),
            _ if byte.is_ascii_alphanumeric() || b"-_.~".contains(&byte) => {
                encoded.push(byte.into())
            }
            _ => encoded.push_str(&format!("%{byte:02X}")),
        }
    }
    Ok(encoded.into())
}

fn urldecode(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let mut rest = string(&arguments[0], "URLDECODE$ arg")?.as_bytes();
    vm.reserve(rest.len())?;
    let mut decoded = Vec::with_capacity(rest.len());
    while let Some(byte) = rest.split_off_first() {
        match (byte, hex_pair(rest)) {
            (b'+', _) => decoded.push(b' '),
            (b'%', Some(escaped)) => {
                decoded.push(escaped);
                rest = &rest[2..];
            }
            _ => decoded.push(*byte),
        }
    }
    Ok(String::from_utf8_lossy(&decoded).as_ref().into())
}

fn hex_pair(bytes: &[u8]) -> Option<u8> {
    let [high, low] = bytes
        .first_chunk()?
        .map(|digit| char::from(digit).to_digit(16));
    u8::try_from(high? * 16 + low?).ok()
}
