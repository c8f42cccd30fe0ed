//! Refuses a call that could reach a captured variable while it is lent to a method.

use foldhash::HashSet;
use rethrow_core::exception::Outcome;
use rethrow_core::tree::Method;
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::calls::stored_method;
use super::{Blame, Error, type_of};

/// Refuses a call if an argument holds a closure that shares a locked variable.
pub(super) fn check(vm: &mut Vm, method: &Method, arguments: &[Value]) -> Outcome<()> {
    let calls_pointer = method.name.as_str() == "call" && type_of(&arguments[0]) == "Fn";
    if calls_pointer || stored_method(method, &arguments[0]).is_some() {
        return Ok(());
    }
    for (number, argument) in arguments.iter().enumerate().skip(1) {
        if argument.is_container() && holds_locked_variable(vm, argument)? {
            let culprit = format!("argument #{number} of function '{}'", method.name);
            return Err(Error::DataRace(culprit).at(Blame::Nowhere));
        }
    }
    Ok(())
}

fn holds_locked_variable(vm: &mut Vm, value: &Value) -> Outcome<bool> {
    let mut pending = vec![value.clone()];
    let mut seen = HashSet::default();
    while let Some(value) = pending.pop() {
        vm.spend(1)?;
        let mut visit = |part: &Value| {
            if part.address().is_some_and(|address| seen.insert(address)) {
                pending.push(part.clone());
            }
        };
        match &value {
            Value::Cell(cell) if cell.is_locked() => return Ok(true),
            Value::Function(closure) => closure.captures.iter().for_each(visit),
            Value::List(list) => list.items().iter().for_each(visit),
            Value::Map(map) => map.table().iter().for_each(|(_, part)| visit(part)),
            Value::Object(object) => object.trace(&mut visit),
            _ => {}
        }
    }
    Ok(false)
}
