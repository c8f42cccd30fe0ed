//! The way of values to and from a script.

use rethrow_core::semantics::Semantics;
use rethrow_core::stack;
use rethrow_core::value::{Table, Value as Inner};
use rethrow_core::vm::{Page, Vm};

use super::{Error, Value};

/// Shallow enough for the derived traits, which recurse. It also ends a cycle.
const DEEPEST: usize = 200;
/// A small value that holds one part many times over can have a huge copy.
const LARGEST_COPY: usize = 1 << 30;
/// Where the text of a [`Value::Other`] is cut short.
const LONGEST_TEXT: usize = 64 << 20;

/// Copies values in and out of a machine.
#[derive(Clone)]
pub(super) struct Bridge {
    semantics: &'static dyn Semantics,
    /// How many more bytes may be copied out.
    allowance: usize,
}

impl Bridge {
    pub fn of(vm: &Vm) -> Self {
        let limit = vm.limits.memory;
        Self {
            semantics: vm.semantics(),
            // A copied value is twice as wide as a script's.
            allowance: limit.map_or(LARGEST_COPY, |bytes| bytes.saturating_mul(2)),
        }
    }

    pub fn import(&self, value: &Value) -> Inner {
        match value {
            Value::Nil => Inner::Nil,
            Value::Bool(truth) => Inner::Bool(*truth),
            Value::Int(number) => self.semantics.integer(*number),
            Value::Float(number) => Inner::Float(*number),
            Value::Str(text) | Value::Other(text) => text.as_str().into(),
            Value::List(items) => Inner::list(stack::grow(|| {
                items.iter().map(|it| self.import(it)).collect()
            })),
            Value::Map(entries) => {
                let mut table = Table::new(self.semantics.key_match());
                for (key, value) in entries {
                    stack::grow(|| table.insert(self.import(key), self.import(value)));
                }
                Inner::map(table)
            }
        }
    }

    pub fn export(&mut self, value: &Inner) -> Result<Value, Error> {
        self.copy(value, 0).ok_or(Error::ValueTooLarge)
    }

    fn copy(&mut self, value: &Inner, depth: usize) -> Option<Value> {
        if depth > DEEPEST {
            return None;
        }
        self.allowance = self.allowance.checked_sub(size_of::<Value>())?;
        Some(match value {
            Inner::Nil | Inner::Unset => Value::Nil,
            Inner::Bool(truth) => Value::Bool(*truth),
            Inner::Int(number) | Inner::Long(number) => Value::Int(*number),
            Inner::Unsigned(number) => {
                i64::try_from(*number).map_or_else(|_| Value::Other(number.to_string()), Value::Int)
            }
            Inner::Float(number) => Value::Float(*number),
            Inner::Single(number) => Value::Float(f64::from(*number)),
            Inner::Char(character) => Value::Str(character.to_string()),
            Inner::Str(text) | Inner::Symbol(text) => Value::Str(self.copy_text(text.as_str())?),
            Inner::List(list) => self.copy_items(&list.items(), depth + 1)?,
            Inner::Array(array) => self.copy_items(&array.items(), depth + 1)?,
            Inner::Map(map) => {
                let table = map.table();
                let entries = table.iter().map(|(key, value)| {
                    Some((self.copy(key, depth + 1)?, self.copy(value, depth + 1)?))
                });
                Value::Map(entries.collect::<Option<_>>()?)
            }
            _ => match self.semantics.unwrapped(value) {
                Some(content) => self.copy(&content, depth + 1)?,
                None => Value::Other(self.show(value)?),
            },
        })
    }

    fn copy_items(&mut self, items: &[Inner], depth: usize) -> Option<Value> {
        let copies = items.iter().map(|item| self.copy(item, depth));
        copies.collect::<Option<_>>().map(Value::List)
    }

    fn show(&mut self, value: &Inner) -> Option<String> {
        let length = self.allowance.min(LONGEST_TEXT);
        let text = Page::excerpt(length, |page| self.semantics.show(page, value));
        self.copy_text(&text)
    }

    fn copy_text(&mut self, text: &str) -> Option<String> {
        self.allowance = self.allowance.checked_sub(text.len())?;
        Some(text.into())
    }
}
