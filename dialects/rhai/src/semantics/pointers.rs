//! Function pointers.
//!
//! A closure, or the name of a function that is not overloaded, is a plain `Value::Function`, which
//! the machine calls by itself. A [`Pointer`] is the general form.

use std::rc::Rc;

use rethrow_core::bytecode::{Routine, Unit};
use rethrow_core::tree::FunctionKind;
use rethrow_core::value::{Closure, Object, Str, Value};
use rethrow_core::vm::Vm;

use super::plain;
use crate::library;

#[derive(Clone)]
pub(crate) struct Pointer {
    /// A `Value::Function`, or a name.
    target: Value,
    /// Where a name is looked for first.
    home: Option<Rc<Unit>>,
    pub curried: Vec<Value>,
}

impl Pointer {
    pub(crate) fn named(vm: &Vm, name: Str) -> Self {
        Self {
            target: name.into(),
            home: vm.current_unit().cloned(),
            curried: Vec::new(),
        }
    }

    pub(crate) fn of(value: &Value) -> Option<Self> {
        match plain(value) {
            target @ Value::Function(_) => Some(Self {
                target: target.clone(),
                home: None,
                curried: Vec::new(),
            }),
            other => other.as_object().cloned(),
        }
    }

    pub(crate) fn name(&self) -> Str {
        match &self.target {
            Value::Function(closure) if self.is_anonymous() => Self::closure_name(&closure.routine),
            Value::Function(closure) => closure.routine.name.clone(),
            name => name.as_str().cloned().unwrap_or_default(),
        }
    }

    pub(crate) fn closure_name(routine: &Routine) -> Str {
        format!("anon${:016x}", routine.id.0).into()
    }

    pub(crate) fn is_by_name(&self) -> bool {
        self.target.as_str().is_some()
    }

    pub(crate) fn is_anonymous(&self) -> bool {
        matches!(&self.target, Value::Function(it) if it.routine.kind == FunctionKind::Anonymous)
    }

    /// The script function that this means when it is given so many more arguments.
    pub(crate) fn script_function(&self, vm: &Vm, arguments: usize) -> Option<Rc<Closure>> {
        let arity = self.curried.len() + arguments;
        match &self.target {
            Value::Function(closure) if closure.routine.parameters == arity => {
                Some(Rc::clone(closure))
            }
            _ if self.is_anonymous() => None,
            _ => {
                let (unit, definition) =
                    library::find_function(vm, self.home(vm), &self.name(), arity, None)?;
                Some(Rc::clone(unit.function(definition.function)))
            }
        }
    }

    pub(crate) fn home<'a>(&'a self, vm: &'a Vm) -> Option<&'a Rc<Unit>> {
        match &self.target {
            Value::Function(closure) => Some(vm.unit_of(&closure.routine)),
            _ => self.home.as_ref(),
        }
    }
}

impl Object for Pointer {
    fn type_name(&self) -> &str {
        "Fn"
    }

    fn trace(&self, visit: &mut dyn FnMut(&Value)) {
        visit(&self.target);
        self.curried.iter().for_each(visit);
    }
}
