//! The variables and labels of one function. Blocks open no scope.

use std::collections::{HashMap, HashSet};

use rethrow_core::source::Span;
use rethrow_core::stack;
use rethrow_core::tree::{Expr, Function, LabelId, Receiver, Type, Typing, Var, Variable};
use rethrow_core::value::Value;

use super::Lowerer;
use crate::ast::{Expression, ExpressionKind, Loop, Name, Statement, StatementKind};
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
    pub(super) function: Function,
    pub(super) is_void: bool,
    /// The variables outlive the call, as those of a REPL do.
    pub(super) is_session: bool,
    pub(super) variables: HashMap<String, Var>,
    /// Each name that the body stores into, and whether what it stores could be a function.
    pub(super) assigned: HashMap<String, bool>,
    pub(super) labels: HashMap<String, Label>,
    /// The loops around the statement that is being lowered, outermost first.
    pub(super) loops: Vec<(Loop, LabelId)>,
    pub(super) initialized: Initialized,
}

#[derive(Clone, Copy)]
pub(super) struct Label {
    pub(super) id: LabelId,
    pub(super) span: Span,
    /// The innermost loop around it.
    pub(super) inside: Option<Span>,
}

/// The variables that are sure to have a value at this point, so that copying one needs no check.
#[derive(Default)]
pub(super) struct Initialized {
    known: HashSet<Var>,
    order: Vec<Var>,
}

/// What lies around a statement.
#[derive(Clone, Copy, Default)]
struct Surroundings {
    innermost_loop: Option<Span>,
    in_try: bool,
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
        let learnt = self.order.drain(mark..);
        learnt
            .inspect(|variable| _ = self.known.remove(variable))
            .collect()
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
    /// Finds the labels and the assigned names of a function's body, which hold all through it.
    pub(super) fn survey(&mut self, body: &[Statement]) {
        self.survey_block(body, Surroundings::default());
    }

    fn survey_block(&mut self, block: &[Statement], around: Surroundings) {
        for statement in block {
            stack::grow(|| self.survey_statement(statement, around));
        }
    }

    fn survey_statement(&mut self, statement: &Statement, around: Surroundings) {
        let in_loop = Surroundings {
            innermost_loop: Some(statement.span),
            ..around
        };
        match &statement.kind {
            StatementKind::Assign(target, value) => {
                use ExpressionKind::{Function, Name, Postfix};
                self.note_target(
                    target,
                    matches!(value.kind, Name(_) | Function(_) | Postfix(_)),
                );
            }
            StatementKind::Update(target, ..) | StatementKind::Step(target, _) => {
                self.note_target(target, false);
            }
            StatementKind::Dim(arrays) => {
                arrays
                    .iter()
                    .for_each(|(name, _)| self.note_assigned(*name, false));
            }
            StatementKind::If(branches, otherwise) => {
                for body in branches.iter().map(|(_, body)| body).chain(otherwise) {
                    self.survey_block(body, around);
                }
            }
            StatementKind::While(_, body) => self.survey_block(body, in_loop),
            StatementKind::For(counter, body, _) => {
                self.note_assigned(counter.variable, false);
                self.survey_block(body, in_loop);
            }
            StatementKind::ForEach(item, _, body, _) => {
                self.note_assigned(*item, true);
                self.survey_block(body, in_loop);
            }
            StatementKind::Try(body, caught, handler) => {
                self.note_assigned(*caught, false);
                self.survey_block(
                    body,
                    Surroundings {
                        in_try: true,
                        ..around
                    },
                );
                self.survey_block(handler, around);
            }
            StatementKind::Label(name) => self.note_label(*name, around),
            _ => {}
        }
    }

    fn note_target(&mut self, target: &Expression, could_be_function: bool) {
        if let ExpressionKind::Name(text) = target.kind {
            self.note_assigned(
                Name {
                    text,
                    span: target.span,
                },
                could_be_function,
            );
        }
    }

    fn note_assigned(&mut self, name: Name, could_be_function: bool) {
        self.check_not_reserved(name);
        let key = name.text.to_ascii_lowercase();
        *self.scope.assigned.entry(key).or_default() |= could_be_function;
    }

    fn note_label(&mut self, name: Name, around: Surroundings) {
        if around.in_try {
            let error =
                Rejection::LabelInTry.at(name.span, "a label cannot stand between TRY and CATCH");
            self.errors.push(error.with_help("move it before the TRY"));
        }
        let label = Label {
            id: self.scope.function.add_label(name.text),
            span: name.span,
            inside: around.innermost_loop,
        };
        if let Some(first) = self
            .scope
            .labels
            .insert(name.text.to_ascii_lowercase(), label)
        {
            let message = format!("the label `{}` is defined twice", name.text);
            let error = Rejection::LabelTwice.at(name.span, message);
            self.errors
                .push(error.with_related(first.span, "first defined here"));
        }
    }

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
            self.session
                .get_or_insert_default()
                .variables
                .insert(key.clone());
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
        self.scope.function.local(local).initial.is_some()
            && !self.scope.initialized.contains(variable)
    }

    /// An expression for `value` that can be evaluated again and again, once `steps` have run.
    pub(super) fn reusable(&mut self, value: Expr, steps: &mut Vec<Expr>) -> Expr {
        use rethrow_core::tree::ExprKind::{Constant, Declare, Variable as Read};
        // No expression can assign to a variable.
        if matches!(value.kind, Constant(_) | Read(_)) {
            return value;
        }
        let span = value.span;
        let temporary = self.scope.function.add_local(Variable::new("", span));
        steps.push(Expr::new(Declare(temporary, value.into()), span));
        Expr::local(temporary, span)
    }
}
