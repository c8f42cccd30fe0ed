//! `for`, which asks its source for `iterate()` and then `next()`, or else for `nth(0)`,
//! `nth(1)`...

use rethrow_core::exception::Outcome;
use rethrow_core::semantics::Iteration;
use rethrow_core::tree::Method;
use rethrow_core::value::{Object, Value};
use rethrow_core::vm::Vm;

use super::calls::call_method;
use crate::library::{self, collections};

enum Cursor {
    Next(Value, Method),
    Nth(Value, Method),
}

impl Object for Cursor {
    fn type_name(&self) -> &str {
        "iterator"
    }

    fn trace(&self, visit: &mut dyn FnMut(&Value)) {
        let (Self::Next(source, _) | Self::Nth(source, _)) = self;
        visit(source);
    }
}

pub(super) fn start(vm: &mut Vm, source: Value) -> Outcome<Iteration> {
    let iterator = match source {
        Value::List(_) => return Ok(Iteration::Items(source)),
        Value::Object(_) => ask(vm, &library::method("iterate"), vec![source.clone()])?,
        _ => None,
    };
    let cursor = match iterator {
        Some(iterator) => Cursor::Next(iterator, library::method("next")),
        None => Cursor::Nth(source, library::method("nth")),
    };
    Ok(Iteration::Custom(Value::object(cursor)))
}

pub(super) fn next(vm: &mut Vm, cursor: &Value, pass: i64) -> Outcome<Option<Value>> {
    match cursor.as_object() {
        Some(Cursor::Nth(Value::Map(map), _)) => Ok(collections::entry(map, pass as usize)),
        Some(Cursor::Nth(source, nth)) => ask(vm, nth, vec![source.clone(), pass.into()]),
        Some(Cursor::Next(iterator, next)) => ask(vm, next, vec![iterator.clone()]),
        None => Ok(None),
    }
}

/// Any exception means that there is nothing more, but a limit still ends the run.
fn ask(vm: &mut Vm, method: &Method, arguments: Vec<Value>) -> Outcome<Option<Value>> {
    match call_method(vm, method, arguments) {
        Err(halt) if halt.is_halt() => Err(halt),
        other => Ok(other.ok()),
    }
}
