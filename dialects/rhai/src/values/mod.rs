//! The values that only Rhai has, and the names of all its types.

mod pointer;
mod range;
mod tagged;
mod text;

use std::cell::RefMut;
use std::rc::Rc;

use rethrow_core::value::{List, Map, Object, Table, Value};

pub(crate) use pointer::Pointer;
pub(crate) use range::{Range, Stream};
pub(crate) use tagged::{Tagged, plain, tag_of, take_tag, with_tag};
pub(crate) use text::{Style, append_text, summary, text_of};

#[derive(Clone)]
pub(crate) struct Blob(pub Vec<u8>);

/// Nanoseconds on the host's monotonic clock.
#[derive(Clone, Copy)]
pub(crate) struct Timestamp(pub i128);

impl Object for Blob {
    fn type_name(&self) -> &str {
        "blob"
    }
}

impl Object for Timestamp {
    fn type_name(&self) -> &str {
        "timestamp"
    }
}

impl Blob {
    pub(crate) fn bytes(value: &Value) -> Option<&Vec<u8>> {
        value.as_object::<Self>().map(|blob| &blob.0)
    }

    /// The bytes, copied first if another value shares them.
    pub(crate) fn bytes_mut(value: &mut Value) -> Option<&mut Vec<u8>> {
        let Value::Object(object) = value else {
            return None;
        };
        if object.unique_mut::<Self>().is_none() {
            let copy = object.downcast::<Self>()?.clone();
            *object = rethrow_core::value::ObjectRef::new(copy);
        }
        object.unique_mut::<Self>().map(|blob| &mut blob.0)
    }
}

impl Timestamp {
    pub(crate) fn seconds_since(self, earlier: Self) -> f64 {
        self.0.saturating_sub(earlier.0) as f64 / 1e9
    }
}

/// The items of an array, copied first if another value shares them.
pub(crate) fn items_mut(list: &mut Rc<List>) -> RefMut<'_, Vec<Value>> {
    if Rc::strong_count(list) > 1 {
        *list = Rc::new(list.copy());
    }
    list.acyclic_items_mut()
}

/// The entries of a map, copied first if another value shares them.
pub(crate) fn table_mut(map: &mut Rc<Map>) -> RefMut<'_, Table> {
    if Rc::strong_count(map) > 1 {
        *map = Rc::new(map.copy());
    }
    map.acyclic_table_mut()
}

/// What `type_of` gives.
pub(crate) fn type_of(value: &Value) -> &'static str {
    match plain(value) {
        Value::Nil | Value::Unset => "()",
        Value::Bool(_) => "bool",
        Value::Int(_) | Value::Long(_) | Value::Unsigned(_) => "i64",
        Value::Float(_) | Value::Single(_) => "f64",
        Value::Char(_) => "char",
        Value::Str(_) | Value::Symbol(_) => "string",
        Value::List(_) | Value::Array(_) => "array",
        Value::Map(_) => "map",
        Value::Function(_) => "Fn",
        other if let Some(range) = other.as_object::<Range>() => range.type_of(),
        other if other.as_object::<Stream>().is_some() => "range",
        other if other.as_object::<Pointer>().is_some() => "Fn",
        other if other.as_object::<Blob>().is_some() => "blob",
        other if other.as_object::<Timestamp>().is_some() => "timestamp",
        _ => "?",
    }
}

/// The position that an index means, counting from the end if it is negative.
pub(crate) fn position(index: i64, length: usize) -> Option<usize> {
    let distance = usize::try_from(index.unsigned_abs()).ok()?;
    let position = if index < 0 {
        length.checked_sub(distance)?
    } else {
        distance
    };
    (position < length).then_some(position)
}

/// The same, but an index beyond either end means that end.
pub(crate) fn clamped(index: i64, length: usize) -> usize {
    position(index, length).unwrap_or(if index < 0 { 0 } else { length })
}

/// A length given by a script, where less than nothing is nothing.
pub(crate) fn count(number: i64) -> usize {
    usize::try_from(number.max(0)).unwrap_or(usize::MAX)
}
