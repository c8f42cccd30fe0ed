//! Conversion to the type of a designator, a parameter or a result.

use rethrow_core::exception::Outcome;
use rethrow_core::tree::Type;
use rethrow_core::value::Value;

use super::{Interface, Number, boxed, faults, unboxed};

/// What may follow AS, but for Void.
pub(crate) const DECLARABLE_TYPES: [(&str, Option<Type>); 10] = [
    ("Integer", Some(Type::Integer)),
    ("LongInteger", Some(Type::Long)),
    ("Float", Some(Type::Single)),
    ("Double", Some(Type::Float)),
    ("String", Some(Type::String)),
    ("Boolean", Some(Type::Boolean)),
    ("Object", Some(Type::Object)),
    ("Function", Some(Type::Function)),
    ("Interface", Some(Type::Interface)),
    ("Dynamic", None),
];

pub(crate) fn declared_name(ty: Option<Type>) -> &'static str {
    let found = DECLARABLE_TYPES
        .iter()
        .find(|(_, declared)| *declared == ty);
    found.map_or("Dynamic", |(name, _)| name)
}

pub(crate) fn convert(value: &Value, to: Type) -> Outcome<Value> {
    let converted = match to {
        _ if value.is_unset() => None,
        Type::Integer | Type::Long | Type::Single | Type::Float => {
            Number::of(value).map(|number| number.to(to).into())
        }
        Type::Boolean => truth(value).map(Value::Bool),
        Type::Object => Some(boxed(value.clone())),
        Type::Interface => value.as_object::<Interface>().map(|_| value.clone()),
        Type::String => Some(unboxed(value).into_owned()).filter(|it| matches!(it, Value::Str(_))),
        Type::Function => {
            Some(unboxed(value).into_owned()).filter(|it| matches!(it, Value::Function(_)))
        }
    };
    converted.ok_or_else(|| faults::bad_cast(value, to))
}

/// Only a Boolean or a number has one.
pub(super) fn truth(value: &Value) -> Option<bool> {
    match &*unboxed(value) {
        Value::Bool(truth) => Some(*truth),
        other => Number::of(other).map(|number| !number.is_zero()),
    }
}
