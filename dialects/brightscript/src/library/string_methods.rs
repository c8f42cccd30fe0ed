//! The methods of roString. Their positions count from 0.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use rethrow_core::exception::Outcome;
use rethrow_core::value::{Str, Value};
use rethrow_core::vm::Vm;

use super::arguments::{count, optional, text, this_text};
use super::boxes::{APPEND_STRING, SET_STRING};
use super::containers::IS_EMPTY;
use super::numerals::{parse_float, parse_integer};
use super::regexes::Regex;
use super::strings::position;
use super::{Builtin, Builtins, format};
use crate::semantics::Sequence;

/// About what a short string takes, with its place in an array.
const BYTES_PER_PART: usize = 64;

/// The ampersand comes first, since the others bring more.
const ENTITIES: [(&str, &str); 5] = [
    ("&", "&amp;"),
    ("\"", "&quot;"),
    ("'", "&apos;"),
    ("<", "&lt;"),
    (">", "&gt;"),
];

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'_')
    .remove(b'.')
    .remove(b'~');
const ESCAPED_IN_COMPONENT: &AsciiSet = &without(ESCAPED.union(AsciiSet::EMPTY), b"!*'()");
const ESCAPED_IN_URI: &AsciiSet =
    &without(ESCAPED_IN_COMPONENT.union(AsciiSet::EMPTY), b";/?:@&=+$,#");

pub(super) const IF_STRING_OPS: Builtins = &[
    APPEND_STRING,
    IS_EMPTY,
    REPLACE,
    SET_STRING,
    SPLIT,
    Builtin::new("Arg", 1, 6, arg),
    Builtin::new("DecodeUri", 0, 0, decode),
    Builtin::new("DecodeUriComponent", 0, 0, decode),
    Builtin::new("EncodeUri", 0, 0, |vm, it| encode(vm, it, ESCAPED_IN_URI)),
    Builtin::new("EncodeUriComponent", 0, 0, |vm, it| {
        encode(vm, it, ESCAPED_IN_COMPONENT)
    }),
    Builtin::new("EndsWith", 1, 2, ends_with),
    Builtin::new("Escape", 0, 0, |vm, it| encode(vm, it, ESCAPED)),
    Builtin::new("Format", 0, usize::MAX, |vm, it| {
        format::format(vm, &this_text(it)?, it[1..].iter())
    }),
    Builtin::new("GetEntityEncode", 0, 0, entity_encode),
    Builtin::new("Instr", 1, 2, instr).known_as("String.Instr"),
    Builtin::new("Left", 1, 1, left).known_as("String.Left"),
    Builtin::new("Len", 0, 0, len).known_as("String.Len"),
    Builtin::new("Mid", 1, 2, mid).known_as("String.Mid"),
    Builtin::new("Right", 1, 1, right).known_as("String.Right"),
    Builtin::new("StartsWith", 1, 2, starts_with),
    Builtin::new("ToFloat", 0, 0, |vm, it| parse_float(vm, &this_text(it)?)),
    Builtin::new("ToInt", 0, 0, |vm, it| {
        parse_integer(vm, &this_text(it)?, 10)
    }),
    Builtin::new("Tokenize", 1, 1, tokenize),
    Builtin::new("Trim", 0, 0, |vm, it| vm.copy_text(this_text(it)?.trim())),
    Builtin::new("Unescape", 0, 0, decode),
];

/// roRegex has these two as well.
pub(super) const REPLACE: Builtin = Builtin::new("Replace", 2, 2, replace);
pub(super) const SPLIT: Builtin = Builtin::new("Split", 1, 1, split);

const fn without(set: AsciiSet, kept: &[u8]) -> AsciiSet {
    match kept {
        [first, rest @ ..] => without(set.remove(*first), rest),
        [] => set,
    }
}

fn len(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    Ok(Value::Int(this_text(arguments)?.char_count() as i64))
}

fn left(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    vm.copy_text(this_text(arguments)?.substring(0, count(&arguments[1])?))
}

fn right(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    vm.copy_text(this_text(arguments)?.last_chars(count(&arguments[1])?))
}

fn mid(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let whole = this_text(arguments)?;
    let length = optional(arguments, 2, count)?.unwrap_or(usize::MAX);
    vm.copy_text(whole.substring(count(&arguments[1])?, length))
}

fn instr(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let haystack = this_text(arguments)?;
    let (start, needle) = arguments.split_at(arguments.len() - 1);
    let start = optional(start, 1, count)?.unwrap_or(0);
    position(vm, &haystack, start, &text(&needle[0])?).map(Value::Int)
}

fn starts_with(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let (whole, prefix) = (this_text(arguments)?, text(&arguments[1])?);
    let start = optional(arguments, 2, count)?.map_or(0, |index| whole.byte_offset(index));
    Ok(whole[start..].starts_with(&*prefix).into())
}

fn ends_with(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let (whole, suffix) = (this_text(arguments)?, text(&arguments[1])?);
    let end =
        optional(arguments, 2, count)?.map_or(whole.len(), |length| whole.byte_offset(length));
    Ok(whole[..end].ends_with(&*suffix).into())
}

fn replace(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    if let Some(regex) = arguments[0].as_object::<Regex>() {
        return regex.replace(vm, &text(&arguments[1])?, &text(&arguments[2])?, 1);
    }
    let (whole, old, new) = (
        this_text(arguments)?,
        text(&arguments[1])?,
        text(&arguments[2])?,
    );
    if old.is_empty() {
        return Ok(whole.into());
    }
    Ok(vm.replace_text(&whole, &old, &new)?.into())
}

fn split(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    if let Some(regex) = arguments[0].as_object::<Regex>() {
        return regex.split(vm, &text(&arguments[1])?);
    }
    let (whole, separator) = (this_text(arguments)?, text(&arguments[1])?);
    // An empty separator matches at both ends too.
    let parts = whole
        .split(&*separator)
        .filter(|part| !separator.is_empty() || !part.is_empty());
    strings(vm, &whole, parts).map(Value::list)
}

fn tokenize(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let (whole, delimiters) = (this_text(arguments)?, text(&arguments[1])?);
    let mut delimiters: Vec<char> = delimiters.chars().collect();
    delimiters.sort_unstable();
    let parts = whole.split(|character| delimiters.binary_search(&character).is_ok());
    strings(vm, &whole, parts.filter(|part| !part.is_empty())).map(Sequence::list)
}

fn strings<'a>(
    vm: &mut Vm,
    whole: &str,
    parts: impl Iterator<Item = &'a str> + Clone,
) -> Outcome<Vec<Value>> {
    let count = parts.clone().count();
    vm.reserve(
        count
            .saturating_mul(BYTES_PER_PART)
            .saturating_add(whole.len()),
    )?;
    let mut values = Vec::with_capacity(count);
    values.extend(parts.map(Value::from));
    Ok(values)
}

/// The lowest of the `%1` to `%9` that are present takes the first argument, and so on.
fn arg(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let template = this_text(arguments)?;
    let fillings = arguments[1..]
        .iter()
        .map(text)
        .collect::<Outcome<Vec<Str>>>()?;
    let present = ('1'..='9').filter(|digit| template.contains(&format!("%{digit}")));
    let places: Vec<(char, Str)> = present.zip(fillings).collect();
    vm.spend(template.len())?;
    let mut pieces = template.split('%');
    let mut result = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let filled = places
            .iter()
            .find_map(|(digit, filling)| Some((filling.as_str(), piece.strip_prefix(*digit)?)));
        let (start, rest) = filled.unwrap_or(("%", piece));
        vm.push_text(&mut result, start)?;
        result.push_str(rest);
    }
    Ok(result.into())
}

fn encode(vm: &mut Vm, arguments: &[Value], escaped: &'static AsciiSet) -> Outcome<Value> {
    let plain = this_text(arguments)?;
    vm.reserve(plain.len().saturating_mul("%20".len()))?;
    Ok(utf8_percent_encode(&plain, escaped).to_string().into())
}

fn decode(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let encoded = this_text(arguments)?;
    vm.copy_text(&percent_decode_str(&encoded).decode_utf8_lossy())
}

fn entity_encode(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let mut encoded = this_text(arguments)?;
    for (character, entity) in ENTITIES {
        encoded = vm.replace_text(&encoded, character, entity)?;
    }
    Ok(encoded.into())
}
