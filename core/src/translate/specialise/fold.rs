//! Removes what inference shows is never reached, and settles the tests that it has decided.

use crate::translate::portable::{Expr, Node, Op};

pub(super) fn fold(expr: &mut Expr) {
    let span = expr.span;
    if let Node::Op(op) = expr.node
        && op.is_query()
    {
        if let Some(truth) = expr.ty.known_truth() {
            *expr = Expr::bool(truth, span);
        }
        return;
    }
    if let Some(kept) = reached_parts(expr) {
        let mut parts = std::mem::take(&mut expr.parts);
        let is_statement = expr.node.loop_label().is_some() && !expr.ty.is_never();
        let mut items: Vec<Expr> = kept.into_iter().map(|index| parts[index].take()).collect();
        items.iter_mut().for_each(fold);
        if is_statement {
            items.push(Expr::nil(span));
        }
        *expr = Expr::block(items, span).typed(expr.ty.clone());
        return;
    }
    expr.parts.iter_mut().for_each(fold);
    let known = match (&expr.node, expr.ty.known_truth(), expr.ty.known_int()) {
        (Node::Is(_) | Node::Op(_), Some(truth), _) => Expr::bool(truth, span),
        (Node::Op(Op::Arity), _, Some(count)) => Expr::int(count, span),
        _ => return,
    };
    expr.parts.push(known);
    *expr = Expr::block(std::mem::take(&mut expr.parts), span);
}

/// If the node itself has nothing left to do: the parts that are still evaluated, in order.
fn reached_parts(expr: &Expr) -> Option<Vec<usize>> {
    let never = |index: usize| expr.parts[index].ty.is_never();
    let known = || expr.parts[0].ty.known_truth();
    match expr.node {
        Node::If | Node::And | Node::Or | Node::While(_) if never(0) => Some(vec![0]),
        Node::If => known().map(|truth| vec![0, if truth { 1 } else { 2 }]),
        Node::And | Node::Or => known().map(|truth| {
            if truth == (expr.node == Node::And) {
                vec![0, 1]
            } else {
                vec![0]
            }
        }),
        Node::While(_) => (known() == Some(false)).then(|| vec![0]),
        Node::Count(..) if never(1) => Some(vec![1]),
        Node::Count(..) => never(2).then(|| vec![1, 2]),
        Node::Each { .. } => never(0).then(|| vec![1]),
        Node::Try => never(1).then(|| vec![0]),
        Node::Labeled(_) => None,
        _ => {
            let last = expr.parts.iter().position(|part| part.ty.is_never())?;
            Some((0..=last).collect())
        }
    }
}
