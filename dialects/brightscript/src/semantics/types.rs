//! The components that exist off a device, with their names and interfaces.

use rethrow_core::value::Value;

use super::{Boxed, Interface, Sequence};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    Array,
    AssociativeArray,
    Boolean,
    ByteArray,
    DateTime,
    Double,
    Float,
    Function,
    Int,
    Invalid,
    List,
    LongInteger,
    Regex,
    String,
    Timespan,
}

/// In the order of [`Class`].
const CLASSES: [(Class, &str, &[&str]); 15] = [
    (
        Class::Array,
        "roArray",
        &[
            "ifArray",
            "ifArrayGet",
            "ifArraySet",
            "ifEnum",
            "ifArrayJoin",
            "ifArraySort",
            "ifArraySlice",
            "ifArraySizeInfo",
        ],
    ),
    (
        Class::AssociativeArray,
        "roAssociativeArray",
        &["ifAssociativeArray", "ifEnum"],
    ),
    (Class::Boolean, "roBoolean", &["ifBoolean", "ifToStr"]),
    (
        Class::ByteArray,
        "roByteArray",
        &[
            "ifByteArray",
            "ifArray",
            "ifArrayGet",
            "ifArraySet",
            "ifEnum",
            "ifArraySizeInfo",
        ],
    ),
    (Class::DateTime, "roDateTime", &["ifDateTime"]),
    (Class::Double, "roDouble", &["ifDouble", "ifToStr"]),
    (Class::Float, "roFloat", &["ifFloat", "ifToStr"]),
    (Class::Function, "roFunction", &["ifFunction", "ifToStr"]),
    (Class::Int, "roInt", &["ifInt", "ifIntOps", "ifToStr"]),
    (Class::Invalid, "roInvalid", &["ifToStr"]),
    (
        Class::List,
        "roList",
        &[
            "ifList",
            "ifListToArray",
            "ifArray",
            "ifArrayGet",
            "ifArraySet",
            "ifEnum",
        ],
    ),
    (
        Class::LongInteger,
        "roLongInteger",
        &["ifLongInt", "ifToStr"],
    ),
    (Class::Regex, "roRegex", &["ifRegex"]),
    (
        Class::String,
        "roString",
        &["ifString", "ifStringOps", "ifToStr"],
    ),
    (Class::Timespan, "roTimespan", &["ifTimespan"]),
];

impl Class {
    /// The class of an object, or of the box that an intrinsic value would get.
    pub(crate) fn of(value: &Value) -> Option<Self> {
        Some(match value {
            Value::Nil => Self::Invalid,
            Value::Bool(_) => Self::Boolean,
            Value::Int(_) => Self::Int,
            Value::Long(_) => Self::LongInteger,
            Value::Single(_) => Self::Float,
            Value::Float(_) => Self::Double,
            Value::Str(_) => Self::String,
            Value::Function(_) => Self::Function,
            Value::List(_) => Self::Array,
            Value::Map(_) => Self::AssociativeArray,
            _ if let Some(boxed) = value.as_object::<Boxed>() => {
                return Self::of(&boxed.0.borrow());
            }
            _ if let Some(sequence) = value.as_object::<Sequence>() => sequence.class,
            Value::Object(object) => return Self::named(object.type_name()),
            _ => return None,
        })
    }

    pub(crate) fn named(wanted: &str) -> Option<Self> {
        let (class, ..) = CLASSES
            .iter()
            .find(|(_, name, _)| name.eq_ignore_ascii_case(wanted))?;
        Some(*class)
    }

    pub(crate) fn names() -> impl Iterator<Item = &'static str> {
        CLASSES.iter().map(|(_, name, _)| *name)
    }

    pub(crate) fn name(self) -> &'static str {
        CLASSES[self as usize].1
    }

    pub(crate) fn interfaces(self) -> &'static [&'static str] {
        CLASSES[self as usize].2
    }
}

/// What `Type()` gives.
pub(crate) fn type_name(value: &Value) -> &'static str {
    let is_intrinsic = !matches!(value, Value::Object(_));
    match Class::of(value) {
        // These two go by the same name in a box.
        Some(Class::LongInteger) => "LongInteger",
        Some(Class::Double) => "Double",
        Some(Class::Invalid) if is_intrinsic => "Invalid",
        Some(Class::Boolean) if is_intrinsic => "Boolean",
        Some(Class::Int) if is_intrinsic => "Integer",
        Some(Class::Float) if is_intrinsic => "Float",
        Some(Class::String) if is_intrinsic => "String",
        Some(Class::Function) if is_intrinsic => "Function",
        Some(class) => class.name(),
        None if value.is_unset() => "<uninitialized>",
        None => value
            .as_object::<Interface>()
            .map_or("Object", |it| it.name),
    }
}
