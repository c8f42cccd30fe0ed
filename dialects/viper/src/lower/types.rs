//! The static types, and what each operator makes of them.

use std::fmt;

use rethrow_core::tree::{BinaryOp, Comparison, Type, Typing};
use rethrow_core::value::Value;

use crate::ast::{Name, Unary};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Ty {
    Integer,
    Double,
    String,
    Boolean,
    /// Checked while running: the result of a host function. An expression whose error has been
    /// reported has this type too, so that it causes no more.
    Any,
}

impl Ty {
    pub fn of_suffix(name: &Name) -> Option<Self> {
        match name.key.chars().last()? {
            '$' => Some(Self::String),
            '#' | '!' => Some(Self::Double),
            '%' | '&' => Some(Self::Integer),
            _ => None,
        }
    }

    /// What `AS` says, or else the suffix.
    pub fn declared(name: &Name, type_name: Option<&Name>) -> Option<Self> {
        let Some(type_name) = type_name else {
            return Self::of_suffix(name);
        };
        Some(match &*type_name.key {
            "DOUBLE" | "FLOAT" | "SINGLE" => Self::Double,
            "STRING" => Self::String,
            "BOOLEAN" => Self::Boolean,
            _ => Self::Integer,
        })
    }

    pub fn is_number(self) -> bool {
        matches!(self, Self::Integer | Self::Double | Self::Any)
    }

    pub fn zero(self) -> Value {
        match self {
            Self::Integer | Self::Any => Value::Int(0),
            Self::Double => Value::Float(0.0),
            Self::String => Value::from(""),
            Self::Boolean => Value::Bool(false),
        }
    }

    pub fn shared(self) -> Option<Type> {
        match self {
            Self::Integer => Some(Type::Integer),
            Self::Double => Some(Type::Float),
            Self::String => Some(Type::String),
            Self::Boolean => Some(Type::Boolean),
            Self::Any => None,
        }
    }

    pub fn typing(self) -> Typing {
        self.shared().map_or(Typing::Dynamic, Typing::Known)
    }

    /// The type of the result, if the operator takes such an operand.
    pub fn unary(self, operator: Unary) -> Option<Self> {
        let fits = match operator {
            Unary::Plus | Unary::Minus => self.is_number(),
            Unary::Not => matches!(self, Self::Integer | Self::Boolean | Self::Any),
        };
        fits.then_some(self)
    }

    /// The type of the result, if the operator takes such operands.
    pub fn arithmetic(self, operator: BinaryOp, right: Self) -> Option<Self> {
        let either_is = |ty| self == ty || right == ty;
        if operator == BinaryOp::Add && either_is(Self::String) {
            return Some(Self::String);
        }
        if !self.is_number() || !right.is_number() {
            return None;
        }
        Some(match operator {
            BinaryOp::Divide | BinaryOp::Power => Self::Double,
            BinaryOp::Quotient | BinaryOp::Remainder => Self::Integer,
            _ if either_is(Self::Any) => Self::Any,
            _ if either_is(Self::Double) => Self::Double,
            _ => Self::Integer,
        })
    }

    pub fn compares(self, operator: Comparison, right: Self) -> bool {
        match (self, right) {
            (Self::Any, _) | (_, Self::Any) | (Self::String, Self::String) => true,
            (Self::Boolean, Self::Boolean) => !operator.is_ordering(),
            _ => self.is_number() && right.is_number(),
        }
    }
}

impl fmt::Display for Ty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Integer => "an INTEGER",
            Self::Double => "a DOUBLE",
            Self::String => "a STRING",
            Self::Boolean => "a BOOLEAN",
            Self::Any => "a value",
        })
    }
}
