//! `eval`.

use std::rc::Rc;

use foldhash::HashMap;
use rethrow_core::bytecode::Unit;
use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::exception::{FaultKind, Outcome, Raise};
use rethrow_core::native::Native;
use rethrow_core::value::{Str, Value};
use rethrow_core::vm::Vm;

use super::functions::{home, visible_units};
use super::{Catalog, Role};
use crate::lower::{Setting, lower};
use crate::semantics::{Blame, Error, Passage, plain};

/// `(overlay, text, scope)`: runs the text in the scope, and adds its variables to the overlay.
pub(crate) static EVAL: Native = Native::new("eval", eval);

/// Evaluated text finds all its outer variables by name, so it is compiled once for each unit.
#[derive(Default)]
struct Compiled(HashMap<(Str, *const Unit), Rc<Unit>>);

fn eval(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let [overlay, text, scope] = arguments else {
        return Err(Error::no_function("eval", &*arguments).into());
    };
    let Value::Str(text) = plain(text) else {
        return Err(Error::expected("string", text).into());
    };
    let outcome = compile(vm, text)
        .and_then(|unit| vm.call_function(unit.main(), Some(overlay), [scope.take()]));
    outcome.map_err(|raise| Passage::Call.wrap("eval", raise))
}

fn compile(vm: &mut Vm, text: &Str) -> Outcome<Rc<Unit>> {
    let parent = Rc::clone(home(vm.current_unit().ok_or(FaultKind::InvalidOperation)?));
    let key = (text.clone(), Rc::as_ptr(&parent));
    if let Some(unit) = vm.state::<Compiled>().0.get(&key) {
        return Ok(Rc::clone(unit));
    }
    vm.reserve_values(text.len())?;
    let added = vm
        .sources_mut()
        .add("<eval>", text.trim().replace("\r\n", "\n"));
    let file = added.map_err(|error| Error::Syntax(error.to_string()))?;
    let definitions = visible_units(vm, Some(&parent)).flat_map(|(_, it)| it.definitions());
    let setting = Setting {
        source: parent
            .attachment()
            .map(|it: &Catalog| it.source.clone())
            .unwrap_or_default(),
        role: Role::Evaluated(Rc::clone(&parent)),
        host_functions: &vm.host_function_names(),
        outside_functions: &definitions.map(|(name, _)| name.clone()).collect(),
    };
    let program = lower(&file, vm.sources(), setting).map_err(syntax_error)?;
    let unit = vm.load(&program);
    vm.state::<Compiled>().0.insert(key, Rc::clone(&unit));
    Ok(unit)
}

/// The first of the errors that reject a text read while running.
pub(super) fn syntax_error(errors: Vec<Diagnostic>) -> Raise {
    match errors.into_iter().next() {
        Some(first) => Error::Syntax(first.message).at(Blame::At(first.span.start)),
        None => Error::Syntax(String::new()).into(),
    }
}
