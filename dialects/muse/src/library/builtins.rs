//! The names that a script does not declare: `print`, `println`, `script_args`, `core` and the
//! host's functions.

use rethrow_core::exception::{FaultKind, Outcome};
use rethrow_core::native::{CALL_HOST, Native, Target};
use rethrow_core::value::{Object, Str, Value};
use rethrow_core::vm::Vm;

use super::{collections, strings};
use crate::semantics::printing;

pub(crate) const CORE: &str = "core";

pub(super) static ROOT_FUNCTIONS: [Native; 3] = [
    Native::new("print", print),
    Native::new("println", println),
    Native::new("script_args", script_args),
];

pub(super) static CORE_FUNCTIONS: [Native; 3] = [
    Native::new("String", strings::string_of),
    Native::new("List", collections::list_of),
    Native::new("Map", collections::map_of),
];

/// One of those functions, as a value.
pub(crate) struct Builtin {
    pub name: Str,
    provider: Provider,
}

enum Provider {
    Library(&'static Native),
    Host(usize),
}

pub(crate) fn root_function(name: &str) -> Option<&'static Native> {
    ROOT_FUNCTIONS.iter().find(|function| function.name == name)
}

pub(crate) fn core_function(name: &str) -> Option<&'static Native> {
    CORE_FUNCTIONS.iter().find(|function| function.name == name)
}

pub(crate) fn root_names() -> impl Iterator<Item = &'static str> {
    ROOT_FUNCTIONS
        .iter()
        .map(|function| function.name)
        .chain([CORE])
}

pub(crate) fn is_root_name(name: &str) -> bool {
    root_names().any(|known| known == name)
}

impl Builtin {
    pub(super) fn library(native: &'static Native) -> Self {
        Self {
            name: native.name.into(),
            provider: Provider::Library(native),
        }
    }

    pub(super) fn host(name: &str, index: usize) -> Self {
        Self {
            name: name.into(),
            provider: Provider::Host(index),
        }
    }

    /// The first argument is the function itself.
    pub(crate) fn call(&self, arguments: &mut Vec<Value>) -> Target {
        match self.provider {
            Provider::Library(native) => {
                arguments.remove(0);
                Target::Native(native)
            }
            Provider::Host(index) => {
                arguments[0] = Value::Int(index as i64);
                Target::Native(&CALL_HOST)
            }
        }
    }
}

impl Object for Builtin {
    fn type_name(&self) -> &str {
        "function"
    }
}

fn print(vm: &mut Vm, values: &mut [Value]) -> Outcome<Value> {
    for value in values {
        printing::write(vm, value)?;
    }
    Ok(Value::Nil)
}

fn println(vm: &mut Vm, values: &mut [Value]) -> Outcome<Value> {
    print(vm, values)?;
    vm.write("\n")?;
    Ok(Value::Nil)
}

fn script_args(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    if !arguments.is_empty() {
        return Err(FaultKind::Arity.into());
    }
    Ok(Value::list(vm.argument_values()))
}
