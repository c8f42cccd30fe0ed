//! What must be known of a function's whole body before any of it is lowered.

use rethrow_core::source::Span;
use rethrow_core::stack;

use super::Lowerer;
use crate::ast::{self, ExprKind as Syntax, Name, Stmt, StmtKind};
use crate::exceptions::Rejection;

use super::scope::Label;

/// What lies around a statement.
#[derive(Clone, Copy, Default)]
struct Surroundings {
    innermost_loop: Option<Span>,
    in_try: bool,
}

impl Lowerer<'_> {
    /// Finds the labels and the assigned names of a function's body, which hold all through it.
    pub(super) fn survey(&mut self, body: &[Stmt]) {
        self.survey_block(body, Surroundings::default());
    }

    fn survey_block(&mut self, block: &[Stmt], around: Surroundings) {
        for statement in block {
            stack::grow(|| self.survey_statement(statement, around));
        }
    }

    fn survey_statement(&mut self, statement: &Stmt, around: Surroundings) {
        let in_loop = Surroundings {
            innermost_loop: Some(statement.span),
            ..around
        };
        match &statement.kind {
            StmtKind::Assign(target, value) => {
                use Syntax::{Function, Name, Postfix};
                let could_be_function = matches!(value.kind, Name(_) | Function(_) | Postfix(_));
                self.note_target(target, could_be_function);
            }
            StmtKind::Update(target, ..) | StmtKind::Step(target, _) => {
                self.note_target(target, false);
            }
            StmtKind::Dim(arrays) => {
                for (name, _) in arrays {
                    self.note_assigned(*name, false);
                }
            }
            StmtKind::If(branches, otherwise) => {
                for body in branches.iter().map(|(_, body)| body).chain(otherwise) {
                    self.survey_block(body, around);
                }
            }
            StmtKind::While(_, body) => self.survey_block(body, in_loop),
            StmtKind::For(counter, body, _) => {
                self.note_assigned(counter.variable, false);
                self.survey_block(body, in_loop);
            }
            StmtKind::ForEach(item, _, body, _) => {
                self.note_assigned(*item, true);
                self.survey_block(body, in_loop);
            }
            StmtKind::Try(body, caught, handler) => {
                self.note_assigned(*caught, false);
                let in_try = Surroundings {
                    in_try: true,
                    ..around
                };
                self.survey_block(body, in_try);
                self.survey_block(handler, around);
            }
            StmtKind::Label(name) => self.note_label(*name, around),
            _ => {}
        }
    }

    fn note_target(&mut self, target: &ast::Expr, could_be_function: bool) {
        if let Syntax::Name(text) = target.kind {
            self.note_assigned(Name::new(text, target.span), could_be_function);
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
        let key = name.text.to_ascii_lowercase();
        if let Some(first) = self.scope.labels.insert(key, label) {
            let message = format!("the label `{}` is defined twice", name.text);
            let error = Rejection::LabelTwice.at(name.span, message);
            self.errors
                .push(error.with_related(first.span, "first defined here"));
        }
    }
}
