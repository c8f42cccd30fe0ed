//! The machine as its host sees it: setting it up, running a program, and calls both ways.

use std::path::PathBuf;
use std::rc::Rc;

use super::Vm;
use crate::bytecode::Unit;
use crate::exception::{Fault, FaultKind, Outcome};
use crate::tree::Export;
use crate::value::Value;

/// Its error is the message of a `FaultKind::Host`.
pub type HostBody = Rc<dyn Fn(&[Value]) -> Result<Value, String>>;

#[derive(Clone)]
pub struct HostFunction {
    pub name: String,
    pub body: HostBody,
}

impl Vm {
    pub fn set_folder(&mut self, folder: PathBuf) {
        self.folder = folder;
    }

    pub fn set_arguments(&mut self, arguments: Vec<String>) {
        self.arguments = arguments;
    }

    /// In the order of `Reading::host_functions`.
    pub fn set_host_functions(&mut self, functions: Vec<HostFunction>) {
        self.host_functions = functions;
    }

    /// Runs a program's top level, with the full limits. The caller flushes the host.
    pub fn run(&mut self, unit: &Unit) -> Outcome<Value> {
        self.run_value(&Value::Function(Rc::clone(unit.main())), Vec::new())
    }

    /// Calls a value from outside any run, with the full limits.
    pub fn run_value(&mut self, callee: &Value, arguments: Vec<Value>) -> Outcome<Value> {
        self.start_meter();
        let outcome = self.call(callee, arguments);
        outcome.inspect_err(|raise| self.trace_uncaught(raise))
    }

    /// What a program exports under this name; of several, the one that takes this many arguments.
    pub fn export(&self, unit: &Unit, name: &str, arguments: usize) -> Option<Value> {
        let ignores_case = self.image.language.ignores_case;
        let is_wanted =
            |export: &str| export == name || (ignores_case && export.eq_ignore_ascii_case(name));
        let named = unit.exports.iter().filter(|(export, _)| is_wanted(export));
        let values = named.map(|(_, export)| match *export {
            Export::Function(id) => Value::Function(Rc::clone(unit.function(id))),
            Export::Global(id) => self.global(unit.global(id)).clone(),
        });
        let fits =
            |value: &Value| matches!(value, Value::Function(it) if it.routine.accepts(arguments));
        values.filter(|value| !value.is_unset()).max_by_key(fits)
    }

    /// The first argument says which function.
    pub(crate) fn call_host(&mut self, arguments: &mut [Value]) -> Outcome<Value> {
        let (index, arguments) = arguments
            .split_first()
            .ok_or(FaultKind::UndefinedFunction)?;
        let function = index
            .as_int()
            .and_then(|index| self.host_functions.get(index as usize));
        let function = function.ok_or(FaultKind::UndefinedFunction)?;
        (function.body)(arguments).map_err(|message| {
            let fault = Fault::new(FaultKind::Host).with_message(message);
            fault.with_operands([function.name.as_str().into()]).into()
        })
    }
}
