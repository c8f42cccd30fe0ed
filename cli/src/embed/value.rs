//! Values as the embedder sees them.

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
    /// The keys and values of a map, a dictionary or an associative array. Only Muse can
    /// look up a key that is not a string.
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
