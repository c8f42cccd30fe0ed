//! A scope as a value: names, and the cells of the variables that they mean.

use rethrow_core::exception::Outcome;
use rethrow_core::native::Native;
use rethrow_core::value::{Cell, Object, Str, Value};
use rethrow_core::vm::Vm;

use super::functions::{Roots, pointer_to};
use crate::semantics::{Blame, Error, plain};

/// `(layout, closure)`: the scope of the variables that the closure has captured.
pub(crate) static SCOPE: Native = Native::new("scope", make_scope);
/// `(outer, inner)`.
pub(crate) static JOIN_SCOPES: Native = Native::new("join_scopes", |_, scopes| Ok(join(scopes)));
/// `(scope, name)`: the variable's cell, or a copy if it is a constant.
pub(crate) static LOOK_UP: Native = Native::new("look_up", look_up);
/// `(scope, name)` for an assignment, and `(scope, name, method)` for a method that changes it.
pub(crate) static LOOK_UP_TO_WRITE: Native = Native::new("look_up_to_write", look_up_to_write);
/// `(name, scope)`.
pub(crate) static IS_DEF_VAR: Native = Native::new("is_def_var", is_def_var);
/// `(name)`: a name that this text does not declare.
pub(crate) static UNDEFINED_VARIABLE: Native =
    Native::new("undefined_variable", undefined_variable);
/// `(name)`: an assignment to a function, or to a constant of a module.
pub(crate) static REFUSE_ASSIGNMENT: Native = Native::new("refuse_assignment", refuse_assignment);
/// Starts a REPL entry, and gives the scope of those before it.
pub(crate) static ENTER_SESSION: Native = Native::new("enter_session", enter_session);
/// `(scope)`: keeps an entry's variable for those after it.
pub(crate) static REMEMBER: Native = Native::new("remember", remember);

/// What each capture of a closure is, outermost first.
pub(crate) struct Layout(pub Vec<Slot>);

pub(crate) enum Slot {
    Variable {
        name: Str,
        is_constant: bool,
    },
    /// It holds another scope, or `()`.
    Overlay,
}

/// Outermost first.
struct Scope(Vec<Entry>);

enum Entry {
    Variable(Variable),
    Scope(Value),
}

#[derive(Clone)]
pub(super) struct Variable {
    pub name: Str,
    is_constant: bool,
    cell: Value,
}

/// The variables of a REPL.
#[derive(Default)]
struct Session(Vec<Variable>);

impl Variable {
    pub(super) fn value(&self) -> Value {
        content(&self.cell)
    }
}

/// The variables of a scope, innermost first.
pub(super) fn variables(scope: &Value) -> impl Iterator<Item = &Variable> {
    fn entries(scope: &Value) -> std::slice::Iter<'_, Entry> {
        scope
            .as_object::<Scope>()
            .map(|it| it.0.iter())
            .unwrap_or_default()
    }
    let mut open = vec![entries(scope)];
    std::iter::from_fn(move || {
        loop {
            match open.last_mut()?.next_back() {
                Some(Entry::Variable(variable)) => return Some(variable),
                Some(Entry::Scope(inner)) => open.push(entries(inner)),
                None => drop(open.pop()),
            }
        }
    })
}

pub(crate) fn remembered_names(vm: &Vm) -> Vec<Str> {
    let variables = vm
        .existing_state::<Session>()
        .into_iter()
        .flat_map(|it| &it.0);
    variables.map(|variable| variable.name.clone()).collect()
}

fn make_scope(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let (Some(Layout(slots)), Value::Function(holder)) = (arguments[0].as_object(), &arguments[1])
    else {
        return Ok(Value::Nil);
    };
    let entries = slots
        .iter()
        .zip(&holder.captures)
        .map(|(slot, cell)| match slot {
            Slot::Overlay => Entry::Scope(content(cell)),
            Slot::Variable { name, is_constant } => Entry::Variable(Variable {
                name: name.clone(),
                is_constant: *is_constant,
                cell: cell.clone(),
            }),
        });
    Ok(Value::object(Scope(entries.collect())))
}

fn join(scopes: &mut [Value]) -> Value {
    let entries = scopes.iter_mut().map(|scope| Entry::Scope(scope.take()));
    Value::object(Scope(entries.collect()))
}

fn look_up(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let value = match find(&arguments[0], &arguments[1]) {
        Some(variable) if variable.is_constant => variable.value(),
        Some(variable) => return Ok(variable.cell.clone()),
        None => undefined_variable(vm, &mut arguments[1..])?,
    };
    Ok(Value::Cell(Cell::new(value)))
}

fn look_up_to_write(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    match find(&arguments[0], &arguments[1]) {
        Some(variable) if !variable.is_constant => return Ok(variable.cell.clone()),
        Some(_) => {}
        None => drop(undefined_variable(vm, &mut arguments[1..])?),
    }
    match arguments.get(2) {
        Some(method) => Err(Error::NonPureMethod(name_in(method)).at(Blame::Argument)),
        None => refuse_assignment(vm, &mut arguments[1..]),
    }
}

fn is_def_var(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    match plain(&arguments[0]) {
        name @ Value::Str(_) => Ok(find(&arguments[1], name).is_some().into()),
        other => Err(Error::expected("string", other).at(Blame::Argument)),
    }
}

fn undefined_variable(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let name = name_in(&arguments[0]);
    pointer_to(vm, &name).ok_or_else(|| Error::VariableNotFound(name).into())
}

fn refuse_assignment(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    Err(Error::Constant(name_in(&arguments[0])).into())
}

fn enter_session(vm: &mut Vm, _: &mut [Value]) -> Outcome<Value> {
    Roots::add_current(vm);
    let Session(remembered) = vm.state();
    Ok(Value::object(Scope(
        remembered.iter().cloned().map(Entry::Variable).collect(),
    )))
}

fn remember(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let Session(remembered) = vm.state();
    let innermost_first: Vec<_> = variables(&arguments[0]).collect();
    for variable in innermost_first.into_iter().rev() {
        remembered.retain(|earlier| earlier.name != variable.name);
        remembered.push(variable.clone());
    }
    Ok(Value::Nil)
}

fn find<'a>(scope: &'a Value, name: &Value) -> Option<&'a Variable> {
    variables(scope).find(|variable| Some(&variable.name) == name.as_str())
}

fn name_in(value: &Value) -> Str {
    value.as_str().cloned().unwrap_or_default()
}

fn content(cell: &Value) -> Value {
    match cell {
        Value::Cell(cell) if !cell.is_locked() => cell.get(),
        _ => Value::Nil,
    }
}

impl Object for Layout {
    fn type_name(&self) -> &str {
        "layout"
    }
}

impl Object for Scope {
    fn type_name(&self) -> &str {
        "scope"
    }

    fn trace(&self, visit: &mut dyn FnMut(&Value)) {
        for entry in &self.0 {
            match entry {
                Entry::Variable(Variable { cell: held, .. }) | Entry::Scope(held) => visit(held),
            }
        }
    }
}
