//! Values as text.

use std::fmt::{self, Write};

use rethrow_core::exception::{Limit, Outcome};
use rethrow_core::stack;
use rethrow_core::value::{Str, Value};
use rethrow_core::vm::Vm;

use super::{Blob, Pointer, Range, Timestamp, plain, type_of};

/// Printed floats outside these bounds take an exponent. Rhai has them as 32-bit floats.
const PLAIN_FLOATS: std::ops::RangeInclusive<f64> = (1e-13_f32 as f64)..=(1e13_f32 as f64);
/// Where a report cuts a value short. Shared parts can make a small value's text enormous.
const LONGEST_SUMMARY: usize = 1 << 26;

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
    Printer {
        vm: Some(vm),
        reserved: text.len(),
        text,
        inner,
    }
    .value(value, style)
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
pub(crate) fn summary(value: &Value) -> String {
    let mut text = String::new();
    let mut printer = Printer {
        vm: None,
        text: &mut text,
        inner: Style::Quoted,
        reserved: 0,
    };
    if printer.value(value, Style::Print).is_err() {
        text.push_str("...");
    }
    text
}

struct Printer<'a> {
    vm: Option<&'a mut Vm>,
    text: &'a mut String,
    /// The style of what is inside a container.
    inner: Style,
    reserved: usize,
}

impl Printer<'_> {
    fn value(&mut self, value: &Value, style: Style) -> Outcome<()> {
        match plain(value) {
            Value::Nil if style == Style::Print => {}
            Value::Nil => self
                .text
                .push_str(if style == Style::Json { "null" } else { "()" }),
            Value::Bool(truth) => self.put(format_args!("{truth}")),
            Value::Int(number) => self.text.push_str(itoa::Buffer::new().format(*number)),
            Value::Float(number) if style == Style::Print => self.float(*number),
            Value::Float(number) => self.put(format_args!("{number:?}")),
            Value::Char(it) if matches!(style, Style::Print | Style::Debug) => self.text.push(*it),
            Value::Char(character) => self.put(format_args!("{character:?}")),
            Value::Str(text) if style == Style::Print => self.text.push_str(text),
            Value::Str(text) => self.put(format_args!("{text:?}")),
            Value::List(list) => self.items("[", list.items().iter().map(|it| (None, it)), "]")?,
            Value::Map(map) => {
                let opening = if style == Style::Json { "{" } else { "#{" };
                let table = map.table();
                let entries = table.sorted().into_iter().map(|(key, it)| (Some(key), it));
                self.items(opening, entries, "}")?;
            }
            other if let Some(pointer) = Pointer::of(other) => self.pointer(&pointer, style)?,
            other if let Some(bytes) = Blob::bytes(other) => self.blob(bytes, style)?,
            other if let Some(range) = other.as_object::<Range>() => {
                self.put(format_args!("{range}"))
            }
            other if other.as_object::<Timestamp>().is_some() => self.text.push_str("<timestamp>"),
            other => self.text.push_str(type_of(other)),
        }
        Ok(())
    }

    fn float(&mut self, number: f64) {
        if number == 0.0 {
            self.text.push_str("0.0");
        } else if !PLAIN_FLOATS.contains(&number.abs()) {
            self.put(format_args!("{number:e}"));
        } else if number.fract() == 0.0 {
            self.put(format_args!("{number}.0"));
        } else {
            self.put(format_args!("{number}"));
        }
    }

    fn items<'v>(
        &mut self,
        opening: &str,
        items: impl Iterator<Item = (Option<&'v Value>, &'v Value)>,
        closing: &str,
    ) -> Outcome<()> {
        let (comma, colon) = if self.inner == Style::Json {
            (",", ":")
        } else {
            (", ", ": ")
        };
        self.text.push_str(opening);
        for (index, (key, item)) in items.enumerate() {
            if index > 0 {
                self.text.push_str(comma);
            }
            if let Some(key) = key {
                self.value(key, self.inner)?;
                self.text.push_str(colon);
            }
            stack::grow(|| self.value(item, self.inner))?;
            self.keep_to_limits()?;
        }
        self.text.push_str(closing);
        Ok(())
    }

    fn pointer(&mut self, pointer: &Pointer, style: Style) -> Outcome<()> {
        let name = pointer.name();
        match style {
            Style::Print | Style::Debug => self.put(format_args!("Fn({name})")),
            Style::Quoted => self.put(format_args!("Fn({name:?})")),
            Style::Json if pointer.curried.is_empty() => self.put(format_args!("{name:?}")),
            Style::Json => {
                let name = Value::Str(name);
                let parts = std::iter::once(&name).chain(&pointer.curried);
                self.items("[", parts.map(|it| (None, it)), "]")?;
            }
        }
        Ok(())
    }

    fn blob(&mut self, bytes: &[u8], style: Style) -> Outcome<()> {
        self.text.push('[');
        for (index, byte) in bytes.iter().enumerate() {
            match style {
                Style::Json if index == 0 => self.put(format_args!("{byte}")),
                Style::Json => self.put(format_args!(",{byte}")),
                _ if index > 0 && index % 8 == 0 => self.put(format_args!(" {byte:02x}")),
                _ => self.put(format_args!("{byte:02x}")),
            }
            self.keep_to_limits()?;
        }
        self.text.push(']');
        Ok(())
    }

    fn keep_to_limits(&mut self) -> Outcome<()> {
        match &mut self.vm {
            Some(vm) if self.text.capacity() > self.reserved => {
                self.reserved = self.text.capacity();
                vm.reserve(self.reserved)
            }
            Some(vm) => vm.spend(1),
            None if self.text.len() > LONGEST_SUMMARY => {
                Err(Limit::Request(LONGEST_SUMMARY).into())
            }
            None => Ok(()),
        }
    }

    fn put(&mut self, text: fmt::Arguments) {
        // Writing to a string cannot fail.
        let _ = self.text.write_fmt(text);
    }
}
