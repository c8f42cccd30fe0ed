//! What a writer asks about the operands of an operation.

use crate::translate::portable::{Expr, Kinds, Node, Op};

/// The two operands of arithmetic or a comparison, for a target that makes an integer a float when
/// it meets one.
pub fn promoted(expr: &Expr) -> [&Expr; 2] {
    let (left, right) = (&expr.parts[0], &expr.parts[1]);
    let is_float = |operand: &Expr| operand.ty.kinds == Kinds::FLOAT;
    match (left.is_op(Op::ToFloat), right.is_op(Op::ToFloat)) {
        (_, true) if is_float(left) => [left, &right.parts[0]],
        (true, _) if is_float(right) => [&left.parts[0], right],
        _ => [left, right],
    }
}

/// The sign of a comparison, given how the target spells equality and its opposite.
pub fn comparison_sign(op: Op, [equal, unequal]: [&'static str; 2]) -> &'static str {
    match op {
        Op::Equal => equal,
        Op::NotEqual => unequal,
        Op::Less => "<",
        Op::LessOrEqual => "<=",
        Op::Greater => ">",
        Op::GreaterOrEqual => ">=",
        _ => unreachable!("{op:?} is no comparison"),
    }
}

/// The character that an `Op::Character` gives, if its operand is a literal.
pub fn known_character(expr: &Expr) -> Option<char> {
    let code = expr.parts.first().filter(|_| expr.is_op(Op::Character))?;
    char::from_u32(code.as_int()?.try_into().ok()?)
}

/// Whether an `Equal` or `NotEqual` may meet a boolean on one side and a number on the other.
pub fn compares_bool_with_number(expr: &Expr) -> bool {
    let meets = |a: &Expr, b: &Expr| a.ty.may_be(Kinds::BOOL) && b.ty.may_be(Kinds::NUMBER);
    meets(&expr.parts[0], &expr.parts[1]) || meets(&expr.parts[1], &expr.parts[0])
}

/// Whether an operation is arithmetic that is done now on integers and now on floats.
pub fn is_mixed_arithmetic(expr: &Expr) -> bool {
    use Op::*;
    matches!(
        expr.node,
        Node::Op(Add | Subtract | Multiply | Negate | Abs)
    ) && expr.ty.kinds.contains(Kinds::NUMBER)
}

/// A position plus one.
pub fn counted_from_one(position: &Expr) -> Expr {
    let span = position.span;
    if let Some(known) = position.as_int() {
        return Expr::int(known.saturating_add(1), span);
    }
    let (base, offset) = match (&position.node, position.parts.get(1).and_then(Expr::as_int)) {
        (Node::Op(Op::Add), Some(amount)) => (&position.parts[0], amount.saturating_add(1)),
        (Node::Op(Op::Subtract), Some(amount)) => (&position.parts[0], 1i64.saturating_sub(amount)),
        _ => (position, 1),
    };
    let op = match offset {
        0 => return base.clone(),
        1.. => Op::Add,
        _ => Op::Subtract,
    };
    let amount = Expr::int(offset.saturating_abs(), span);
    Expr::op(op, vec![base.clone(), amount], span).typed(Kinds::INT)
}
