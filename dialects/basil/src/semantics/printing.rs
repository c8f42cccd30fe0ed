//! The printed form, which is Basil's only conversion to text.

use std::borrow::Cow;

use foldhash::HashSet;
use rethrow_core::exception::Outcome;
use rethrow_core::stack;
use rethrow_core::value::{Array, Str, Value};
use rethrow_core::vm::{Page, Vm};

use super::arrays::Element;

/// Below this, each whole float prints as the integer that it is.
const EXACT_INTEGERS: f64 = 1e15;

pub(crate) fn append(vm: &mut Vm, value: &Value, text: &mut String) -> Outcome<()> {
    Printer::new(Page::new(vm, text)).value(value)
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

pub(super) fn show(page: Page, value: &Value) -> Outcome<()> {
    Printer::new(page).value(value)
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
    page: Page<'a>,
    /// The containers being printed. One that holds itself shows there as `[...]` or `{...}`.
    open: Option<HashSet<Option<usize>>>,
}

impl<'a> Printer<'a> {
    fn new(page: Page<'a>) -> Self {
        Self { page, open: None }
    }

    fn value(&mut self, value: &Value) -> Outcome<()> {
        if let Some(text) = ready_made(value, &mut itoa::Buffer::new()) {
            return self.page.push(text);
        }
        match value {
            Value::List(list) => {
                let items = list.items();
                self.container(value, ["[", "]"], items.iter().map(|item| (None, item)))
            }
            Value::Map(map) => {
                let table = map.table();
                let entries = table.iter().map(|(key, item)| (Some(key), item));
                self.container(value, ["{", "}"], entries)
            }
            Value::Float(number) => write!(self.page, "{number}"),
            Value::Array(array) => {
                let (element, dimensions) = (short_name(array), dimensions(array));
                write!(self.page, "<array {element} {dimensions}>")
            }
            Value::Function(closure) => {
                let (name, parameters) = (&closure.routine.name, closure.routine.parameters);
                write!(self.page, "<func {name} /{parameters}>")
            }
            Value::Object(object) => write!(self.page, "<{}>", object.type_name()),
            _ => self.page.push("null"),
        }
    }

    fn container<'v>(
        &mut self,
        container: &Value,
        [opener, closer]: [&str; 2],
        entries: impl Iterator<Item = (Option<&'v Value>, &'v Value)>,
    ) -> Outcome<()> {
        let address = container.address();
        if !self.open.get_or_insert_default().insert(address) {
            return write!(self.page, "{opener}...{closer}");
        }
        self.page.push(opener)?;
        for (position, (key, item)) in entries.enumerate() {
            if position > 0 {
                self.page.push(", ")?;
            }
            self.entry(key, item)?;
        }
        self.open.get_or_insert_default().remove(&address);
        self.page.push(closer)
    }

    fn entry(&mut self, key: Option<&Value>, item: &Value) -> Outcome<()> {
        self.page.begin_item()?;
        if let Some(key) = key {
            self.page.push("\"")?;
            self.value(key)?;
            self.page.push("\": ")?;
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
