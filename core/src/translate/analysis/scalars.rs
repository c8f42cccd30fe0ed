//! The types of operations on numbers, booleans and strings.

use std::cmp::Ordering;

use crate::translate::portable::{Kinds, Literal, Op, Traits, Type};

/// Comparisons are settled only if `decides`, so that the script's own tests stay.
pub(super) fn apply(op: Op, operands: &[Type], decides: bool) -> Type {
    let traits = operands
        .iter()
        .fold(Traits::NONE, |all, operand| all | operand.traits);
    let lacks = |unwanted| Type::truth(Some(traits & unwanted == Traits::NONE));
    let traits = traits & Traits::ALL;
    let result = |traits| Type::with_traits(op.result(), traits);
    let letters = traits & (Traits::CAPITAL | Traits::NON_ASCII);
    match op {
        Op::Add | Op::Subtract | Op::Multiply | Op::Negate | Op::Abs => {
            arithmetic(op, operands, traits)
        }
        Op::Quotient | Op::Remainder | Op::Truncate | Op::ShiftRight | Op::BitAnd => {
            result(traits | Traits::ZERO)
        }
        Op::FloatRemainder if !operands[1].may_have(Traits::ZERO) => result(traits | Traits::ZERO),
        Op::ToFloat => match operands[0].constant {
            Some(Literal::Int(number)) => Type::of(&Literal::Float(number as f64)),
            Some(Literal::Float(number)) => Type::of(&Literal::Float(number)),
            _ => result(traits),
        },
        Op::Column | Op::Length | Op::ByteLength | Op::Code => Type::natural(),
        Op::IntText | Op::BoolText => result(Traits::NONE),
        Op::FloatText | Op::Significant => result(Traits::CAPITAL),
        Op::Concat => result(
            letters | Traits::EMPTY.when(operands.iter().all(|part| part.may_have(Traits::EMPTY))),
        ),
        Op::Slice | Op::SliceFrom | Op::Trim | Op::Replace | Op::Repeat => {
            result(letters | Traits::EMPTY)
        }
        Op::Upper => result(traits | Traits::CAPITAL),
        Op::Lower if traits & Traits::NON_ASCII == Traits::NONE => result(traits & Traits::EMPTY),
        Op::Character => match operands[0].known_int() {
            Some(0..128) => result(Traits::CAPITAL),
            _ => result(Traits::CAPITAL | Traits::NON_ASCII),
        },
        Op::IsNan if decides && !operands[0].may_have(Traits::FRACTION | Traits::OVERFLOW) => {
            Type::truth(Some(false))
        }
        Op::Mark => {
            let mut marked = operands[0].clone();
            marked.traits = marked.traits | Traits::MARKED;
            marked
        }
        Op::KnownUnmarked => lacks(Traits::MARKED),
        Op::KnownWhole => lacks(Traits::FRACTION),
        Op::KnownAscii => lacks(Traits::NON_ASCII),
        Op::KnownLower => lacks(Traits::CAPITAL),
        Op::KnownConstant => Type::truth(Some(operands[0].constant.is_some())),
        _ if op.is_comparison() && decides => Type::truth(compare(op, &operands[0], &operands[1])),
        _ => op.result().into(),
    }
}

fn arithmetic(op: Op, operands: &[Type], traits: Traits) -> Type {
    let kinds = operands
        .iter()
        .fold(Kinds::NUMBER, |all, operand| all & operand.kinds.plain());
    let constant = match (
        op,
        operands[0].known_int(),
        operands.get(1).and_then(Type::known_int),
    ) {
        (Op::Add, Some(left), Some(right)) => left.checked_add(right),
        (Op::Subtract, Some(left), Some(right)) => left.checked_sub(right),
        (Op::Negate, Some(number), _) => number.checked_neg(),
        _ => None,
    };
    if let Some(number) = constant {
        return Type::int(number);
    }
    let overflow = traits & Traits::OVERFLOW | Traits::OVERFLOW.when(may_overflow(op, operands));
    let never_negative = traits & Traits::NEGATIVE == Traits::NONE;
    let traits = match op {
        Op::Add if never_negative => {
            let may_be_zero = operands
                .iter()
                .all(|operand| operand.may_have(Traits::ZERO));
            traits & Traits::FRACTION | Traits::ZERO.when(may_be_zero)
        }
        Op::Multiply => traits | Traits::ZERO,
        Op::Negate => traits | Traits::NEGATIVE,
        Op::Abs if kinds == Kinds::INT => traits & Traits::ZERO,
        _ => traits | Traits::NEGATIVE | Traits::ZERO,
    };
    Type::with_traits(kinds, traits | overflow)
}

/// Whether arithmetic on floats may give an infinity. Adding a modest constant never does.
fn may_overflow(op: Op, operands: &[Type]) -> bool {
    let is_modest = |operand: &Type| match operand.constant {
        Some(Literal::Float(number)) => number.abs() < 1e18,
        _ => false,
    };
    match op {
        Op::Multiply => true,
        Op::Add | Op::Subtract => !operands.iter().any(is_modest),
        _ => false,
    }
}

fn compare(op: Op, left: &Type, right: &Type) -> Option<bool> {
    if !left.kinds.plain().meets(right.kinds.plain()) {
        return matches!(op, Op::Equal | Op::NotEqual).then_some(op == Op::NotEqual);
    }
    let holds = |order: Ordering| match op {
        Op::Equal => order.is_eq(),
        Op::NotEqual => order.is_ne(),
        Op::Less => order.is_lt(),
        Op::LessOrEqual => order.is_le(),
        Op::Greater => order.is_gt(),
        _ => order.is_ge(),
    };
    let orders = possible_orders(op, left, right)?;
    let first = holds(*orders.first()?);
    orders
        .iter()
        .all(|&order| holds(order) == first)
        .then_some(first)
}

fn possible_orders(op: Op, left: &Type, right: &Type) -> Option<Vec<Ordering>> {
    let is_equality = matches!(op, Op::Equal | Op::NotEqual);
    let bound = match (&left.constant, right.constant.as_ref()?) {
        (Some(Literal::Int(left)), Literal::Int(right)) => return Some(vec![left.cmp(right)]),
        (Some(Literal::Bool(left)), Literal::Bool(right)) => return Some(vec![left.cmp(right)]),
        (Some(Literal::Text(left)), Literal::Text(right)) => return Some(vec![left.cmp(right)]),
        (Some(Literal::Float(left)), Literal::Float(right)) => {
            return Some(vec![left.partial_cmp(right)?]);
        }
        (_, Literal::Text(text))
            if text.is_empty() && is_equality && !left.may_have(Traits::EMPTY) =>
        {
            return Some(vec![Ordering::Greater]);
        }
        (_, Literal::Int(number)) => *number as f64,
        (_, Literal::Float(number)) => *number,
        _ => return None,
    };
    let may_be_zero = left.may_have(Traits::ZERO);
    if bound == 0.0 && is_equality && !may_be_zero {
        return Some(vec![Ordering::Greater]);
    }
    if left.may_have(Traits::NEGATIVE) || !left.is(Kinds::NUMBER) {
        return None;
    }
    let least = if may_be_zero || left.may_have(Traits::FRACTION) {
        0.0
    } else {
        1.0
    };
    match bound.partial_cmp(&least)? {
        Ordering::Less => Some(vec![Ordering::Greater]),
        Ordering::Equal => Some(vec![Ordering::Greater, Ordering::Equal]),
        Ordering::Greater => None,
    }
}
