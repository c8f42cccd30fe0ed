//! The names of types.

use std::borrow::Cow;

use rethrow_core::value::Value;

use super::arrays::Element;

/// What `TYPE$` gives.
pub(crate) fn type_name(value: &Value) -> Cow<'_, str> {
    Cow::Borrowed(match value {
        Value::Bool(_) => "BOOL",
        Value::Int(_) => "INTEGER",
        Value::Float(_) => "FLOAT",
        Value::Str(_) => "STRING",
        Value::List(_) => "LIST",
        Value::Map(_) => "DICT",
        Value::Function(_) => "FUNCTION",
        Value::Object(object) => object.type_name(),
        Value::Array(array) => return format!("{}[]", Element::of(array).name()).into(),
        _ => "NULL",
    })
}
