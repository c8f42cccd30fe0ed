//! A value as one short line of a trace.
//!
//! A dialect's own display will not do: it may take many lines, or show `42` and `"42"` alike.

use crate::semantics::Semantics;
use crate::value::Value;
use crate::vm::Page;

/// The longest text that is shown whole, in bytes. A container may take about twice as many.
const LONGEST: usize = 240;

pub(super) fn preview(value: &Value, semantics: &dyn Semantics) -> String {
    let show = |value: &Value| outline(value, semantics);
    match value {
        Value::List(list) => enclosed('[', list.items().iter().map(show), ']'),
        Value::Map(map) => {
            let entry = |(key, value): (&Value, &Value)| match key.as_str() {
                Some(name) if is_name(name) => format!("{name}: {}", show(value)),
                _ => format!("{}: {}", show(key), show(value)),
            };
            enclosed('{', map.table().iter().map(entry), '}')
        }
        _ => show(value),
    }
}

/// Looks inside nothing, so that it is quick and meets no cycle.
fn outline(value: &Value, semantics: &dyn Semantics) -> String {
    match value {
        Value::Nil => "nil".into(),
        Value::Bool(truth) => truth.to_string(),
        Value::Str(text) => format!("{:?}", shortened(text)),
        Value::Symbol(name) => format!(":{}", shortened(name)),
        Value::Char(character) => format!("{character:?}"),
        Value::List(_) | Value::Array(_) => "[…]".into(),
        Value::Map(_) => "{…}".into(),
        _ => {
            let shown = shortened(&Page::excerpt(LONGEST, |page| semantics.show(page, value)));
            shown.split_whitespace().collect::<Vec<_>>().join(" ")
        }
    }
}

fn enclosed(open: char, items: impl Iterator<Item = String>, close: char) -> String {
    let mut text = String::from(open);
    for (index, item) in items.enumerate() {
        if index > 0 {
            text.push_str(", ");
        }
        if text.len() > 2 * LONGEST {
            text.push('…');
            break;
        }
        text.push_str(&item);
    }
    text.push(close);
    text
}

fn shortened(text: &str) -> String {
    let kept = &text[..text.floor_char_boundary(LONGEST)];
    let rest = if kept.len() < text.len() { "…" } else { "" };
    format!("{kept}{rest}")
}

fn is_name(text: &str) -> bool {
    (1..LONGEST).contains(&text.len()) && text.chars().all(|it| it.is_alphanumeric() || it == '_')
}
