//! The statements that store.

use rethrow_core::native::INITIALIZED;
use rethrow_core::source::Span;
use rethrow_core::tree::{Assign, BinaryOp, Expr, ExprKind};

use super::Lowerer;
use crate::ast::{self, ExprKind as Syntax, Name, Suffix};
use crate::exceptions::Rejection;
use crate::library::intrinsics;

impl Lowerer<'_> {
    pub(super) fn assignment(&mut self, target: &ast::Expr, value: &ast::Expr, span: Span) -> Expr {
        let mut value = self.expression(value);
        if let ExprKind::Variable(variable) = value.kind
            && self.may_be_uninitialized(variable)
        {
            let span = value.span;
            value = Expr::native(&INITIALIZED, vec![value], span);
        }
        Expr::assign(self.target(target), value, span)
    }

    pub(super) fn update(
        &mut self,
        target: &ast::Expr,
        op: BinaryOp,
        value: Expr,
        span: Span,
    ) -> Expr {
        let assign = Assign {
            op: Some(op),
            ..Assign::new(self.target(target), value)
        };
        Expr::new(assign, span)
    }

    pub(super) fn dim(&mut self, name: Name, sizes: &[ast::Expr], span: Span) -> Expr {
        let array = Expr::native(&intrinsics::DIM, self.expressions(sizes), span);
        let target = Expr::variable(self.assigned_variable(name), name.span);
        Expr::assign(target, array, span)
    }

    fn target(&mut self, target: &ast::Expr) -> Expr {
        let span = target.span;
        let (span, message) = match &target.kind {
            Syntax::Name(text) => {
                return Expr::variable(self.assigned_variable(Name::new(text, span)), span);
            }
            Syntax::Postfix(postfix) if postfix.is_optional => (
                postfix.suffix_span,
                "an optional access cannot be assigned to",
            ),
            Syntax::Postfix(postfix)
                if matches!(postfix.suffix, Suffix::Member(_) | Suffix::Index(_)) =>
            {
                return self.expression(target);
            }
            _ => (
                span,
                "only a variable, a member or an element can be assigned to",
            ),
        };
        self.errors.reject(Rejection::Syntax.at(span, message))
    }
}
