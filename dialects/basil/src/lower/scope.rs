//! The two scopes: globals, and the locals of one routine.

use foldhash::HashMap;
use rethrow_core::source::Span;
use rethrow_core::tree::{
    Expr, ExprKind, Function, FunctionKind, LocalId, Reach, Type, Typing, Var, Variable,
};
use rethrow_core::value::{Str, Value};

use super::jump::Jumps;
use super::{Lowerer, Role};
use crate::ast::{Name, Stmt};

/// The hidden global that holds a guest's own file handles. No script can spell it.
pub(super) const HANDLES: &str = "";

/// What a DIM says about a variable, which the statements after it heed.
#[derive(Clone)]
pub(super) enum Shape {
    FixedString(usize),
    /// Both of these hold the name of a TYPE.
    Record(Str),
    ArrayOfRecords(Str),
}

/// A routine or the top level, while it is being lowered.
#[derive(Default)]
pub(super) struct Scope {
    pub function: Function,
    locals: HashMap<Str, LocalId>,
    shapes: HashMap<Str, Shape>,
    /// The locals of the top level that this routine captures, in order.
    pub captured: Vec<LocalId>,
    stand_ins: HashMap<LocalId, LocalId>,
    pub jumps: Jumps,
    /// The targets of the open WITHs, innermost last.
    pub withs: Vec<LocalId>,
    pub open_catches: usize,
    pub opens_files: bool,
}

impl Scope {
    pub fn new(name: &str, kind: FunctionKind, span: Span, body: &[Stmt]) -> Self {
        Self {
            function: Function::new(name, kind, span),
            jumps: Jumps::within(body),
            ..Self::default()
        }
    }

    pub fn add_parameter(&mut self, name: Name) {
        let local = self.function.add_local(Variable::new(name.text, name.span));
        self.function.add_parameter(local, name.span);
        self.locals.insert(name.text.into(), local);
    }

    /// A local that the script cannot name.
    pub fn add_temporary(&mut self, span: Span) -> LocalId {
        let initial = Some(Value::Nil);
        self.function.add_local(Variable {
            initial,
            ..Variable::new("", span)
        })
    }

    fn capture(&mut self, top_level: &Self, local: LocalId) -> LocalId {
        *self.stand_ins.entry(local).or_insert_with(|| {
            self.captured.push(local);
            let variable = captured(top_level.function.local(local));
            self.function.add_capture(variable)
        })
    }
}

/// A variable as a function that captures it sees it.
pub(super) fn captured(variable: &Variable) -> Variable {
    Variable {
        initial: None,
        ..variable.clone()
    }
}

impl Lowerer<'_> {
    pub(super) fn is_in_routine(&self) -> bool {
        self.outer.is_some()
    }

    /// Whether the text so far has a variable of this name.
    pub(super) fn is_variable(&self, name: &str) -> bool {
        self.scope.locals.contains_key(name) || self.declared.globals.contains(name)
    }

    pub(super) fn read(&mut self, name: Name) -> Expr {
        if let Some(fixed) = self.survey.fixed(name.text)
            && fixed.position < self.passed
            && !self.scope.locals.contains_key(name.text)
        {
            return Expr::new(ExprKind::Function(fixed.function), name.span);
        }
        Expr::variable(self.resolve(name), name.span)
    }

    /// The local of this name, or else the global.
    pub(super) fn resolve(&mut self, name: Name) -> Var {
        match self.scope.locals.get(name.text) {
            Some(local) => Var::Local(*local),
            None => self.global(name),
        }
    }

    /// A LET in a routine reaches a global only if that was mentioned earlier in the text.
    pub(super) fn resolve_let(&mut self, name: Name) -> Var {
        if self.lets_existing(name.text) {
            self.resolve(name)
        } else {
            self.declare(name)
        }
    }

    fn lets_existing(&self, name: &str) -> bool {
        self.declared.globals.contains(name) && self.declared.routine(name).is_none()
    }

    /// The variable that a DIM or a CATCH makes: a local in a routine.
    pub(super) fn declare(&mut self, name: Name) -> Var {
        if !self.is_in_routine() || self.scope.locals.contains_key(name.text) {
            return self.resolve(name);
        }
        let local = self.scope.function.add_local(self.new_variable(name));
        self.scope.locals.insert(name.text.into(), local);
        Var::Local(local)
    }

    pub(super) fn global(&mut self, name: Name) -> Var {
        let var = match self.globals.get(name.text) {
            Some(var) => *var,
            None => self.add_global(name),
        };
        match (var, &self.outer) {
            (Var::Local(local), Some(top_level)) => {
                Var::Local(self.scope.capture(top_level, local))
            }
            _ => var,
        }
    }

    fn add_global(&mut self, name: Name) -> Var {
        let mut variable = self.new_variable(name);
        if self.role == Role::Entry {
            variable.reach = Reach::Session;
        }
        let spelling = variable.name.clone();
        let var = if self.role.is_guest() {
            // It may be a field, and `o.n% = x` converts nothing.
            variable.typing = Typing::Dynamic;
            let top_level = self.outer.as_mut().unwrap_or(&mut self.scope);
            Var::Local(top_level.function.add_local(variable))
        } else {
            Var::Global(self.program.add_global(variable))
        };
        self.declared.globals.insert(spelling.clone());
        self.globals.insert(spelling, var);
        var
    }

    fn new_variable(&self, name: Name) -> Variable {
        let mut variable = Variable::new(name.text, name.span);
        variable.initial = Some(Value::Nil);
        if self.survey.holds_only_integers(name.text) {
            variable.typing = Typing::Converted(Type::Integer);
        }
        variable
    }

    /// Whether a store needs a conversion that the variable's own typing does not make. So it is
    /// for a parameter or a field ending in `%`, and for such a name that elsewhere holds an array.
    pub(super) fn needs_conversion(&self, name: Name, var: Var) -> bool {
        let variable = match var {
            Var::Local(local) => self.scope.function.local(local),
            Var::Global(global) => self.program.global(global),
        };
        name.text.ends_with('%') && variable.typing == Typing::Dynamic
    }

    pub(super) fn shape(&self, name: &str) -> Option<&Shape> {
        if self.scope.locals.contains_key(name) {
            self.scope.shapes.get(name)
        } else {
            self.declared.shapes.get(name)
        }
    }

    /// For a variable that has just been declared.
    pub(super) fn set_shape(&mut self, name: Name, shape: Option<Shape>) {
        let shapes = match self.outer {
            Some(_) => &mut self.scope.shapes,
            None => &mut self.declared.shapes,
        };
        match shape {
            Some(shape) => shapes.insert(name.text.into(), shape),
            None => shapes.remove(name.text),
        };
    }

    /// The last argument of each function that takes a file handle, if the text is a guest.
    pub(super) fn own_handles(&mut self, span: Span) -> Option<Expr> {
        let name = Name::new(HANDLES, span);
        self.role
            .is_guest()
            .then(|| Expr::variable(self.global(name), span))
    }
}
