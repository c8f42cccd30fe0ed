//! Runtime errors about a value of the wrong type.

use std::borrow::Cow;

use rethrow_core::exception::{Fault, FaultKind, Raise};
use rethrow_core::value::Value;

use super::type_name;

pub(crate) fn mismatch(message: impl Into<Cow<'static, str>>, value: &Value) -> Raise {
    let fault = Fault::new(FaultKind::TypeMismatch).with_message(message);
    fault.with_operands([value.clone()]).into()
}

/// The fault whose message ends by naming the type of a value.
pub(crate) fn unexpected(complaint: &str, value: &Value) -> Raise {
    mismatch(format!("{complaint}, got {}", type_name(value)), value)
}
