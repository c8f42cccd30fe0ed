//! What the lowering calls for the parts of the language that the shared tree has no node for.

use rethrow_core::native::Native;
use rethrow_core::value::Value;

use super::arguments::Arguments;
use crate::semantics::bytes::{to_string, to_unicode};

/// The embedder's strings are Unicode. These two leave any other value as it is.
pub(crate) static TO_HOST: Native = Native::new("to_host", |_, arguments| {
    Ok(match arguments.value(0)? {
        Value::Str(string) => Value::from(&*to_unicode(string)),
        other => other.clone(),
    })
});

pub(crate) static FROM_HOST: Native = Native::new("from_host", |_, arguments| {
    Ok(match arguments.value(0)? {
        Value::Str(text) => Value::from(&*to_string(text.as_bytes())),
        other => other.clone(),
    })
});
