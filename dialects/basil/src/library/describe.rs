//! `DESCRIBE`.

use rethrow_core::exception::Outcome;
use rethrow_core::value::{Array, Value};
use rethrow_core::vm::Vm;

use super::Builtin;
use crate::semantics::arrays::Element;
use crate::semantics::classes::Instance;
use crate::semantics::{mismatch, printing, type_name};

pub(crate) static DESCRIBE: Builtin = Builtin::new("DESCRIBE$", 1..=1, "describe", describe);

fn describe(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let value = &arguments[0];
    match (value, value.as_object()) {
        (Value::Array(array), _) => Ok(describe_array(array).into()),
        (_, Some(instance)) => Ok(describe_instance(instance).into()),
        _ => Err(mismatch(
            format!("DESCRIBE on unsupported value: {}", type_name(value)),
            value,
        )),
    }
}

fn describe_array(array: &Array) -> String {
    let (element, size) = (Element::of(array).name(), array.items().len());
    let dimensions = printing::dimensions(array);
    format!("Array — elem={element}, dims={dimensions}, size={size} (row-major)")
}

fn describe_instance(instance: &Instance) -> String {
    let (mut properties, mut methods) = (String::new(), String::new());
    for (name, value) in instance.members() {
        match value {
            Value::Function(_) => methods += &format!("  {name}() -> ANY\n"),
            Value::Array(_) => properties += &format!("  {name} : ARRAY RW\n"),
            Value::Object(_) => properties += &format!("  {name} : OBJECT RW\n"),
            _ => properties += &format!("  {name} : {} RW\n", type_name(&value)),
        }
    }
    let mut description = "CLASS — v1.0\nBasil file-based class instance\n".to_owned();
    for (heading, lines) in [("Properties", properties), ("Methods", methods)] {
        if !lines.is_empty() {
            description += &format!("{heading}:\n{lines}");
        }
    }
    description
}
