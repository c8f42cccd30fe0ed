//! Local simplifications, which make specialised code read as if it had been written that way.

use super::numbers;
use crate::analysis::{Kinds, Summaries, Traits};
use crate::translate::portable::{Expr, Literal, Node, Op};

/// Simplifies one node, whose parts are simple already.
pub(super) fn simplify(expr: &mut Expr, summaries: &Summaries, exact: bool) {
    let span = expr.span;
    match expr.node {
        Node::Block => block(expr, summaries),
        Node::If => branch(expr, summaries),
        Node::And | Node::Or => logic(expr, summaries),
        Node::Op(Op::Not) => *expr = opposite(expr.parts[0].take()),
        Node::Op(Op::Concat) => concat(expr),
        Node::Op(Op::Equal | Op::NotEqual) => equality(expr),
        Node::As(flavour) => cast(expr, flavour),
        Node::Assign(id) if expr.parts[0].as_variable() == Some(id) => *expr = Expr::nil(span),
        Node::Labeled(label) if !expr.parts[0].contains(&Node::Break(label)) => {
            *expr = Expr::block(vec![expr.parts[0].take(), Expr::nil(span)], span);
        }
        Node::While(label)
            if expr.parts[0].as_bool() == Some(true)
                && expr.parts[1].diverts()
                && !expr.parts[1].contains(&Node::Continue(label)) =>
        {
            *expr = expr.parts[1]
                .take()
                .inside(Node::Labeled(label))
                .typed(expr.ty.clone());
        }
        Node::Try
            if expr.parts[2].node == Node::Throw && expr.parts[2].parts[0] == expr.parts[1] =>
        {
            *expr = expr.parts[0].take();
        }
        _ => {}
    }
    numbers::simplify(expr, exact);
    if matches!(expr.node, Node::Assign(_) | Node::Return | Node::Throw)
        && expr.parts[0].node == Node::Block
    {
        hoist(expr);
    }
}

/// Turns `x = { steps; value }` into `{ steps; x = value }`.
fn hoist(expr: &mut Expr) {
    let span = expr.span;
    let mut steps = std::mem::take(&mut expr.parts[0].parts);
    expr.parts[0] = steps.pop().unwrap_or_else(|| Expr::nil(span));
    steps.push(expr.take());
    *expr = if steps.len() == 1 {
        steps.remove(0)
    } else {
        Expr::block(steps, span)
    };
}

fn block(expr: &mut Expr, summaries: &Summaries) {
    let mut items: Vec<Expr> = Vec::new();
    for part in std::mem::take(&mut expr.parts) {
        let own = if part.node == Node::Block && !part.parts.is_empty() {
            part.parts
        } else {
            vec![part]
        };
        for mut item in own {
            items.pop_if(|last| {
                last.parts.is_empty()
                    && (last.node.is_operand() && !matches!(last.node, Node::Call(_))
                        || last.is_nothing())
            });
            match items.last_mut() {
                Some(last) if continues_line(last, &item, summaries) => {
                    let texts = vec![last.parts[0].take(), item.parts[0].take()];
                    last.parts[0] = Expr::op(Op::Concat, texts, last.span);
                    concat(&mut last.parts[0]);
                }
                Some(last) if adds_method(last, &item) => {
                    let [function, _, key] = item.take_parts();
                    last.parts[0].parts.extend([key, function]);
                }
                _ => items.push(item),
            }
        }
    }
    match <[Expr; 1]>::try_from(items) {
        Ok([only]) => *expr = only,
        Err(items) => expr.parts = items,
    }
}

/// Whether a map that has just been made is given a function, which it could have from the start.
fn adds_method(first: &Expr, second: &Expr) -> bool {
    let (Node::Assign(id), [literal], [function, map, key]) =
        (&first.node, first.parts.as_slice(), second.parts.as_slice())
    else {
        return false;
    };
    let is_new = |keys: &[Expr]| {
        keys.iter()
            .step_by(2)
            .all(|other| other.as_text().is_some() && other != key)
    };
    second.is_op(Op::SetEntry)
        && matches!(function.node, Node::Function(_))
        && map.as_variable() == Some(*id)
        && key.as_text().is_some()
        && literal.node == Node::Map
        && is_new(&literal.parts)
}

/// Whether two writes can be one.
fn continues_line(first: &Expr, second: &Expr, summaries: &Summaries) -> bool {
    if !first.is_op(Op::Write) || !second.is_op(Op::Write) {
        return false;
    }
    let text = &first.parts[0];
    let last = if text.is_op(Op::Concat) {
        text.parts.last()
    } else {
        Some(text)
    };
    let effects = summaries.of(&second.parts[0]);
    !last
        .and_then(Expr::as_text)
        .is_some_and(|text| text.ends_with('\n'))
        && !effects.diverts
        && !effects.prints
}

fn branch(expr: &mut Expr, summaries: &Summaries) {
    let span = expr.span;
    let [condition, then, otherwise] = expr.take_parts();
    let is_test = |other: &Expr| other.ty.kinds == Kinds::BOOL && other.node.is_operand();
    *expr = match (condition.as_bool(), then.as_bool(), otherwise.as_bool()) {
        (Some(truth), ..) => {
            if truth {
                then
            } else {
                otherwise
            }
        }
        _ if then == otherwise && summaries.of(&condition).is_pure() => {
            // The types inside each hold for that branch only.
            let mut merged = then;
            join_types(&mut merged, &otherwise);
            merged
        }
        (_, Some(true), _) if is_test(&otherwise) => condition.or(otherwise),
        (_, Some(false), _) if is_test(&otherwise) => opposite(condition).and(otherwise),
        (_, _, Some(false)) if is_test(&then) => condition.and(then),
        (_, _, Some(true)) if is_test(&then) => opposite(condition).or(then),
        _ if then.is_nothing() && !otherwise.is_nothing() && otherwise.node != Node::If => {
            Expr::branch(opposite(condition), otherwise, then, span)
        }
        _ => Expr::branch(condition, then, otherwise, span),
    };
    if matches!(expr.node, Node::And | Node::Or) {
        logic(expr, summaries);
    }
}

fn join_types(expr: &mut Expr, twin: &Expr) {
    expr.ty.join(&twin.ty);
    expr.throws |= twin.throws;
    expr.id = usize::MAX;
    expr.parts
        .iter_mut()
        .zip(&twin.parts)
        .for_each(|(part, twin)| join_types(part, twin));
}

fn logic(expr: &mut Expr, summaries: &Summaries) {
    let neutral = expr.node == Node::And;
    match (expr.parts[0].as_bool(), expr.parts[1].as_bool()) {
        (Some(left), _) => *expr = expr.parts[usize::from(left == neutral)].take(),
        (_, Some(right)) if right == neutral => *expr = expr.parts[0].take(),
        (_, Some(_)) if summaries.of(&expr.parts[0]).is_pure() => *expr = expr.parts[1].take(),
        _ => {}
    }
}

/// A condition that holds when this one does not.
pub(crate) fn opposite(mut condition: Expr) -> Expr {
    if let Some(truth) = condition.as_bool() {
        return Expr::bool(!truth, condition.span);
    }
    let Node::Op(op) = condition.node else {
        return condition.negated();
    };
    let may_be_nan =
        |part: &Expr| part.ty.may_be(Kinds::FLOAT) && part.ty.may_have(Traits::FRACTION);
    match op.opposite() {
        _ if op == Op::Not => condition.parts[0].take(),
        Some(other)
            if matches!(op, Op::Equal | Op::NotEqual)
                || !condition.parts.iter().any(may_be_nan) =>
        {
            Expr::op(other, condition.parts, condition.span)
        }
        _ => condition.negated(),
    }
}

fn equality(expr: &mut Expr) {
    let is_equal = expr.is_op(Op::Equal);
    let test = match expr.parts[1].as_literal() {
        Some(Literal::Nil) => {
            let span = expr.span;
            Expr::new(
                Node::Is(Kinds::NIL.family()),
                vec![expr.parts[0].take()],
                span,
            )
            .typed(Kinds::BOOL)
        }
        Some(&Literal::Bool(truth)) if expr.parts[0].ty.kinds == Kinds::BOOL => {
            let operand = expr.parts[0].take();
            if truth { operand } else { opposite(operand) }
        }
        _ => return,
    };
    *expr = if is_equal { test } else { opposite(test) };
}

fn concat(expr: &mut Expr) {
    let mut texts: Vec<Expr> = Vec::new();
    for part in std::mem::take(&mut expr.parts) {
        for mut text in if part.is_op(Op::Concat) {
            part.parts
        } else {
            vec![part]
        } {
            if let Node::Literal(Literal::Symbol(name)) = &text.node {
                text = Expr::text(name, text.span);
            }
            match (texts.last_mut(), text.as_text()) {
                (_, Some("")) => {}
                (Some(last), Some(more)) if last.as_text().is_some() => {
                    *last = Expr::text(
                        &format!("{}{more}", last.as_text().unwrap_or_default()),
                        last.span,
                    );
                }
                _ => texts.push(text),
            }
        }
    }
    match texts.as_slice() {
        [] => *expr = Expr::text("", expr.span),
        [only] if only.ty.kinds == Kinds::STR => *expr = texts.remove(0),
        _ => expr.parts = texts,
    }
}

fn cast(expr: &mut Expr, flavour: Kinds) {
    let (span, operand) = (expr.span, &mut expr.parts[0]);
    match &operand.node {
        _ if operand.ty.kinds == flavour => *expr = operand.take(),
        Node::As(_) if flavour != Kinds::RECORD => {
            *operand = operand.parts[0].take();
            cast(expr, flavour);
        }
        Node::Literal(Literal::Symbol(text)) if flavour == Kinds::STR => {
            *expr = Expr::text(text, span)
        }
        Node::Literal(Literal::Text(text)) if flavour == Kinds::SYMBOL => {
            *expr = Expr::literal(Literal::Symbol(text.clone()), span)
        }
        _ => {}
    }
}
