//! Binary operators, and how tightly they bind.

use rethrow_core::source::Span;

use super::{Expr, ExprKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Or,
    BitOr,
    BitXor,
    And,
    BitAnd,
    Equal,
    NotEqual,
    In,
    NotIn,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Coalesce,
    Range,
    InclusiveRange,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    ShiftLeft,
    ShiftRight,
}

impl Operator {
    fn binding(self) -> u8 {
        match self {
            Self::Or | Self::BitOr | Self::BitXor => 1,
            Self::And | Self::BitAnd => 2,
            Self::Equal | Self::NotEqual => 3,
            Self::In | Self::NotIn => 4,
            Self::Less | Self::LessOrEqual | Self::Greater | Self::GreaterOrEqual => 5,
            Self::Coalesce => 6,
            Self::Range | Self::InclusiveRange => 7,
            Self::Add | Self::Subtract => 8,
            Self::Multiply | Self::Divide | Self::Remainder => 9,
            Self::Power => 10,
            Self::ShiftLeft | Self::ShiftRight => 11,
        }
    }

    fn applies_before(self, next: Self) -> bool {
        let groups_right = self == Self::Power && next == Self::Power;
        self.binding() >= next.binding() && !groups_right
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Infix {
    pub operator: Operator,
    pub span: Span,
}

/// A run of operands and operators, folded into a tree as it is read.
pub(crate) struct Operands<'s> {
    /// Left operands whose operators bind ever more tightly.
    waiting: Vec<(Expr<'s>, Infix)>,
    last: Expr<'s>,
}

impl<'s> Operands<'s> {
    pub(crate) fn new(first: Expr<'s>) -> Self {
        Self {
            waiting: Vec::new(),
            last: first,
        }
    }

    pub(crate) fn then(self, infix: Infix, operand: Expr<'s>) -> Self {
        let Self {
            mut waiting,
            mut last,
        } = self;
        while let Some((left, earlier)) =
            waiting.pop_if(|(_, earlier)| earlier.operator.applies_before(infix.operator))
        {
            last = binary(left, earlier, last);
        }
        waiting.push((last, infix));
        Self {
            waiting,
            last: operand,
        }
    }

    pub(crate) fn finish(self) -> Expr<'s> {
        let waiting = self.waiting.into_iter();
        waiting.rfold(self.last, |right, (left, infix)| binary(left, infix, right))
    }
}

pub(crate) fn binary<'s>(left: Expr<'s>, infix: Infix, right: Expr<'s>) -> Expr<'s> {
    Expr {
        span: left.span.to(right.span),
        kind: ExprKind::Binary(left.into(), infix, right.into()),
    }
}
