//! Reads receivers and arguments as the types that a built-in takes.

use std::rc::Rc;

use rethrow_core::exception::{Outcome, Raise};
use rethrow_core::tree::Type;
use rethrow_core::value::{Map, Object, Str, Value};

use crate::semantics::{Boxed, Class, Items, Number, convert, faults};

#[inline]
pub(super) fn as_text(value: &Value) -> Option<Str> {
    match value {
        Value::Str(text) => Some(text.clone()),
        _ => value.as_object::<Boxed>()?.0.borrow().as_str().cloned(),
    }
}

#[inline]
pub(super) fn text(value: &Value) -> Outcome<Str> {
    as_text(value).ok_or_else(|| faults::bad_argument(value))
}

#[inline]
pub(super) fn number(value: &Value) -> Outcome<Number> {
    Number::of(value).ok_or_else(|| faults::bad_argument(value))
}

/// An Integer, widened so that sums of two cannot overflow.
#[inline]
pub(super) fn integer(value: &Value) -> Outcome<i64> {
    Ok(number(value)?.integer().into())
}

/// A position or a count, of which a negative one is 0.
#[inline]
pub(super) fn count(value: &Value) -> Outcome<usize> {
    Ok(usize::try_from(integer(value)?).unwrap_or(0))
}

pub(super) fn converted(value: &Value, to: Type) -> Outcome<Value> {
    convert(value, to).map_err(|_| faults::bad_argument(value))
}

pub(super) fn boolean(value: &Value) -> Outcome<bool> {
    Ok(matches!(
        converted(value, Type::Boolean)?,
        Value::Bool(true)
    ))
}

#[inline]
pub(super) fn optional<T>(
    arguments: &[Value],
    position: usize,
    read: impl Fn(&Value) -> Outcome<T>,
) -> Outcome<Option<T>> {
    arguments.get(position).map(read).transpose()
}

/// The error for a receiver that does not have the method.
#[cold]
pub(super) fn wrong_receiver(arguments: &[Value]) -> Raise {
    faults::no_such_method(&arguments[0]).into()
}

#[inline]
pub(super) fn this_text(arguments: &[Value]) -> Outcome<Str> {
    as_text(&arguments[0]).ok_or_else(|| wrong_receiver(arguments))
}

#[inline]
pub(super) fn this_items(arguments: &[Value]) -> Outcome<Items<'_>> {
    Items::of(&arguments[0]).ok_or_else(|| wrong_receiver(arguments))
}

pub(super) fn this_items_of(class: Class, arguments: &[Value]) -> Outcome<Items<'_>> {
    let items = Items::of(&arguments[0]).filter(|items| items.class == class);
    items.ok_or_else(|| wrong_receiver(arguments))
}

#[inline]
pub(super) fn this_map(arguments: &[Value]) -> Outcome<&Rc<Map>> {
    match &arguments[0] {
        Value::Map(map) => Ok(map),
        _ => Err(wrong_receiver(arguments)),
    }
}

pub(super) fn this<T: Object>(arguments: &[Value]) -> Outcome<&T> {
    arguments[0]
        .as_object()
        .ok_or_else(|| wrong_receiver(arguments))
}
