//! The operations that the fast loop settles itself. `None` leaves one to the dialect.

use crate::bytecode::Test;
use crate::semantics::{Division, FastPaths, Integers};
use crate::tree::{BinaryOp, Comparison, Type, UnaryOp};
use crate::value::Value;

/// Integers up to this size are floats exactly.
const EXACT: u64 = 1 << 53;
/// Floats that differ by more than this share of their size are unequal in any dialect.
const CLEARLY_APART: f64 = 1e-9;

/// An operand: a value, or a number that an instruction holds itself.
pub(super) trait Number: Copy {
    fn int(self) -> Option<i64>;

    fn float(self) -> Option<f64>;

    #[inline(always)]
    fn widened(self) -> Option<f64> {
        self.float()
            .or_else(|| self.int().map(|number| number as f64))
    }
}

impl Number for &Value {
    #[inline(always)]
    fn int(self) -> Option<i64> {
        self.as_int()
    }

    #[inline(always)]
    fn float(self) -> Option<f64> {
        match self {
            Value::Float(number) => Some(*number),
            _ => None,
        }
    }
}

impl Number for i32 {
    #[inline(always)]
    fn int(self) -> Option<i64> {
        Some(self.into())
    }

    #[inline(always)]
    fn float(self) -> Option<f64> {
        None
    }
}

impl Number for f32 {
    #[inline(always)]
    fn int(self) -> Option<i64> {
        None
    }

    #[inline(always)]
    fn float(self) -> Option<f64> {
        Some(self.into())
    }
}

/// Hands the result to `store` where it is made, so that each kind is written with a constant tag.
#[inline(always)]
pub(super) fn integers<F: FastPaths>(
    op: BinaryOp,
    a: i64,
    b: i64,
    store: impl FnOnce(Value),
) -> Option<()> {
    let divides_as_floats = op == BinaryOp::Divide && F::DIVISION == Division::GivesFloat;
    if F::INTEGERS == Integers::AsFloats || divides_as_floats {
        return floats::<F>(op, a as f64, b as f64, store);
    }
    let result = match op {
        BinaryOp::Divide if F::DIVISION == Division::GivesSingle => {
            return (b != 0).then(|| store(Value::Single(a as f32 / b as f32)));
        }
        BinaryOp::Add => fit::<F>(a.checked_add(b)?)?,
        BinaryOp::Subtract => fit::<F>(a.checked_sub(b)?)?,
        BinaryOp::Multiply => fit::<F>(a.checked_mul(b)?)?,
        BinaryOp::Divide if b > 0 => a / b,
        BinaryOp::Quotient if a >= 0 && b > 0 => a / b,
        BinaryOp::Remainder if a >= 0 && b > 0 => a % b,
        BinaryOp::BitAnd => a & b,
        BinaryOp::BitOr => a | b,
        BinaryOp::BitXor => a ^ b,
        _ => return None,
    };
    store(Value::Int(result));
    Some(())
}

/// The result in integers, where floats would give just the same number.
#[inline(always)]
pub(super) fn exactly(op: BinaryOp, a: i64, b: i64) -> Option<i64> {
    let is_exact = |number: i64| (number.wrapping_add(EXACT as i64) as u64) < 2 * EXACT;
    let result = match op {
        _ if !is_exact(a) || !is_exact(b) => return None,
        BinaryOp::Add => a + b,
        BinaryOp::Subtract => a - b,
        BinaryOp::Multiply => a.checked_mul(b)?,
        BinaryOp::Remainder if a >= 0 && b > 0 => a % b,
        _ => return None,
    };
    is_exact(result).then_some(result)
}

#[inline(always)]
pub(super) fn fit<F: FastPaths>(number: i64) -> Option<i64> {
    (F::INTEGERS != Integers::Bits32 || i32::try_from(number).is_ok()).then_some(number)
}

#[inline(always)]
pub(super) fn floats<F: FastPaths>(
    op: BinaryOp,
    a: f64,
    b: f64,
    store: impl FnOnce(Value),
) -> Option<()> {
    let result = match op {
        BinaryOp::Add => a + b,
        BinaryOp::Subtract => a - b,
        BinaryOp::Multiply => a * b,
        BinaryOp::Divide if b != 0.0 => a / b,
        BinaryOp::Remainder if F::INTEGERS == Integers::AsFloats => {
            (whole(a)?.checked_rem(whole(b)?)?) as f64
        }
        _ => return None,
    };
    store(Value::Float(result));
    Some(())
}

/// A float that is a whole number and not negative, as an integer.
#[inline(always)]
fn whole(number: f64) -> Option<i64> {
    if number.to_bits() >= (EXACT as f64).to_bits() {
        return None;
    }
    let whole = number as i64;
    (whole as f64 == number).then_some(whole)
}

/// The rarer operands that need no dialect: single floats and booleans.
#[inline]
pub(super) fn binary_of_others<F: FastPaths>(
    op: BinaryOp,
    left: &Value,
    right: &Value,
) -> Option<Value> {
    let (a, b) = match (left, right) {
        (Value::Bool(a), Value::Bool(b)) => return logical(op, *a, *b).map(Value::Bool),
        _ if F::DIVISION != Division::GivesSingle => return None,
        (Value::Single(a), Value::Single(b)) => (*a, *b),
        (Value::Single(a), Value::Int(b)) => (*a, *b as f32),
        (Value::Int(a), Value::Single(b)) => (*a as f32, *b),
        _ => return None,
    };
    match op {
        BinaryOp::Add => Some(Value::Single(a + b)),
        BinaryOp::Subtract => Some(Value::Single(a - b)),
        BinaryOp::Multiply => Some(Value::Single(a * b)),
        BinaryOp::Divide if b != 0.0 => Some(Value::Single(a / b)),
        _ => None,
    }
}

fn logical(op: BinaryOp, a: bool, b: bool) -> Option<bool> {
    match op {
        BinaryOp::BitAnd => Some(a & b),
        BinaryOp::BitOr => Some(a | b),
        BinaryOp::BitXor => Some(a ^ b),
        _ => None,
    }
}

#[inline(always)]
pub(super) fn unary<F: FastPaths>(op: UnaryOp, operand: &Value) -> Option<Value> {
    match (op, operand) {
        (UnaryOp::Negate, Value::Float(number)) => Some(Value::Float(-number)),
        (UnaryOp::Negate, Value::Int(number)) if F::INTEGERS != Integers::AsFloats => {
            fit::<F>(number.checked_neg()?).map(Value::Int)
        }
        (UnaryOp::Not | UnaryOp::Invert, Value::Bool(truth)) => Some(Value::Bool(!truth)),
        _ => None,
    }
}

/// Whether a branch on two numbers jumps.
#[inline(always)]
pub(super) fn branch<F: FastPaths>(test: Test, left: &Value, right: impl Number) -> Option<bool> {
    if let (Some(a), Some(b)) = (left.int(), right.int()) {
        return Some(test.jumps(a, b));
    }
    let exact = |integer: Option<i64>| {
        let mixes = |integer: &i64| test.op != Comparison::Same && integer.unsigned_abs() <= EXACT;
        integer.filter(mixes).map(|integer| integer as f64)
    };
    let a = left.float().or_else(|| exact(left.int()))?;
    let b = right.float().or_else(|| exact(right.int()))?;
    let is_clear = if F::FUZZY_FLOATS {
        (a - b).abs() > CLEARLY_APART * (1.0 + a.abs())
    } else {
        !a.is_nan() && !b.is_nan()
    };
    is_clear.then(|| test.jumps(a, b))
}

/// Whether a branch on two other values jumps.
#[inline(always)]
pub(super) fn branch_on_others<F: FastPaths>(
    test: Test,
    left: &Value,
    right: &Value,
) -> Option<bool> {
    let are_equal = match (left, right) {
        (Value::Str(a), Value::Str(b)) if test.op.is_ordering() => {
            return F::ORDERS_STRINGS.then(|| test.jumps(a.cmp(b) as i8, 0));
        }
        (Value::Char(a), Value::Char(b)) => return Some(test.jumps(a, b)),
        (Value::Unsigned(a), Value::Unsigned(b)) => return Some(test.jumps(a, b)),
        (Value::Int(a), Value::Unsigned(b)) if test.op != Comparison::Same => {
            return Some(test.jumps(i128::from(*a), i128::from(*b)));
        }
        (Value::Unsigned(a), Value::Int(b)) if test.op != Comparison::Same => {
            return Some(test.jumps(i128::from(*a), i128::from(*b)));
        }
        _ if test.op.is_ordering() => return None,
        (Value::Str(a), Value::Str(b)) => a == b,
        (Value::Bool(a), Value::Bool(b)) => a == b,
        (Value::Nil, Value::Nil) => true,
        (Value::List(_) | Value::Map(_), Value::Nil) => false,
        (Value::Unset | Value::Object(_), Value::Nil) => return None,
        (_, Value::Nil) if F::COMPARES_WITH_NIL => false,
        _ => return None,
    };
    Some(test.jumps(are_equal, true))
}

#[inline(always)]
pub(super) fn has_type(value: &Value, ty: Type) -> bool {
    match value {
        Value::Int(_) => ty == Type::Integer,
        other => other.ty() == Some(ty),
    }
}

/// A conversion between numbers.
#[inline(always)]
pub(super) fn convert<F: FastPaths>(value: &Value, ty: Type) -> Option<Value> {
    match (value, ty) {
        (Value::Float(number), Type::Integer) if F::TRUNCATES_FLOATS => {
            fit::<F>(*number as i64).map(Value::Int)
        }
        (Value::Int(number), Type::Float) => Some(Value::Float(*number as f64)),
        _ => None,
    }
}
