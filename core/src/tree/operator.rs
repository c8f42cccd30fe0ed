//! Operators and types. What each does to given values is up to the dialect's `Semantics`.

use std::cmp::Ordering;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    /// Also joins two strings.
    Add,
    Subtract,
    Multiply,
    Divide,
    /// Division toward zero, where the dialect has an operator for it beside `Divide`.
    Quotient,
    /// With the sign of the left side.
    Remainder,
    Power,
    /// On two booleans, these three are logical and evaluate both sides.
    BitAnd,
    BitOr,
    BitXor,
    ShiftLeft,
    ShiftRight,
    Range,
    InclusiveRange,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    Negate,
    Plus,
    /// The opposite of the operand's truth.
    Not,
    /// Flips a boolean. On anything else the dialect decides: usually it flips bits, or faults.
    Invert,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    /// Equal and of the same type.
    Same,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LogicOp {
    And,
    Or,
}

/// What a short-circuit operator gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Logic {
    /// A boolean. Each operand is tested for truth, and faults at its own place.
    Truth,
    /// The left value itself if that decides; otherwise the truth of the right.
    KeepsLeft,
    /// Only a boolean on the left can decide; otherwise it is `BitAnd` or `BitOr`.
    Bitwise,
}

/// The first six are the types of the like-named values; `Integer` is that of `Value::Int`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Boolean,
    Integer,
    Long,
    Single,
    Float,
    String,
    Function,
    Object,
    Interface,
}

impl Comparison {
    /// Whether two values in this order satisfy it. `None` is the order of NaN.
    #[inline]
    pub fn holds(self, order: Option<Ordering>) -> bool {
        match self {
            Self::Equal | Self::Same => order == Some(Ordering::Equal),
            Self::NotEqual => order != Some(Ordering::Equal),
            Self::Less => order == Some(Ordering::Less),
            Self::LessOrEqual => matches!(order, Some(Ordering::Less | Ordering::Equal)),
            Self::Greater => order == Some(Ordering::Greater),
            Self::GreaterOrEqual => matches!(order, Some(Ordering::Greater | Ordering::Equal)),
        }
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Equal => "==",
            Self::NotEqual => "!=",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
            Self::Same => "===",
        }
    }

    pub fn is_ordering(self) -> bool {
        !matches!(self, Self::Equal | Self::NotEqual | Self::Same)
    }
}
