//! Where Rhai says that an expression is.

use rethrow_core::source::Offset;

use super::{Expr, ExprKind, Operator};

impl Expr<'_> {
    /// The operator of an operation, the first link of a chain, or else the first token.
    pub(crate) fn own_position(&self) -> Offset {
        match &self.kind {
            ExprKind::Binary(_, infix, _) => infix.span.start,
            ExprKind::Chain(_, links) => links.first().map_or(self.span, |it| it.span).start,
            _ => self.span.start,
        }
    }

    /// The same, except that a chain or a short circuit is where its leftmost operand starts.
    pub(crate) fn start_position(&self) -> Offset {
        let mut leftmost = self;
        loop {
            leftmost = match &leftmost.kind {
                ExprKind::Chain(root, _) => root,
                ExprKind::Binary(left, infix, _)
                    if matches!(infix.operator, Operator::Logic(_) | Operator::Coalesce) =>
                {
                    left
                }
                _ => return leftmost.own_position(),
            };
        }
    }
}
