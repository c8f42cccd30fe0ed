//! Values as PRINT writes them, but for the blank before a number.

use rethrow_core::exception::Outcome;
use rethrow_core::text::general;
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::{Class, Interface, Items, Number, unboxed};

const FLOAT_DIGITS: usize = 6;
/// A Double in this range is written without an exponent.
const PLAIN_DOUBLES: std::ops::Range<f64> = 1e-6..1e21;

/// A container shows its elements, but not theirs, so deep and cyclic data are no danger.
pub(crate) fn display(value: &Value) -> String {
    if let Value::Map(map) = value {
        let table = map.table();
        let entries = table.sorted().into_iter();
        let lines = entries.map(|(key, value)| format!("{}: {}", summary(key), element(value)));
        return listing(Class::AssociativeArray, ['{', '}'], lines);
    }
    let Some(items) = Items::of(value) else {
        return summary(value);
    };
    let brackets = if items.class == Class::List {
        ['(', ')']
    } else {
        ['[', ']']
    };
    listing(
        items.class,
        brackets,
        items.list.items().iter().map(element),
    )
}

fn listing(class: Class, [open, close]: [char; 2], lines: impl Iterator<Item = String>) -> String {
    let mut text = format!("<Component: {}> =\n{open}\n", class.name());
    for line in lines {
        text.extend(["    ", &line, "\n"]);
    }
    text.push(close);
    text
}

fn element(value: &Value) -> String {
    match &*unboxed(value) {
        Value::Str(text) => format!("\"{text}\""),
        _ => summary(value),
    }
}

fn summary(value: &Value) -> String {
    if let Some(number) = Number::of(value) {
        return number_text(number);
    }
    match &*unboxed(value) {
        Value::Nil if value.is_nil() => "invalid".to_owned(),
        Value::Unset => "<UNINITIALIZED>".to_owned(),
        Value::Bool(truth) => truth.to_string(),
        Value::Str(text) => text.to_string(),
        Value::Function(function) => {
            format!("<Function: {}>", function.routine.name.to_ascii_lowercase())
        }
        _ => match value.as_object::<Interface>() {
            Some(interface) => format!("<Interface: {}>", interface.name),
            None => format!(
                "<Component: {}>",
                Class::of(value).map_or("Object", Class::name)
            ),
        },
    }
}

pub(crate) fn number_text(number: Number) -> String {
    match number {
        Number::Integer(_) | Number::Long(_) => {
            itoa::Buffer::new().format(number.long()).to_owned()
        }
        Number::Float(real) => float_text(real.into(), FLOAT_DIGITS),
        Number::Double(real) if !real.is_finite() => float_text(real, FLOAT_DIGITS),
        Number::Double(real) if real == 0.0 || PLAIN_DOUBLES.contains(&real.abs()) => {
            real.to_string()
        }
        Number::Double(real) if real.abs() < 1.0 => format!("{real:e}"),
        Number::Double(real) => format!("{real:e}").replace('e', "e+"),
    }
}

/// C's `%g`, with this many significant digits.
pub(crate) fn float_text(real: f64, digits: usize) -> String {
    match real.is_finite() {
        true => general(real, digits),
        false => real.to_string().to_ascii_lowercase(),
    }
}

/// Appends to a text whose final length is not known in advance.
pub(crate) fn push_within_limits(vm: &mut Vm, text: &mut String, tail: &str) -> Outcome<()> {
    if text.capacity() - text.len() < tail.len() {
        vm.reserve((text.len() + tail.len()).max(text.capacity() * 2))?;
    }
    text.push_str(tail);
    Ok(())
}
