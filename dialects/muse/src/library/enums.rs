//! Enum types and their variants.

use rethrow_core::exception::{FaultKind, Outcome};
use rethrow_core::native::Native;
use rethrow_core::value::{Object, Str, Table, Value};
use rethrow_core::vm::Vm;

use super::arguments::symbol;

/// `enum(plan)`: a new type, whose variants equal no others.
pub(crate) static ENUM: Native = Native::new("enum", enum_type);

/// What the text of an `enum` says.
pub(crate) struct EnumPlan {
    pub name: Str,
    pub variants: Vec<Str>,
}

pub(crate) struct Enum {
    pub name: Str,
    /// By their symbols.
    variants: Table,
}

pub(crate) struct Variant {
    pub enum_name: Str,
    pub name: Str,
    pub position: usize,
}

impl Enum {
    pub(crate) fn variant(&self, key: &Value) -> Outcome<Option<Value>> {
        symbol(key)?;
        Ok(self.variants.get(key).cloned())
    }

    pub(crate) fn names(&self) -> Vec<Str> {
        self.variants
            .keys()
            .filter_map(|key| symbol(key).ok().cloned())
            .collect()
    }
}

impl Object for EnumPlan {
    fn type_name(&self) -> &str {
        &self.name
    }
}

impl Object for Enum {
    fn type_name(&self) -> &str {
        "enum"
    }
}

impl Object for Variant {
    fn type_name(&self) -> &str {
        &self.enum_name
    }
}

fn enum_type(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let plan: &EnumPlan = arguments[0].as_object().ok_or(FaultKind::TypeMismatch)?;
    vm.spend(plan.variants.len())?;
    let mut variants = vm.new_table();
    for (position, name) in plan.variants.iter().enumerate() {
        let variant = Variant {
            enum_name: plan.name.clone(),
            name: name.clone(),
            position,
        };
        variants.insert(Value::Symbol(name.clone()), Value::object(variant));
    }
    Ok(Value::object(Enum {
        name: plan.name.clone(),
        variants,
    }))
}
