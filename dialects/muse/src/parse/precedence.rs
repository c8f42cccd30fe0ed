//! Groups a flat run of operands and infix operators by precedence.

use rethrow_core::tree::{BinaryOp, Comparison};

use crate::ast::{Expr, ExprKind, Logical};

#[derive(Clone, Copy)]
pub(crate) enum Infix {
    Logical(Logical),
    Compare(Comparison),
    Binary(BinaryOp),
}

/// The operands that still wait for their right side, each binding tighter than the one before.
pub(crate) struct Chain<'s>(Vec<(Expr<'s>, Infix)>);

impl<'s> Chain<'s> {
    pub(crate) fn new(operand: Expr<'s>, operator: Infix) -> Self {
        Self(vec![(operand, operator)])
    }

    pub(crate) fn extend(mut self, mut operand: Expr<'s>, next: Infix) -> Self {
        while let Some((left, operator)) = self.0.pop_if(|(_, waiting)| waiting.precedes(next)) {
            operand = operator.apply(left, operand);
        }
        self.0.push((operand, next));
        self
    }

    pub(crate) fn finish(self, last: Expr<'s>) -> Expr<'s> {
        let waiting = self.0.into_iter();
        waiting.rfold(last, |right, (left, operator)| operator.apply(left, right))
    }
}

impl Infix {
    /// Whether `a self b next c` means `(a self b) next c`. Only `??` groups to the right.
    fn precedes(self, next: Self) -> bool {
        self.level() >= next.level() && !matches!(next, Self::Logical(Logical::Coalesce))
    }

    fn level(self) -> u8 {
        use BinaryOp::*;
        match self {
            Self::Logical(Logical::Or) => 1,
            Self::Logical(Logical::Xor) => 2,
            Self::Logical(Logical::And) => 3,
            Self::Compare(_) => 4,
            Self::Binary(BitOr) => 5,
            Self::Binary(BitXor) => 6,
            Self::Binary(BitAnd) => 7,
            Self::Binary(ShiftLeft | ShiftRight) => 8,
            Self::Binary(Add | Subtract) => 9,
            Self::Binary(Multiply | Divide | Quotient | Remainder) => 10,
            Self::Binary(Power) => 11,
            Self::Binary(Range | InclusiveRange) => unreachable!("the grammar has no ranges"),
            Self::Logical(Logical::Coalesce) => 12,
        }
    }

    fn apply<'s>(self, mut left: Expr<'s>, right: Expr<'s>) -> Expr<'s> {
        let span = left.span.to(right.span);
        let kind = match (self, &mut *left.kind) {
            (Self::Compare(comparison), ExprKind::Compare(_, links)) => {
                links.push((comparison, right));
                return Expr { span, ..left };
            }
            (Self::Compare(comparison), _) => ExprKind::Compare(left, vec![(comparison, right)]),
            (Self::Logical(operator), _) => ExprKind::Logical(operator, left, right),
            (Self::Binary(operator), _) => ExprKind::Binary(operator, left, right),
        };
        Expr::spanning(kind, span)
    }
}
