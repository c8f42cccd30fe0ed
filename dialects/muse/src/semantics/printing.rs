//! How `print`, the final value and reports show a value.
//!
//! Containers are shown a part at a time, without recursion. A small value can have a vast display
//! by holding one list many times over, so the work has to be able to stop.

use foldhash::HashSet;
use rethrow_core::exception::Outcome;
use rethrow_core::tree::FunctionKind;
use rethrow_core::value::Value;
use rethrow_core::vm::{Page, Vm};

use super::text;
use crate::library::builtins::Builtin;
use crate::library::enums::{Enum, Variant};
use crate::library::modules::Module;
use crate::library::regexes::{Captures, Match, Regex};
use crate::library::structs::{Instance, StructType};

/// How many bytes are shown between two looks at the limits.
const CHUNK: usize = 512;

#[derive(Default)]
struct Printer {
    text: String,
    /// The containers being shown, outermost first, each with the position of its next part.
    open: Vec<(Value, usize)>,
    addresses: HashSet<Option<usize>>,
}

pub(crate) fn write(vm: &mut Vm, value: &Value) -> Outcome<()> {
    if let Some(text) = text::of(value) {
        vm.spend(text.len())?;
        return vm.write(&text);
    }
    Printer::starting(value).in_chunks(|chunk| {
        vm.write(chunk)?;
        vm.spend(chunk.len())
    })
}

pub(super) fn show(mut page: Page, value: &Value) -> Outcome<()> {
    if let Some(text) = text::of(value).filter(|_| !value.is_nil()) {
        return page.push(&text);
    }
    Printer::starting(value).in_chunks(|chunk| {
        page.begin_item()?;
        page.push(chunk)
    })
}

impl Printer {
    fn starting(value: &Value) -> Self {
        let mut printer = Self::default();
        printer.begin(value.clone());
        printer
    }

    fn in_chunks(mut self, mut take: impl FnMut(&str) -> Outcome<()>) -> Outcome<()> {
        loop {
            self.fill();
            take(&self.text)?;
            if self.open.is_empty() {
                return Ok(());
            }
            self.text.clear();
        }
    }

    fn fill(&mut self) {
        while self.text.len() < CHUNK
            && let Some((container, position)) = self.open.last_mut()
        {
            match next_part(container, position, &mut self.text) {
                Some(part) => self.begin(part),
                None => {
                    self.addresses.remove(&container.address());
                    self.open.pop();
                }
            }
        }
    }

    fn begin(&mut self, value: Value) {
        let has_parts = matches!(value, Value::List(_) | Value::Map(_))
            || value.as_object::<Instance>().is_some()
            || value.as_object::<Captures>().is_some();
        if !has_parts {
            self.text.push_str(&leaf(&value));
        } else if self.addresses.insert(value.address()) {
            self.open.push((value, 0));
        } else {
            self.text.push_str("...");
        }
    }
}

/// Writes what comes before a container's next part and gives that part, or writes its end.
fn next_part(container: &Value, next: &mut usize, text: &mut String) -> Option<Value> {
    if let Some(instance) = container.as_object() {
        return next_field(instance, next, text);
    }
    let position = *next;
    let is_first = position == 0;
    *next += 1;

    let (part, [opening, empty, closing]) = match container {
        Value::Map(map) => {
            let table = map.table();
            let entry = table.nth(position / 2);
            let part = entry.map(|(key, value)| [key, value][position % 2].clone());
            (part, ["{", "{,}", "}"])
        }
        Value::List(list) => (list.get(position), ["[", "[]", "]"]),
        _ => {
            let groups = &container.as_object::<Captures>()?.groups;
            (groups.get(position).cloned(), ["[", "[]", "]"])
        }
    };
    text.push_str(match (&part, container) {
        (None, _) if is_first => empty,
        (None, _) => closing,
        _ if is_first => opening,
        (_, Value::Map(_)) if position % 2 == 1 => ": ",
        _ => ", ",
    });
    part
}

/// [`next_part`], for an instance of a struct.
fn next_field(instance: &Instance, next: &mut usize, text: &mut String) -> Option<Value> {
    let is_first = *next == 0;
    if is_first {
        text.push_str(&instance.layout().name);
    }
    let Some((position, name, value)) = instance.next_field(*next) else {
        text.push_str(if is_first { "" } else { " }" });
        return None;
    };
    text.extend([if is_first { " { " } else { ", " }, name, ": "]);
    *next = position + 1;
    Some(value.clone())
}

/// A value that holds no others, as it looks inside a container.
fn leaf(value: &Value) -> String {
    match value {
        Value::Nil | Value::Unset => "nil".to_owned(),
        Value::Str(text) => quoted(text),
        Value::Symbol(name) => format!(":{name}"),
        Value::Function(closure) if closure.routine.kind == FunctionKind::Anonymous => {
            "<fn>".to_owned()
        }
        Value::Function(closure) => format!("<fn {}>", closure.routine.name),
        _ if let Some(it) = value.as_object::<Match>() => quoted(&it.content),
        _ if let Some(it) = value.as_object::<Regex>() => format!("\\{}/", it.pattern),
        _ if let Some(it) = value.as_object::<Variant>() => format!("{}.{}", it.enum_name, it.name),
        _ if let Some(it) = value.as_object::<Builtin>() => format!("<fn {}>", it.name),
        _ if let Some(it) = value.as_object::<StructType>() => {
            format!("<struct {}>", it.layout().name)
        }
        _ if let Some(it) = value.as_object::<Enum>() => format!("<enum {}>", it.name),
        _ if let Some(it) = value.as_object::<Module>() => format!("<mod {}>", it.name),
        Value::Object(object) => format!("<{}>", object.type_name()),
        _ => text::of(value).map_or_else(|| format!("<{value:?}>"), Into::into),
    }
}

fn quoted(text: &str) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' | '\n' | '\r' | '\t' => quoted.extend(character.escape_default()),
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}
