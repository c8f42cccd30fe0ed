//! The four numeric types, and arithmetic on them.

use std::cmp::Ordering;

use Number::{Double, Float, Integer, Long};
use rethrow_core::exception::{FaultKind, Outcome};
use rethrow_core::tree::{BinaryOp, Type};
use rethrow_core::value::Value;

use super::{Boxed, codes, faults};

/// From the narrowest to the widest.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Number {
    Integer(i32),
    Long(i64),
    Float(f32),
    Double(f64),
}

impl Number {
    /// The number that a value is, or holds in a box.
    #[inline]
    pub(crate) fn of(value: &Value) -> Option<Self> {
        match value {
            // An embedder may hand over an integer that needs more than 32 bits.
            Value::Int(whole) => Some(Self::whole(*whole)),
            Value::Long(whole) => Some(Long(*whole)),
            Value::Single(real) => Some(Float(*real)),
            Value::Float(real) => Some(Double(*real)),
            Value::Object(object) => Self::of(&object.downcast::<Boxed>()?.get()),
            _ => None,
        }
    }

    /// An Integer if it fits.
    #[inline]
    pub(crate) fn whole(number: i64) -> Self {
        i32::try_from(number).map_or(Long(number), Integer)
    }

    pub(crate) fn ty(self) -> Type {
        match self {
            Integer(_) => Type::Integer,
            Long(_) => Type::Long,
            Float(_) => Type::Single,
            Double(_) => Type::Float,
        }
    }

    /// Converted to a numeric type.
    pub(crate) fn to(self, ty: Type) -> Self {
        match ty {
            Type::Integer => Integer(self.integer()),
            Type::Long => Long(self.long()),
            Type::Single => Float(self.float()),
            _ => Double(self.double()),
        }
    }

    /// A LongInteger keeps its low bits; a fraction is cut toward zero and clamped.
    #[inline]
    pub(crate) fn integer(self) -> i32 {
        match self {
            Integer(whole) => whole,
            Long(whole) => whole as i32,
            Float(_) | Double(_) => self.double() as i32,
        }
    }

    pub(crate) fn long(self) -> i64 {
        match self {
            Integer(whole) => whole.into(),
            Long(whole) => whole,
            Float(_) | Double(_) => self.double() as i64,
        }
    }

    pub(crate) fn float(self) -> f32 {
        match self {
            Long(whole) => whole as f32,
            _ => self.double() as f32,
        }
    }

    #[inline]
    pub(crate) fn double(self) -> f64 {
        match self {
            Integer(whole) => whole.into(),
            Long(whole) => whole as f64,
            Float(real) => real.into(),
            Double(real) => real,
        }
    }

    pub(crate) fn is_zero(self) -> bool {
        self.double() == 0.0
    }

    pub(crate) fn negated(self) -> Self {
        match self {
            Integer(whole) => Integer(whole.wrapping_neg()),
            Long(whole) => Long(whole.wrapping_neg()),
            Float(real) => Float(-real),
            Double(real) => Double(-real),
        }
    }

    pub(super) fn inverted(self) -> Self {
        match self {
            Long(whole) => Long(!whole),
            _ => Integer(!self.integer()),
        }
    }

    pub(super) fn order(self, other: Self) -> Option<Ordering> {
        match self.wider_type(other) {
            Type::Integer | Type::Long => Some(self.long().cmp(&other.long())),
            Type::Single => self.float().partial_cmp(&other.float()),
            _ => self.double().partial_cmp(&other.double()),
        }
    }

    pub(super) fn apply(self, op: BinaryOp, right: Self) -> Outcome<Self> {
        use BinaryOp::*;
        if matches!(op, Divide | Quotient | Remainder) && right.is_zero() {
            return Err(FaultKind::DivideByZero.into());
        }
        let wider = self.wider_type(right);
        let has_long = matches!((self, right), (Long(_), _) | (_, Long(_)));
        let whole_type = if has_long { Type::Long } else { Type::Integer };
        let (a, b) = (self.to(wider), right.to(wider));
        let bits = |number: Self| number.to(whole_type).long();
        // Each result is exact, or rounded once more, when it is narrowed to `wider`.
        let result = match (op, wider) {
            (ShiftLeft | ShiftRight, _) => return self.shifted(op, right),
            (BitAnd, _) => return Ok(Long(bits(self) & bits(right)).to(whole_type)),
            (BitOr, _) => return Ok(Long(bits(self) | bits(right)).to(whole_type)),
            (Divide, Type::Integer) => return Ok(Float(a.float() / b.float())),
            (Divide, Type::Long) => return Ok(Double(a.double() / b.double())),
            (Power, Type::Integer) => return Ok(Float(a.double().powf(b.double()) as f32)),
            (_, Type::Integer | Type::Long) => whole_operation(op, a.long(), b.long()).map(Long),
            (Quotient, _) => return Ok(Double(a.double() / b.double()).to(wider).to(whole_type)),
            _ => real_operation(op, a.double(), b.double()).map(Double),
        };
        Ok(result.ok_or(FaultKind::TypeMismatch)?.to(wider))
    }

    fn shifted(self, op: BinaryOp, count: Self) -> Outcome<Self> {
        let count = u32::try_from(count.long()).unwrap_or(u32::MAX);
        let shifted = match (self, op == BinaryOp::ShiftLeft) {
            (Long(bits), true) => bits.checked_shl(count).map(Long),
            (Long(bits), false) => bits
                .cast_unsigned()
                .checked_shr(count)
                .map(|it| Long(it.cast_signed())),
            (_, true) => self.integer().checked_shl(count).map(Integer),
            (_, false) => self
                .integer()
                .cast_unsigned()
                .checked_shr(count)
                .map(|it| Integer(it.cast_signed())),
        };
        shifted.ok_or_else(|| faults::numbered(FaultKind::Domain, codes::BAD_SHIFT))
    }

    fn wider_type(self, other: Self) -> Type {
        match (self, other) {
            (Double(_), _) | (_, Double(_)) => Type::Float,
            (Float(_), _) | (_, Float(_)) => Type::Single,
            (Long(_), _) | (_, Long(_)) => Type::Long,
            _ => Type::Integer,
        }
    }
}

/// The divisor is not zero.
fn whole_operation(op: BinaryOp, a: i64, b: i64) -> Option<i64> {
    Some(match op {
        BinaryOp::Add => a.wrapping_add(b),
        BinaryOp::Subtract => a.wrapping_sub(b),
        BinaryOp::Multiply => a.wrapping_mul(b),
        BinaryOp::Quotient => a.wrapping_div(b),
        BinaryOp::Remainder => a.wrapping_rem(b),
        BinaryOp::Power => match u32::try_from(b) {
            Ok(exponent) => a.wrapping_pow(exponent),
            Err(_) => (a as f64).powf(b as f64) as i64,
        },
        _ => return None,
    })
}

fn real_operation(op: BinaryOp, a: f64, b: f64) -> Option<f64> {
    Some(match op {
        BinaryOp::Add => a + b,
        BinaryOp::Subtract => a - b,
        BinaryOp::Multiply => a * b,
        BinaryOp::Divide => a / b,
        // Adding zero turns -0 into 0.
        BinaryOp::Remainder => (a % b).trunc() + 0.0,
        BinaryOp::Power => a.powf(b),
        _ => return None,
    })
}

impl From<Number> for Value {
    #[inline]
    fn from(number: Number) -> Self {
        match number {
            Integer(whole) => Self::Int(whole.into()),
            Long(whole) => Self::Long(whole),
            Float(real) => Self::Single(real),
            Double(real) => Self::Float(real),
        }
    }
}
