//! An instance of a class: the globals that one run of its file left behind.

use std::rc::Rc;

use rethrow_core::exception::{Fault, FaultKind, Outcome, Raise};
use rethrow_core::value::{Cell, Closure, KeyMatch, Object, Str, Table, Value};

/// The names of a class's globals, which all its instances share.
pub(crate) struct Members {
    names: Vec<Str>,
    positions: Table,
}

pub(crate) struct Instance {
    members: Value,
    variables: Value,
}

impl Members {
    pub fn new(names: Vec<Str>) -> Self {
        let mut positions = Table::new(KeyMatch::IgnoreCase);
        for (position, name) in names.iter().enumerate() {
            positions.insert(name.clone().into(), Value::Int(position as i64));
        }
        Self { names, positions }
    }
}

impl Instance {
    /// Takes the class's [`Members`], and a closure that captures them in that order.
    pub fn new(members: Value, variables: Value) -> Self {
        Self { members, variables }
    }

    pub fn get(&self, name: &Value) -> Outcome<Value> {
        self.field(name).map(|(_, value)| value)
    }

    pub fn set(&self, name: &Value, value: Value) -> Outcome<()> {
        self.field(name)?.0.replace(value);
        Ok(())
    }

    pub fn method(&self, name: &Str) -> Outcome<Rc<Closure>> {
        let name = name.clone().into();
        match self.variable(&name).map(|variable| variable.get()) {
            Some(Value::Function(method)) => Ok(method),
            _ => Err(self.unknown(&name)),
        }
    }

    /// In the order of their first mention.
    pub fn members(&self) -> impl Iterator<Item = (&str, Value)> {
        let names = Self::member_names(&self.members).enumerate();
        names.filter_map(|(position, name)| Some((name, self.variable_at(position)?.get())))
    }

    /// The names in a [`Members`], which is the second operand of a fault about an unknown one.
    pub fn member_names(members: &Value) -> impl Iterator<Item = &str> {
        let members = members.as_object::<Members>().into_iter();
        members.flat_map(|members| &members.names).map(Str::as_str)
    }

    fn field(&self, name: &Value) -> Outcome<(&Rc<Cell>, Value)> {
        let found = self
            .variable(name)
            .map(|variable| (variable, variable.get()));
        let field = found.filter(|(_, value)| !matches!(value, Value::Function(_)));
        field.ok_or_else(|| self.unknown(name))
    }

    fn variable(&self, name: &Value) -> Option<&Rc<Cell>> {
        let position = self.members.as_object::<Members>()?.positions.get(name)?;
        self.variable_at(position.as_int()? as usize)
    }

    fn variable_at(&self, position: usize) -> Option<&Rc<Cell>> {
        let Value::Function(holder) = &self.variables else {
            return None;
        };
        match holder.captures.get(position)? {
            Value::Cell(variable) => Some(variable),
            _ => None,
        }
    }

    fn unknown(&self, name: &Value) -> Raise {
        let fault = Fault::new(FaultKind::UndefinedMember)
            .with_message("Unknown property or function in class.");
        fault
            .with_operands([name.clone(), self.members.clone()])
            .into()
    }
}

impl Object for Members {
    fn type_name(&self) -> &str {
        "members"
    }
}

impl Object for Instance {
    fn type_name(&self) -> &str {
        "CLASS"
    }

    fn trace(&self, visit: &mut dyn FnMut(&Value)) {
        visit(&self.variables);
    }
}
