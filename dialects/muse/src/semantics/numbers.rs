//! The three kinds of number, seen as two.

use rethrow_core::value::Value;

#[derive(Clone, Copy)]
pub(super) enum Number {
    /// Wide enough for an int and a uint, and for any sum of them.
    Integer(i128, Signedness),
    Float(f64),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Signedness {
    Int,
    Uint,
}

impl Number {
    #[inline]
    pub(super) fn of(value: &Value) -> Option<Self> {
        match *value {
            Value::Int(number) => Some(Self::Integer(number.into(), Signedness::Int)),
            Value::Unsigned(number) => Some(Self::Integer(number.into(), Signedness::Uint)),
            Value::Float(number) => Some(Self::Float(number)),
            _ => None,
        }
    }

    /// As [`Number::of`], with a bool as 0 or 1.
    #[inline]
    pub(super) fn of_comparable(value: &Value) -> Option<Self> {
        match *value {
            Value::Bool(truth) => Some(Self::Integer(truth.into(), Signedness::Int)),
            _ => Self::of(value),
        }
    }

    pub(super) fn to_float(self) -> f64 {
        match self {
            Self::Integer(number, Signedness::Int) => number as i64 as f64,
            Self::Integer(number, Signedness::Uint) => number as u64 as f64,
            Self::Float(number) => number,
        }
    }

    /// An integer as it is, and a float cut toward zero into the given type.
    pub(super) fn truncated(self, signedness: Signedness) -> i128 {
        match (self, signedness) {
            (Self::Integer(number, _), _) => number,
            (Self::Float(number), Signedness::Uint) if number >= 0.0 => (number as u64).into(),
            (Self::Float(number), _) => (number as i64).into(),
        }
    }
}

impl Signedness {
    /// The nearest value of this type.
    pub(super) fn saturate(self, exact: i128) -> Value {
        match self {
            Self::Int => Value::Int(exact.clamp(i64::MIN.into(), i64::MAX.into()) as i64),
            Self::Uint => Value::Unsigned(exact.clamp(0, u64::MAX.into()) as u64),
        }
    }
}
