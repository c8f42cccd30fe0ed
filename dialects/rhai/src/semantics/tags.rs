//! The tag that any value may carry.
//!
//! A value whose tag is not 0 is wrapped in an object. No fast path takes an object, so only the
//! slow ones look inside, and a script that sets no tag pays nothing.

use rethrow_core::exception::{FaultKind, Outcome};
use rethrow_core::value::{Object, Value};

use super::{Error, type_of};

pub(crate) struct Tagged {
    value: Value,
    tag: i32,
}

impl Object for Tagged {
    fn type_name(&self) -> &str {
        type_of(&self.value)
    }

    fn trace(&self, visit: &mut dyn FnMut(&Value)) {
        visit(&self.value);
    }
}

/// The value without its tag.
#[inline]
pub(crate) fn plain(value: &Value) -> &Value {
    value
        .as_object::<Tagged>()
        .map_or(value, |tagged| &tagged.value)
}

#[inline]
pub(crate) fn tag_of(value: &Value) -> i32 {
    value.as_object::<Tagged>().map_or(0, |tagged| tagged.tag)
}

/// Removes the value's tag, and gives it.
pub(crate) fn take_tag(value: &mut Value) -> i32 {
    let tag = tag_of(value);
    if tag != 0 {
        *value = plain(value).clone();
    }
    tag
}

pub(crate) fn with_tag(mut value: Value, tag: i32) -> Value {
    take_tag(&mut value);
    if tag == 0 {
        value
    } else {
        Value::object(Tagged { value, tag })
    }
}

impl Tagged {
    /// Lets `change` work on the value without its tag, which is then put back.
    pub(crate) fn beneath<R>(value: &mut Value, change: impl FnOnce(&mut Value) -> R) -> R {
        let tag = take_tag(value);
        let result = change(value);
        if tag != 0 {
            *value = with_tag(value.take(), tag);
        }
        result
    }
}

pub(crate) fn retag(value: &mut Value, tag: i64) -> Outcome<()> {
    let Ok(tag) = i32::try_from(tag) else {
        let (size, least, most) = (if tag < 0 { "small" } else { "large" }, i32::MIN, i32::MAX);
        let message =
            format!("{tag} is too {size} to fit into a tag (must be between {least} and {most})");
        return Err(Error::arithmetic(FaultKind::Overflow, message).into());
    };
    *value = with_tag(value.take(), tag);
    Ok(())
}
