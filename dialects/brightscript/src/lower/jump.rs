//! Labels, and the statements that leave the straight path.

use rethrow_core::source::Span;
use rethrow_core::tree::{Expr, ExprKind, LabelId};

use super::Lowerer;
use crate::ast::{self, Loop, Name};
use crate::exceptions::Rejection;
use crate::library::intrinsics;

impl Lowerer<'_> {
    pub(super) fn label(&self, name: Name, span: Span) -> Expr {
        let label = self.scope.labels[&name.text.to_ascii_lowercase()];
        Expr::new(ExprKind::Label(label.id), span)
    }

    pub(super) fn goto(&mut self, name: Name, span: Span) -> Expr {
        let Some(label) = self.scope.labels.get(&name.text.to_ascii_lowercase()) else {
            let message = format!("this function has no label `{}`", name.text);
            let labels = self.scope.labels.keys().map(String::as_str);
            let similar = self.errors.suggest(name.text, labels);
            let error = Rejection::MissingLabel
                .at(name.span, message)
                .with_optional_help(similar.map(|label| format!("did you mean `{label}`?")));
            return self.errors.reject(error);
        };
        match label.inside {
            Some(body) if !body.contains(span.start) => {
                Expr::native(&intrinsics::GOTO_INTO_LOOP, Vec::new(), span)
            }
            _ => Expr::new(ExprKind::Goto(label.id), span),
        }
    }

    pub(super) fn break_loop(&mut self, kind: Loop, span: Span) -> Expr {
        if let Some(label) = self.innermost_loop(kind) {
            return Expr::new(ExprKind::Break(label, None), span);
        }
        self.errors.reject(match kind {
            Loop::For => Rejection::ExitFor.at(span, "this EXIT FOR is not inside a FOR"),
            Loop::While => Rejection::ExitWhile.at(span, "this EXIT WHILE is not inside a WHILE"),
        })
    }

    pub(super) fn continue_loop(&mut self, kind: Loop, span: Span) -> Expr {
        if let Some(label) = self.innermost_loop(kind) {
            return Expr::new(ExprKind::Continue(label), span);
        }
        self.errors.reject(match kind {
            Loop::For => Rejection::ContinueFor.at(span, "this CONTINUE FOR is not inside a FOR"),
            Loop::While => {
                Rejection::ContinueWhile.at(span, "this CONTINUE WHILE is not inside a WHILE")
            }
        })
    }

    pub(super) fn return_statement(&mut self, value: Option<&ast::Expr>, span: Span) -> Expr {
        let error = match value {
            Some(_) if self.scope.is_void => Rejection::ReturnWithValue
                .at(
                    span,
                    "a SUB, or a function `As Void`, cannot return a value",
                )
                .with_help("make it a FUNCTION, or declare the type of its result"),
            None if !self.scope.is_void && !self.scope.is_session => Rejection::ReturnWithoutValue
                .at(span, "this RETURN needs a value")
                .with_help("write `return invalid`, or declare the function `As Void`"),
            _ => return Expr::returning(value.map(|value| self.expression(value)), span),
        };
        self.errors.reject(error)
    }

    fn innermost_loop(&self, wanted: Loop) -> Option<LabelId> {
        let (_, label) = self.scope.loops.iter().rfind(|(kind, _)| *kind == wanted)?;
        Some(*label)
    }
}
