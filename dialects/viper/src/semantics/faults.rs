//! The trap for a value of the wrong type.

use rethrow_core::exception::{FaultKind, Raise, fault};
use rethrow_core::value::Value;

use super::type_name;

#[cold]
pub(crate) fn mismatch(value: &Value) -> Raise {
    let message = match value {
        Value::Nil => {
            "a value is missing: a jump skipped this loop's `FOR`, or the host gave none".to_owned()
        }
        _ => format!("{} cannot be used here", type_name(value)),
    };
    fault(FaultKind::TypeMismatch, message)
}
