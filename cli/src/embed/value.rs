//! Values as the embedder sees them, and their way to and from a script.

use rethrow_core::semantics::Semantics;
use rethrow_core::stack;
use rethrow_core::value::{Table, Value as Inner};
use rethrow_core::vm::Vm;

use super::Error;

/// Shallow enough for the derived traits, which recurse. It also ends a cycle.
const DEEPEST: usize = 200;
/// A small value that holds one part many times over can have a huge copy.
const LARGEST_COPY: usize = 1 << 30;

/// A copy of a script's value. Changing it changes nothing in the script.
///
/// ```
/// use rethrow::{Dialect, Engine, Value};
///
/// let script = Engine::new(Dialect::RHAI).compile("order.rhai", "#{ sizes: [1, 2] }")?;
/// assert_eq!(script.run()?.get("sizes"), Some(&Value::from(vec![1, 2])));
/// # Ok::<(), rethrow::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// Nil, null, unit or invalid.
    #[default]
    Nil,
    /// True or false.
    Bool(bool),
    /// An integer of any width.
    Int(i64),
    /// A float of any width. All of Basil's plain numbers are floats.
    Float(f64),
    /// A string, a character or a symbol.
    Str(String),
    /// A list, or an array with all its dimensions laid end to end.
    List(Vec<Value>),
    /// The keys and values of a map, a dictionary or an associative array.
    Map(Vec<(Value, Value)>),
    /// A function or an object, as its dialect prints it. A script receives it as that string.
    Other(String),
}

impl Value {
    /// The content of a `Bool`.
    pub fn as_bool(&self) -> Option<bool> {
        match *self {
            Self::Bool(truth) => Some(truth),
            _ => None,
        }
    }

    /// The content of an `Int`, or of a `Float` that is a whole number in range.
    pub fn as_int(&self) -> Option<i64> {
        const RANGE: std::ops::Range<f64> = i64::MIN as f64..i64::MAX as f64;
        match *self {
            Self::Int(number) => Some(number),
            Self::Float(number) if number.fract() == 0.0 && RANGE.contains(&number) => {
                Some(number as i64)
            }
            _ => None,
        }
    }

    /// The content of a `Float`, or the nearest float to an `Int`.
    pub fn as_float(&self) -> Option<f64> {
        match *self {
            Self::Int(number) => Some(number as f64),
            Self::Float(number) => Some(number),
            _ => None,
        }
    }

    /// The content of a `Str`.
    pub fn as_str(&self) -> Option<&str> {
        match self {
            Self::Str(text) => Some(text),
            _ => None,
        }
    }

    /// The items of a `List`.
    pub fn as_list(&self) -> Option<&[Self]> {
        match self {
            Self::List(items) => Some(items),
            _ => None,
        }
    }

    /// What a `Map` holds under exactly this key.
    pub fn get(&self, key: &str) -> Option<&Self> {
        let Self::Map(entries) = self else {
            return None;
        };
        let entry = entries.iter().find(|(it, _)| it.as_str() == Some(key));
        entry.map(|(_, value)| value)
    }
}

impl From<()> for Value {
    fn from((): ()) -> Self {
        Self::Nil
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Self {
        Self::Bool(truth)
    }
}

impl From<i32> for Value {
    fn from(number: i32) -> Self {
        Self::Int(number.into())
    }
}

impl From<i64> for Value {
    fn from(number: i64) -> Self {
        Self::Int(number)
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self::Float(number)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Str(text.into())
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::Str(text)
    }
}

impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(items: Vec<T>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Nil, Into::into)
    }
}

/// Copies values in and out of a machine.
#[derive(Clone)]
pub(super) struct Bridge {
    semantics: &'static dyn Semantics,
    /// How many more bytes may be copied out.
    allowance: usize,
}

impl Bridge {
    pub fn of(vm: &Vm) -> Self {
        Self {
            semantics: vm.semantics(),
            // A copied value is twice as wide as a script's.
            allowance: vm
                .limits
                .memory
                .map_or(LARGEST_COPY, |it| it.saturating_mul(2)),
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
                None => Value::Other(self.copy_text(&self.semantics.display(value))?),
            },
        })
    }

    fn copy_items(&mut self, items: &[Inner], depth: usize) -> Option<Value> {
        let copies = items.iter().map(|item| self.copy(item, depth));
        copies.collect::<Option<_>>().map(Value::List)
    }

    fn copy_text(&mut self, text: &str) -> Option<String> {
        self.allowance = self.allowance.checked_sub(text.len())?;
        Some(text.into())
    }
}
