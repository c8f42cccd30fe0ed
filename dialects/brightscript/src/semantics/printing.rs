//! Values as PRINT writes them, but for the blank before a number.

use rethrow_core::exception::Outcome;
use rethrow_core::text::general;
use rethrow_core::value::Value;
use rethrow_core::vm::{Page, Vm};

use super::{Class, Interface, Items, Number, unboxed};

const FLOAT_DIGITS: usize = 6;
/// A Double in this range is written without an exponent.
const PLAIN_DOUBLES: std::ops::Range<f64> = 1e-6..1e21;

pub(crate) fn append_text(vm: &mut Vm, value: &Value, text: &mut String) -> Outcome<()> {
    print(&mut Page::new(vm, text), value)
}

pub(super) fn show(mut page: Page, value: &Value) -> Outcome<()> {
    print(&mut page, value)
}

/// A container shows its elements, but not theirs, so deep and cyclic data are no danger.
fn print(page: &mut Page, value: &Value) -> Outcome<()> {
    if let Value::Map(map) = value {
        let table = map.table();
        let entries = table.sorted().into_iter().map(|(key, it)| (Some(key), it));
        return listing(page, Class::AssociativeArray, entries);
    }
    let Some(Items { class, list, .. }) = Items::of(value) else {
        return page.push(&summary(value));
    };
    listing(page, class, list.items().iter().map(|it| (None, it)))
}

fn listing<'v>(
    page: &mut Page,
    class: Class,
    elements: impl Iterator<Item = (Option<&'v Value>, &'v Value)>,
) -> Outcome<()> {
    let (open, close) = match class {
        Class::AssociativeArray => ("{", "}"),
        Class::List => ("(", ")"),
        _ => ("[", "]"),
    };
    writeln!(page, "<Component: {}> =\n{open}", class.name())?;
    for (key, element) in elements {
        page.begin_item()?;
        page.push("    ")?;
        if let Some(key) = key {
            write!(page, "{}: ", summary(key))?;
        }
        match &*unboxed(element) {
            Value::Str(text) => writeln!(page, "\"{text}\"")?,
            _ => writeln!(page, "{}", summary(element))?,
        }
    }
    page.push(close)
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
    if real.is_finite() {
        general(real, digits)
    } else {
        real.to_string().to_ascii_lowercase()
    }
}
