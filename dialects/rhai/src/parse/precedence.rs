//! How tightly each infix operator binds.

use rethrow_core::syntax::{Chain, Precedence};
use rethrow_core::tree::{BinaryOp, LogicOp};

use crate::ast::{Expr, Infix, Operator};

/// A run of operands and operators, folded into a tree as it is read.
pub(crate) struct Operands<'s> {
    earlier: Chain<Expr<'s>, Infix>,
    last: Expr<'s>,
}

impl<'s> Operands<'s> {
    pub(crate) fn new(first: Expr<'s>) -> Self {
        Self {
            earlier: Chain::default(),
            last: first,
        }
    }

    pub(crate) fn then(self, infix: Infix, operand: Expr<'s>) -> Self {
        Self {
            earlier: self.earlier.then(self.last, infix),
            last: operand,
        }
    }

    pub(crate) fn finish(self) -> Expr<'s> {
        self.earlier.finish(self.last)
    }
}

impl<'s> Precedence<Expr<'s>> for Infix {
    /// Only `**` groups to the right.
    fn precedes(self, next: Self) -> bool {
        let groups_right = [self.operator, next.operator] == [Operator::Binary(BinaryOp::Power); 2];
        level(self.operator) >= level(next.operator) && !groups_right
    }

    fn apply(self, left: Expr<'s>, right: Expr<'s>) -> Expr<'s> {
        Expr::binary(left, self, right)
    }
}

fn level(operator: Operator) -> u8 {
    use BinaryOp::*;
    match operator {
        Operator::Logic(LogicOp::Or) | Operator::Binary(BitOr | BitXor) => 1,
        Operator::Logic(LogicOp::And) | Operator::Binary(BitAnd) => 2,
        Operator::Compare(comparison) if !comparison.is_ordering() => 3,
        Operator::In | Operator::NotIn => 4,
        Operator::Compare(_) => 5,
        Operator::Coalesce => 6,
        Operator::Binary(Range | InclusiveRange) => 7,
        Operator::Binary(Add | Subtract) => 8,
        Operator::Binary(Multiply | Divide | Quotient | Remainder) => 9,
        Operator::Binary(Power) => 10,
        Operator::Binary(ShiftLeft | ShiftRight) => 11,
    }
}
