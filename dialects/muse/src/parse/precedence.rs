//! How tightly each infix operator binds.

use rethrow_core::syntax::Precedence;
use rethrow_core::tree::{BinaryOp, Comparison};

use crate::ast::{Expr, ExprKind, Logical};

#[derive(Clone, Copy)]
pub(crate) enum Infix {
    Logical(Logical),
    Compare(Comparison),
    Binary(BinaryOp),
}

impl Infix {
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
}

impl<'s> Precedence<Expr<'s>> for Infix {
    /// Only `??` groups to the right.
    fn precedes(self, next: Self) -> bool {
        self.level() >= next.level() && !matches!(next, Self::Logical(Logical::Coalesce))
    }

    fn apply(self, mut left: Expr<'s>, right: Expr<'s>) -> Expr<'s> {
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
