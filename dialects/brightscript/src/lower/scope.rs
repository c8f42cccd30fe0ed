//! The variables and labels of one function. Blocks open no scope.

use foldhash::{HashMap, HashSet};

use rethrow_core::source::Span;
use rethrow_core::tree::{
    Expr, ExprKind, Function, LabelId, Parameter, Receiver, Type, Typing, Var, Variable,
};
use rethrow_core::value::Value;

use super::Lowerer;
use crate::ast::{Loop, Name};
use crate::exceptions::Rejection;

/// Built-in functions whose names nothing else may take.
const RESERVED: [&str; 9] = [
    "box",
    "createobject",
    "eval",
    "getglobalaa",
    "objfun",
    "pos",
    "run",
    "tab",
    "type",
];

/// All names here are in lower case.
#[derive(Default)]
pub(super) struct Scope {
    pub function: Function,
    pub is_void: bool,
    /// The variables outlive the call, as those of a REPL do.
    pub is_session: bool,
    pub variables: HashMap<String, Var>,
    /// Each name that the body stores into, and whether what it stores could be a function.
    pub assigned: HashMap<String, bool>,
    pub labels: HashMap<String, Label>,
    /// The loops around the statement that is being lowered, outermost first.
    pub loops: Vec<(Loop, LabelId)>,
    pub initialized: Initialized,
}

#[derive(Clone, Copy)]
pub(super) struct Label {
    pub id: LabelId,
    pub span: Span,
    /// The innermost loop around it.
    pub inside: Option<Span>,
}

/// The variables that are sure to have a value at this point, so that copying one needs no check.
#[derive(Default)]
pub(super) struct Initialized {
    known: HashSet<Var>,
    order: Vec<Var>,
}

impl Initialized {
    pub(super) fn contains(&self, variable: Var) -> bool {
        self.known.contains(&variable)
    }

    pub(super) fn insert(&mut self, variable: Var) {
        if self.known.insert(variable) {
            self.order.push(variable);
        }
    }

    pub(super) fn mark(&self) -> usize {
        self.order.len()
    }

    /// Forgets what was learnt since `mark`, and gives it.
    pub(super) fn rewind(&mut self, mark: usize) -> HashSet<Var> {
        let learnt: HashSet<Var> = self.order.drain(mark..).collect();
        for variable in &learnt {
            self.known.remove(variable);
        }
        learnt
    }
}

/// The type that the last character of a name gives it.
pub(super) fn designated_type(name: &str) -> Option<Type> {
    Some(match name.as_bytes().last()? {
        b'$' => Type::String,
        b'%' => Type::Integer,
        b'&' => Type::Long,
        b'!' => Type::Single,
        b'#' => Type::Float,
        _ => return None,
    })
}

impl Lowerer<'_> {
    pub(super) fn check_not_reserved(&mut self, name: Name) {
        if RESERVED
            .iter()
            .any(|word| word.eq_ignore_ascii_case(name.text))
        {
            let message = format!("`{}` is a reserved word", name.text);
            let error = Rejection::ReservedWord.at(name.span, message);
            self.errors.push(error.with_help("choose another name"));
        }
    }

    /// Whether a name is that of a variable that can have a value.
    pub(super) fn is_variable(&self, key: &str) -> bool {
        let in_session = self
            .session
            .as_ref()
            .is_some_and(|it| it.variables.contains(key));
        self.scope.assigned.contains_key(key) || key == "m" || (self.scope.is_session && in_session)
    }

    /// The variable of this name, which is made when it is first met.
    pub(super) fn variable(&mut self, name: Name) -> Var {
        let key = name.text.to_ascii_lowercase();
        if let Some(known) = self.scope.variables.get(&key) {
            return *known;
        }
        let mut variable = Variable::new(name.text, name.span);
        variable.typing = designated_type(name.text).map_or(Typing::Dynamic, Typing::Converted);
        let made = if key == "m" {
            self.receiver(variable)
        } else if self.scope.is_session && self.is_variable(&key) {
            variable.name = key.as_str().into();
            let session = self.session.get_or_insert_default();
            session.variables.insert(key.clone());
            Var::Global(self.session_global(variable))
        } else {
            variable.initial = Some(Value::Unset);
            Var::Local(self.scope.function.add_local(variable))
        };
        self.scope.variables.insert(key, made);
        made
    }

    fn receiver(&mut self, variable: Variable) -> Var {
        let fallback = Some(self.global_aa(variable.span));
        let local = self.scope.function.add_local(variable);
        self.scope.function.receiver = Some(Receiver { local, fallback });
        Var::Local(local)
    }

    /// The variable that a statement has just given a value.
    pub(super) fn assigned_variable(&mut self, name: Name) -> Var {
        let variable = self.variable(name);
        // A GOTO could pass the assignment by.
        if self.scope.labels.is_empty() {
            self.scope.initialized.insert(variable);
        }
        variable
    }

    pub(super) fn may_be_uninitialized(&self, variable: Var) -> bool {
        let Var::Local(local) = variable else {
            return false;
        };
        let function = &self.scope.function;
        // A parameter of no declared type takes whatever it is passed, unless it has a default.
        let takes_anything =
            |it: &Parameter| it.local == local && it.converts_to.is_none() && it.default.is_none();
        let may_start_so = function.local(local).initial.is_some()
            || function.parameters.iter().any(takes_anything);
        may_start_so && !self.scope.initialized.contains(variable)
    }

    /// An expression for `value` that can be evaluated again and again, once `steps` have run.
    pub(super) fn reusable(&mut self, value: Expr, steps: &mut Vec<Expr>) -> Expr {
        // No expression can assign to a variable.
        if matches!(value.kind, ExprKind::Constant(_) | ExprKind::Variable(_)) {
            return value;
        }
        self.scope.function.hold(value, steps)
    }
}
