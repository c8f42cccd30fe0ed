//! The values that only Rhai has, and the names of all its types.

mod pointer;
mod range;
mod tagged;
mod text;

use rethrow_core::exception::Outcome;
use rethrow_core::value::{Items, Object, Value};
use rethrow_core::vm::Vm;

pub(crate) use pointer::Pointer;
pub(crate) use range::{Range, Stream};
pub(crate) use tagged::{Tagged, plain, tag_of, take_tag, with_tag};
pub(crate) use text::{Style, append_text, summary, text_of};

pub(crate) struct Blob(Items<u8>);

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
    pub(crate) fn value(bytes: Vec<u8>) -> Value {
        Value::object(Self(bytes.into()))
    }

    pub(crate) fn bytes(value: &Value) -> Option<&Items<u8>> {
        value.as_object::<Self>().map(|blob| &blob.0)
    }

    /// The bytes, copied first if another value shares them.
    pub(crate) fn bytes_to_change<'v>(
        vm: &mut Vm,
        value: &'v mut Value,
    ) -> Outcome<Option<&'v mut Items<u8>>> {
        let is_shared = Self::own_bytes(value).is_none();
        if is_shared && let Some(bytes) = Self::bytes(value) {
            vm.reserve(bytes.len())?;
            *value = Self::value(bytes.to_vec());
        }
        Ok(Self::own_bytes(value))
    }

    fn own_bytes(value: &mut Value) -> Option<&mut Items<u8>> {
        match value {
            Value::Object(object) => object.unique_mut::<Self>().map(|blob| &mut blob.0),
            _ => None,
        }
    }
}

impl Timestamp {
    pub(crate) fn seconds_since(self, earlier: Self) -> f64 {
        self.0.saturating_sub(earlier.0) as f64 / 1e9
    }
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
