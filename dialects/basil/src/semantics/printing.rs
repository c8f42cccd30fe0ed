//! The printed form, which is Basil's only conversion to text.

use std::borrow::Cow;
use std::fmt::Write;

use foldhash::HashSet;
use rethrow_core::exception::{Limit, Outcome};
use rethrow_core::stack;
use rethrow_core::value::{Array, Str, Value};
use rethrow_core::vm::Vm;

use super::arrays::Element;

/// A report has no limits to stop it, and lists that share their items can print for ever.
const LONGEST_DISPLAY: usize = 16 << 20;
/// Below this, each whole float prints as the integer that it is.
const EXACT_INTEGERS: f64 = 1e15;

pub(crate) fn append(vm: &mut Vm, value: &Value, text: &mut String) -> Outcome<()> {
    let mut reserved = text.len();
    let mut allow = |length: usize| {
        if length > reserved {
            reserved = length.saturating_add(length / 2);
            vm.reserve(length)?;
        }
        vm.spend(0)
    };
    Printer::new(text, &mut allow).value(value)
}

pub(crate) fn text(vm: &mut Vm, value: &Value) -> Outcome<Str> {
    match value {
        Value::Str(text) => Ok(text.clone()),
        _ => Ok(borrowed(vm, value, &mut itoa::Buffer::new())?
            .as_ref()
            .into()),
    }
}

/// The text of a value, with no allocation for a string or a whole number.
pub(super) fn borrowed<'a>(
    vm: &mut Vm,
    value: &'a Value,
    digits: &'a mut itoa::Buffer,
) -> Outcome<Cow<'a, str>> {
    if let Some(text) = ready_made(value, digits) {
        return Ok(text.into());
    }
    let mut text = String::new();
    append(vm, value, &mut text)?;
    Ok(text.into())
}

pub(super) fn display(value: &Value) -> String {
    let mut text = String::new();
    let mut allow = |length: usize| match length {
        0..LONGEST_DISPLAY => Ok(()),
        _ => Err(Limit::Request(LONGEST_DISPLAY).into()),
    };
    if Printer::new(&mut text, &mut allow).value(value).is_err() {
        text.push_str("...");
    }
    text
}

/// The lengths of an array's dimensions, as in `2x3`.
pub(crate) fn dimensions(array: &Array) -> String {
    let lengths: Vec<String> = array.shape.iter().map(usize::to_string).collect();
    lengths.join("x")
}

fn ready_made<'a>(value: &'a Value, digits: &'a mut itoa::Buffer) -> Option<&'a str> {
    Some(match *value {
        Value::Str(ref text) => text,
        Value::Nil => "null",
        Value::Bool(true) => "true",
        Value::Bool(false) => "false",
        Value::Int(number) => digits.format(number),
        Value::Float(number) if is_plain_integer(number) => digits.format(number as i64),
        _ => return None,
    })
}

/// Comparing bits leaves out negative zero, which shows its sign.
fn is_plain_integer(number: f64) -> bool {
    number.abs() < EXACT_INTEGERS && (number as i64 as f64).to_bits() == number.to_bits()
}

struct Printer<'a> {
    text: &'a mut String,
    /// Asked before each item of a container whether the text may be this long.
    allow: &'a mut dyn FnMut(usize) -> Outcome<()>,
    /// The containers being printed. One that holds itself shows there as `[...]` or `{...}`.
    open: Option<HashSet<Option<usize>>>,
}

impl<'a> Printer<'a> {
    fn new(text: &'a mut String, allow: &'a mut dyn FnMut(usize) -> Outcome<()>) -> Self {
        Self {
            text,
            allow,
            open: None,
        }
    }

    fn value(&mut self, value: &Value) -> Outcome<()> {
        if let Some(text) = ready_made(value, &mut itoa::Buffer::new()) {
            self.text.push_str(text);
            return Ok(());
        }
        // Writing to a `String` cannot fail.
        let _ = match value {
            Value::List(list) => {
                return self.container(
                    value,
                    ['[', ']'],
                    list.items().iter().map(|item| (None, item)),
                );
            }
            Value::Map(map) => {
                return self.container(
                    value,
                    ['{', '}'],
                    map.table().iter().map(|(key, item)| (Some(key), item)),
                );
            }
            Value::Float(number) => write!(self.text, "{number}"),
            Value::Array(array) => write!(
                self.text,
                "<array {} {}>",
                short_name(array),
                dimensions(array)
            ),
            Value::Function(closure) => {
                write!(
                    self.text,
                    "<func {} /{}>",
                    closure.routine.name, closure.routine.parameters
                )
            }
            Value::Object(object) => write!(self.text, "<{}>", object.type_name()),
            _ => write!(self.text, "null"),
        };
        Ok(())
    }

    fn container<'v>(
        &mut self,
        container: &Value,
        [opener, closer]: [char; 2],
        entries: impl Iterator<Item = (Option<&'v Value>, &'v Value)>,
    ) -> Outcome<()> {
        self.text.push(opener);
        if self
            .open
            .get_or_insert_default()
            .insert(container.address())
        {
            for (position, (key, item)) in entries.enumerate() {
                if position > 0 {
                    self.text.push_str(", ");
                }
                self.entry(key, item)?;
            }
            self.open
                .get_or_insert_default()
                .remove(&container.address());
        } else {
            self.text.push_str("...");
        }
        self.text.push(closer);
        Ok(())
    }

    fn entry(&mut self, key: Option<&Value>, item: &Value) -> Outcome<()> {
        (self.allow)(self.text.len() + item.as_str().map_or(0, |text| text.len()))?;
        if let Some(key) = key {
            self.text.push('"');
            self.value(key)?;
            self.text.push_str("\": ");
        }
        stack::grow(|| self.value(item))
    }
}

fn short_name(array: &Array) -> &str {
    match Element::of(array) {
        Element::Float => "Num",
        Element::Integer => "Int",
        Element::String => "Str",
        other => other.name(),
    }
}
