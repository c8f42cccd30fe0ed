//! Boxes, and interface values.

use std::borrow::Cow;
use std::cell::RefCell;

use rethrow_core::value::{Object, Value};

use super::Class;

/// An intrinsic value as an object. It holds no container, so it is never part of a cycle.
pub(crate) struct Boxed(pub(crate) RefCell<Value>);

/// An object as seen through one of its interfaces.
pub(crate) struct Interface {
    pub(crate) name: &'static str,
    /// Invalid for `global`.
    pub(crate) object: Value,
}

impl Boxed {
    pub(crate) fn get(&self) -> Value {
        self.0.borrow().clone()
    }
}

impl Object for Boxed {
    fn type_name(&self) -> &str {
        Class::of(&self.0.borrow()).map_or("box", Class::name)
    }
}

/// The value in a new box, unless it is an object already.
pub(crate) fn boxed(value: Value) -> Value {
    match value {
        Value::List(_) | Value::Map(_) | Value::Object(_) | Value::Unset => value,
        intrinsic => Value::object(Boxed(RefCell::new(intrinsic))),
    }
}

#[inline]
pub(crate) fn unboxed(value: &Value) -> Cow<'_, Value> {
    match value.as_object::<Boxed>() {
        Some(boxed) => Cow::Owned(boxed.get()),
        None => Cow::Borrowed(value),
    }
}

impl Interface {
    pub(crate) const GLOBAL: &str = "ifGlobal";

    /// The interface through which the global functions can be called.
    pub(crate) fn global() -> Value {
        Value::object(Self {
            name: Self::GLOBAL,
            object: Value::Nil,
        })
    }

    /// The interface of this name, if the value or its box has it.
    pub(crate) fn of(value: &Value, name: &str) -> Option<Value> {
        let interfaces = Class::of(value)?.interfaces();
        let name = interfaces.iter().find(|it| it.eq_ignore_ascii_case(name))?;
        Some(Value::object(Self {
            name,
            object: boxed(value.clone()),
        }))
    }
}

impl Object for Interface {
    fn type_name(&self) -> &str {
        self.name
    }

    fn trace(&self, visit: &mut dyn FnMut(&Value)) {
        visit(&self.object);
    }
}
