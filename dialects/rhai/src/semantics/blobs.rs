//! Rows of bytes.

use rethrow_core::exception::Outcome;
use rethrow_core::value::{Items, Object, Value};
use rethrow_core::vm::Vm;

pub(crate) struct Blob(Items<u8>);

impl Blob {
    pub(crate) fn value(bytes: Vec<u8>) -> Value {
        Value::object(Self(bytes.into()))
    }

    pub(crate) fn bytes(value: &Value) -> Option<&Items<u8>> {
        value.as_object::<Self>().map(|blob| &blob.0)
    }

    /// The bytes, copied first if another value shares them.
    pub(crate) fn bytes_to_change<'v>(
        vm: &mut Vm,
        value: &'v mut Value,
    ) -> Outcome<Option<&'v mut Items<u8>>> {
        let is_shared = Self::own_bytes(value).is_none();
        if is_shared && let Some(bytes) = Self::bytes(value) {
            vm.reserve(bytes.len())?;
            *value = Self::value(bytes.to_vec());
        }
        Ok(Self::own_bytes(value))
    }

    fn own_bytes(value: &mut Value) -> Option<&mut Items<u8>> {
        match value {
            Value::Object(object) => object.unique_mut::<Self>().map(|blob| &mut blob.0),
            _ => None,
        }
    }
}

impl Object for Blob {
    fn type_name(&self) -> &str {
        "blob"
    }
}
