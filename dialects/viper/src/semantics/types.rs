//! The names of types.

use rethrow_core::value::Value;

pub(crate) fn type_name(value: &Value) -> String {
    let name = match value {
        Value::Int(_) => "INTEGER",
        Value::Float(_) => "DOUBLE",
        Value::Str(_) => "STRING",
        Value::Bool(_) => "BOOLEAN",
        Value::Array(array) => return format!("{} array", array.element),
        Value::Object(object) => object.type_name(),
        Value::Nil | Value::Unset => "nothing",
        _ => "a foreign value",
    };
    name.to_owned()
}
