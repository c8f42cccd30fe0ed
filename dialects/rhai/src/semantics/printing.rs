//! Values as text.

use rethrow_core::exception::Outcome;
use rethrow_core::stack;
use rethrow_core::value::{Str, Value};
use rethrow_core::vm::{Page, Vm};

use super::{Blob, Pointer, Range, Timestamp, plain, type_of};

/// Printed floats outside these bounds take an exponent. Rhai has them as 32-bit floats.
const PLAIN_FLOATS: std::ops::RangeInclusive<f64> = (1e-13_f32 as f64)..=(1e13_f32 as f64);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Style {
    Print,
    Debug,
    /// Inside a container in a report: as `Debug`, with quotes round characters and pointers.
    Quoted,
    Json,
}

pub(crate) fn append_text(
    vm: &mut Vm,
    value: &Value,
    style: Style,
    text: &mut String,
) -> Outcome<()> {
    let inner = if style == Style::Json {
        style
    } else {
        Style::Debug
    };
    let page = Page::new(vm, text);
    Printer { page, inner }.value(value, style)
}

pub(crate) fn text_of(vm: &mut Vm, value: &Value, style: Style) -> Outcome<Str> {
    match (value, style) {
        (Value::Str(text), Style::Print) => Ok(text.clone()),
        (Value::Int(number), _) => Ok(itoa::Buffer::new().format(*number).into()),
        (Value::Char(character), Style::Print) => Ok((*character).into()),
        _ => {
            let mut text = String::new();
            append_text(vm, value, style, &mut text)?;
            Ok(text.into())
        }
    }
}

/// The value as `--result` and the report of an uncaught exception show it.
pub(super) fn show(page: Page, value: &Value) -> Outcome<()> {
    let inner = Style::Quoted;
    Printer { page, inner }.value(value, Style::Print)
}

struct Printer<'a> {
    page: Page<'a>,
    /// The style of what is inside a container.
    inner: Style,
}

impl Printer<'_> {
    fn value(&mut self, value: &Value, style: Style) -> Outcome<()> {
        let page = &mut self.page;
        match (plain(value), style) {
            (Value::Nil, Style::Print) => Ok(()),
            (Value::Nil, Style::Json) => page.push("null"),
            (Value::Bool(truth), _) => write!(page, "{truth}"),
            (Value::Int(number), _) => page.push(itoa::Buffer::new().format(*number)),
            (Value::Float(number), Style::Print) => self.float(*number),
            (Value::Float(number), _) => write!(page, "{number:?}"),
            (Value::Char(character), Style::Print | Style::Debug) => {
                page.push(character.encode_utf8(&mut [0; 4]))
            }
            (Value::Char(character), _) => write!(page, "{character:?}"),
            (Value::Str(text), Style::Print) => page.push(text),
            (Value::Str(text), _) => write!(page, "{text:?}"),
            (Value::List(list), _) => {
                self.items("[", list.items().iter().map(|it| (None, it)), "]")
            }
            (Value::Map(map), _) => {
                let opening = if style == Style::Json { "{" } else { "#{" };
                let table = map.table();
                let entries = table.sorted().into_iter().map(|(key, it)| (Some(key), it));
                self.items(opening, entries, "}")
            }
            (other, _) if let Some(pointer) = Pointer::of(other) => self.pointer(&pointer, style),
            (other, _) if let Some(bytes) = Blob::bytes(other) => self.blob(bytes, style),
            (other, _) if let Some(range) = other.as_object::<Range>() => write!(page, "{range}"),
            (other, _) if other.as_object::<Timestamp>().is_some() => page.push("<timestamp>"),
            (other, _) => page.push(type_of(other)),
        }
    }

    fn float(&mut self, number: f64) -> Outcome<()> {
        if number == 0.0 {
            self.page.push("0.0")
        } else if !PLAIN_FLOATS.contains(&number.abs()) {
            write!(self.page, "{number:e}")
        } else if number.fract() == 0.0 {
            write!(self.page, "{number}.0")
        } else {
            write!(self.page, "{number}")
        }
    }

    fn items<'v>(
        &mut self,
        opening: &str,
        items: impl Iterator<Item = (Option<&'v Value>, &'v Value)>,
        closing: &str,
    ) -> Outcome<()> {
        let (comma, colon) = match self.inner {
            Style::Json => (",", ":"),
            _ => (", ", ": "),
        };
        self.page.push(opening)?;
        for (index, (key, item)) in items.enumerate() {
            self.page.begin_item()?;
            if index > 0 {
                self.page.push(comma)?;
            }
            if let Some(key) = key {
                self.value(key, self.inner)?;
                self.page.push(colon)?;
            }
            stack::grow(|| self.value(item, self.inner))?;
        }
        self.page.push(closing)
    }

    fn pointer(&mut self, pointer: &Pointer, style: Style) -> Outcome<()> {
        let name = pointer.name();
        match style {
            Style::Print | Style::Debug => write!(self.page, "Fn({name})"),
            Style::Quoted => write!(self.page, "Fn({name:?})"),
            Style::Json if pointer.curried.is_empty() => write!(self.page, "{name:?}"),
            Style::Json => {
                let name = Value::Str(name);
                let parts = std::iter::once(&name).chain(&pointer.curried);
                self.items("[", parts.map(|it| (None, it)), "]")
            }
        }
    }

    fn blob(&mut self, bytes: &[u8], style: Style) -> Outcome<()> {
        self.page.push("[")?;
        for (index, byte) in bytes.iter().enumerate() {
            self.page.begin_item()?;
            match style {
                Style::Json if index == 0 => write!(self.page, "{byte}")?,
                Style::Json => write!(self.page, ",{byte}")?,
                _ if index > 0 && index % 8 == 0 => write!(self.page, " {byte:02x}")?,
                _ => write!(self.page, "{byte:02x}")?,
            }
        }
        self.page.push("]")
    }
}
