//! Simplifications of arithmetic.

use crate::translate::portable::{Expr, Kinds, Literal, Node, Op};

/// Whole floats up to this are integers in every target.
const SMALL: f64 = i32::MAX as f64;

pub(super) fn simplify(expr: &mut Expr, exact: bool) {
    let (Node::Op(op), span) = (&expr.node, expr.span) else {
        return;
    };
    let float = |number| Expr::literal(Literal::Float(number), span);
    let simpler = match (*op, expr.parts.first().and_then(Expr::as_literal)) {
        (Op::ToFloat, Some(&Literal::Int(number))) => Some(float(number as f64)),
        (Op::ToFloat, _) if expr.parts[0].ty.kinds == Kinds::FLOAT => Some(expr.parts[0].take()),
        (Op::Negate, Some(&Literal::Float(number))) => Some(float(-number)),
        (Op::Negate, Some(&Literal::Int(number))) => {
            number.checked_neg().map(|number| Expr::int(number, span))
        }
        (Op::IntText, Some(Literal::Int(number))) => Some(Expr::text(&number.to_string(), span)),
        (Op::FloatText, Some(Literal::Float(number))) => {
            Some(Expr::text(&number.to_string(), span))
        }
        (Op::BoolText, Some(Literal::Bool(truth))) => Some(Expr::text(&truth.to_string(), span)),
        (Op::Truncate, Some(Literal::Float(number))) => Some(Expr::int(*number as i64, span)),
        (Op::Add | Op::Subtract, _) => offset(expr),
        // Beyond 53 bits an integer and its float differ, which is a matter of overflow.
        (Op::Truncate, _) if !exact => integer(&expr.parts[0], true),
        (Op::FloatText, _) if !exact => {
            integer(&expr.parts[0], false).map(|number| Expr::op(Op::IntText, vec![number], span))
        }
        (op, _) if op.is_comparison() && !exact => {
            let operands: Option<Vec<Expr>> =
                expr.parts.iter().map(|part| integer(part, true)).collect();
            operands.map(|operands| Expr::op(op, operands, span))
        }
        _ => None,
    };
    if let Some(simpler) = simpler {
        *expr = simpler;
    }
}

/// Merges a constant that a helper adds, as for a change of index base, into what it is added to.
fn offset(expr: &Expr) -> Option<Expr> {
    let signed = |sum: &Expr| {
        let amount = sum.parts.get(1)?.as_int()?;
        match sum.node {
            Node::Op(Op::Add) => Some(amount),
            Node::Op(Op::Subtract) => amount.checked_neg(),
            _ => None,
        }
    };
    let (span, left) = (expr.span, &expr.parts[0]);
    let amount = signed(expr).filter(|_| expr.parts[1].span == span)?;
    if let Some(number) = left.as_int() {
        return Some(Expr::int(number.checked_add(amount)?, span));
    }
    let (base, total) = match signed(left) {
        Some(earlier) => (&left.parts[0], earlier.checked_add(amount)?),
        None => (left, Some(amount).filter(|&amount| amount == 0)?),
    };
    let op = if total < 0 { Op::Subtract } else { Op::Add };
    match total {
        0 => (base.ty.kinds == Kinds::INT).then(|| base.clone()),
        _ => Some(
            Expr::op(
                op,
                vec![base.clone(), Expr::int(total.checked_abs()?, span)],
                span,
            )
            .typed(Kinds::INT),
        ),
    }
}

/// The same computation on integers, for a float that is made only of them. A product or a
/// negation may be minus zero, so those count only where the sign of zero cannot be seen.
fn integer(float: &Expr, ignores_sign: bool) -> Option<Expr> {
    let span = float.span;
    match float.node {
        Node::Literal(Literal::Float(number)) if number.fract() == 0.0 && number.abs() <= SMALL => {
            (ignores_sign || number != 0.0 || number.is_sign_positive())
                .then(|| Expr::int(number as i64, span))
        }
        Node::Op(Op::ToFloat) if float.parts[0].ty.kinds == Kinds::INT => {
            Some(float.parts[0].clone())
        }
        Node::Op(Op::ToFloat) if float.parts[0].ty.is(Kinds::INT) => {
            let number = float.parts[0].clone();
            Some(number.inside(Node::As(Kinds::INT)).typed(Kinds::INT))
        }
        Node::Op(op @ (Op::Add | Op::Subtract | Op::Multiply | Op::Negate))
            if ignores_sign || matches!(op, Op::Add | Op::Subtract) =>
        {
            let operands: Option<Vec<Expr>> = float
                .parts
                .iter()
                .map(|part| integer(part, ignores_sign))
                .collect();
            Some(Expr::op(op, operands?, span).typed(Kinds::INT))
        }
        Node::Op(Op::FloatRemainder) if ignores_sign => {
            let divisor = integer(&float.parts[1], true)
                .filter(|divisor| divisor.as_int().is_some_and(|number| number != 0))?;
            Some(Expr::op(
                Op::Remainder,
                vec![integer(&float.parts[0], true)?, divisor],
                span,
            ))
        }
        _ => None,
    }
}
