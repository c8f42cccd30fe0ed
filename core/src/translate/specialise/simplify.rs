//! Local simplifications, which make specialised code read as if it had been written that way.

use super::numbers;
use crate::translate::analysis::Summaries;
use crate::translate::portable::{Expr, Kinds, Literal, Node, Op};

/// Writes are joined only while the first has no more pieces than this, nor bytes in its last.
const MAX_JOINED: usize = 200;

/// Simplifies one node, whose parts are simple already.
pub(super) fn simplify(expr: &mut Expr, summaries: &Summaries, exact: bool) {
    let span = expr.span;
    match expr.node {
        Node::Block => block(expr, summaries),
        Node::If => branch(expr, summaries),
        Node::And | Node::Or => logic(expr, summaries),
        Node::Op(Op::Not) => *expr = expr.parts[0].take().opposite(),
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
            items.pop_if(|last| is_idle(last));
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

/// Whether an item of a block, other than the last, can be left out.
fn is_idle(item: &Expr) -> bool {
    item.is_nothing() || item.parts.is_empty() && item.node.is_operand() && !item.is_call()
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
    let pieces = text.pieces();
    let ending = pieces.last().and_then(Expr::as_text).unwrap_or_default();
    if ending.ends_with('\n') || pieces.len().max(ending.len()) > MAX_JOINED {
        return false;
    }
    let effects = summaries.of(&second.parts[0]);
    !effects.diverts && !effects.prints
}

fn branch(expr: &mut Expr, summaries: &Summaries) {
    let span = expr.span;
    let [condition, then, otherwise] = expr.take_parts();
    let is_test = |other: &Expr| other.ty.kinds == Kinds::BOOL && other.node.is_operand();
    *expr = match (condition.as_bool(), then.as_bool(), otherwise.as_bool()) {
        (Some(true), ..) => then,
        (Some(false), ..) => otherwise,
        _ if then == otherwise && summaries.of(&condition).is_pure() => {
            // The types inside each hold for that branch only.
            let mut merged = then;
            join_types(&mut merged, &otherwise);
            merged
        }
        (_, Some(true), _) if is_test(&otherwise) => condition.or(otherwise),
        (_, Some(false), _) if is_test(&otherwise) => condition.opposite().and(otherwise),
        (_, _, Some(false)) if is_test(&then) => condition.and(then),
        (_, _, Some(true)) if is_test(&then) => condition.opposite().or(then),
        _ if then.is_nothing() && !otherwise.is_nothing() && otherwise.node != Node::If => {
            Expr::branch(condition.opposite(), otherwise, then, span)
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
    for (part, twin) in expr.parts.iter_mut().zip(&twin.parts) {
        join_types(part, twin);
    }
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
            if truth { operand } else { operand.opposite() }
        }
        _ => return,
    };
    *expr = if is_equal { test } else { test.opposite() };
}

fn concat(expr: &mut Expr) {
    let mut pieces = Vec::new();
    for part in std::mem::take(&mut expr.parts) {
        if part.is_op(Op::Concat) {
            pieces.extend(part.parts);
        } else {
            pieces.push(part);
        }
    }
    pieces.retain(|piece| spelling(piece) != Some(""));
    let mut texts: Vec<Expr> = Vec::new();
    for run in pieces.chunk_by_mut(|left, right| spelling(left).and(spelling(right)).is_some()) {
        texts.push(match run.iter().map(spelling).collect::<Option<String>>() {
            Some(text) => Expr::text(&text, run[0].span),
            None => run[0].take(),
        });
    }
    match texts.as_slice() {
        [] => *expr = Expr::text("", expr.span),
        [only] if only.ty.kinds == Kinds::STR => *expr = texts.remove(0),
        _ => expr.parts = texts,
    }
}

/// The text of a string or a symbol that is written out.
fn spelling(piece: &Expr) -> Option<&str> {
    match &piece.node {
        Node::Literal(Literal::Text(text) | Literal::Symbol(text)) => Some(text),
        _ => None,
    }
}

fn cast(expr: &mut Expr, flavour: Kinds) {
    let span = expr.span;
    let operand = &mut expr.parts[0];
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
