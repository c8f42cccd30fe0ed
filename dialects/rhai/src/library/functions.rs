//! Finds script functions by name, across the texts of a run.

use std::rc::Rc;

use rethrow_core::bytecode::Unit;
use rethrow_core::exception::Outcome;
use rethrow_core::native::{Native, Target};
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::{Catalog, Definition, Role};
use crate::lexer::words;
use crate::semantics::{Blame, Error, Pointer, call_pointer, plain};

/// `(name, arguments...)`: a call that the lowering could not bind.
pub(crate) static CALL_BY_NAME: Native = Native::dispatching("call_by_name", call_by_name);
/// `(pointer, arguments..., scope)`.
pub(crate) static CALL_IN_SCOPE: Native = Native::dispatching("call_in_scope", call_in_scope);
pub(crate) static FN: Native = Native::new("Fn", make_pointer);

/// The texts whose functions and constants all others see: the main script once it has imported
/// something, or the entries of a REPL. The newest is last.
#[derive(Default)]
pub(super) struct Roots(Vec<Rc<Unit>>);

impl Roots {
    pub(super) fn add_current(vm: &mut Vm) {
        let Some(unit) = vm.current_unit().map(home).cloned() else {
            return;
        };
        let is_module = unit
            .attachment()
            .is_some_and(|it: &Catalog| matches!(it.role, Role::Module));
        let Self(roots) = vm.state();
        if !is_module && !roots.iter().rev().any(|root| Rc::ptr_eq(root, &unit)) {
            roots.push(unit);
        }
    }
}

/// Evaluated text belongs to the unit that evaluates it.
pub(super) fn home(unit: &Rc<Unit>) -> &Rc<Unit> {
    match unit.attachment() {
        Some(Catalog {
            role: Role::Evaluated(parent),
            ..
        }) => parent,
        _ => unit,
    }
}

/// The units that code in this one can see, nearest first.
pub(super) fn visible_units<'a>(
    vm: &'a Vm,
    unit: Option<&'a Rc<Unit>>,
) -> impl Iterator<Item = (&'a Rc<Unit>, &'a Catalog)> {
    let with_catalog = |unit: &'a Rc<Unit>| Some((unit, unit.attachment::<Catalog>()?));
    let own = unit.map(home).and_then(with_catalog);
    // A later entry may have replaced an entry's own functions.
    let own = own.filter(|(_, catalog)| !matches!(catalog.role, Role::Entry));
    let roots = vm
        .existing_state::<Roots>()
        .into_iter()
        .flat_map(|roots| roots.0.iter().rev());
    own.into_iter().chain(roots.filter_map(with_catalog))
}

pub(crate) fn find_function<'a>(
    vm: &'a Vm,
    from: Option<&'a Rc<Unit>>,
    name: &str,
    arity: usize,
    receiver: Option<&str>,
) -> Option<(&'a Rc<Unit>, &'a Definition)> {
    visible_units(vm, from)
        .find_map(|(unit, catalog)| Some((unit, catalog.find(name, arity, receiver)?)))
}

/// A pointer to the script functions of this name, if there are any.
pub(super) fn pointer_to(vm: &Vm, name: &str) -> Option<Value> {
    let exists =
        visible_units(vm, vm.current_unit()).any(|(_, catalog)| catalog.has_function(name));
    exists.then(|| Value::object(Pointer::named(vm, name.into())))
}

fn call_by_name(vm: &mut Vm, arguments: &mut Vec<Value>) -> Outcome<Target> {
    let name = arguments[0].as_str().cloned().unwrap_or_default();
    call_pointer(vm, &Pointer::named(vm, name), false, arguments)
}

fn call_in_scope(vm: &mut Vm, arguments: &mut Vec<Value>) -> Outcome<Target> {
    let scope = arguments.pop().unwrap_or_default();
    let not_a_pointer = || Error::expected("Fn", &arguments[0]).at(Blame::Argument);
    let pointer = Pointer::of(&arguments[0]).ok_or_else(not_a_pointer)?;
    let arity = pointer.curried.len() + arguments.len() - 1;
    let found = find_function(vm, pointer.home(vm), &pointer.name(), arity, None);
    match found.and_then(|(unit, it)| Some(Rc::clone(unit.function(it.in_caller_scope?)))) {
        Some(variant) => {
            arguments.splice(1..1, std::iter::once(scope).chain(pointer.curried));
            Ok(Target::Function(variant))
        }
        None => call_pointer(vm, &pointer, false, arguments),
    }
}

fn make_pointer(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let error = match arguments {
        [name] => match plain(name) {
            Value::Str(name) if words::is_taken(name) => {
                Error::Syntax(format!("`{name}` cannot name a function"))
            }
            Value::Str(name) if words::is_well_formed(name) => {
                return Ok(Value::object(Pointer::named(vm, name.clone())));
            }
            Value::Str(name) => Error::FunctionNotFound(name.clone(), None),
            other => Error::expected("string", other),
        },
        _ => return Err(Error::no_function("Fn", &*arguments).into()),
    };
    Err(error.at(Blame::Argument))
}
