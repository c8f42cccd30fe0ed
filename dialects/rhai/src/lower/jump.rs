//! `break`, `continue` and `throw`.

use rethrow_core::source::Span;
use rethrow_core::tree::{Expr, ExprKind};

use super::Lowerer;
use super::scope::OpenLoop;
use crate::ast;

impl<'s> Lowerer<'_, 's> {
    pub(super) fn break_loop(&mut self, value: &ast::Expr<'s>, span: Span) -> ExprKind {
        let value = self.optional(value).map(Into::into);
        match self.innermost_loop(span) {
            Some(open) => ExprKind::Break(open.label, value),
            None => ExprKind::default(),
        }
    }

    pub(super) fn continue_loop(&mut self, span: Span) -> ExprKind {
        let Some(open) = self.innermost_loop(span) else {
            return ExprKind::default();
        };
        open.has_continue = true;
        ExprKind::Continue(open.label)
    }

    pub(super) fn throw(&mut self, value: &ast::Expr<'s>) -> ExprKind {
        match self.optional(value) {
            Some(value) => ExprKind::Throw(value.into()),
            None if self.scope.open_handlers > 0 => ExprKind::Rethrow,
            None => ExprKind::Throw(Expr::nil(value.span).into()),
        }
    }

    fn innermost_loop(&mut self, span: Span) -> Option<&mut OpenLoop> {
        if self.scope.loops.is_empty() {
            self.errors
                .add(span, "Break statement should only be used inside a loop");
        }
        self.scope.loops.last_mut()
    }
}
