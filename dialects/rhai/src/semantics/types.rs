//! The names of types.

use rethrow_core::value::Value;

use super::blobs::Blob;
use super::timestamps::Timestamp;
use super::{Pointer, Range, Stream, plain};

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
