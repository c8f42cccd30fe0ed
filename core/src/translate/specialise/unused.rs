//! Values that are computed and then not used.

use foldhash::HashSet;

use crate::translate::analysis::{Summaries, callees};
use crate::translate::portable::{Action, Expr, FunctionId, Node, Program};

/// The functions whose results something may use.
pub(super) fn wanted_results(program: &Program) -> HashSet<FunctionId> {
    fn scan(expr: &Expr, is_used: bool, wanted: &mut HashSet<FunctionId>) {
        if is_used {
            wanted.extend(callees(expr));
        }
        for (index, part) in expr.parts.iter().enumerate() {
            scan(part, uses_part(expr, index, is_used), wanted);
        }
    }
    let mut wanted = HashSet::default();
    for (_, function) in program.live() {
        scan(&function.body, false, &mut wanted);
    }
    wanted
}

/// Whether a node uses the value of one of its parts.
fn uses_part(expr: &Expr, index: usize, is_used: bool) -> bool {
    let is_last = index + 1 == expr.parts.len();
    match expr.node {
        Node::Block => is_last && is_used,
        Node::If => index == 0 || is_used,
        Node::Try => index == 1 || is_used,
        Node::While(_) | Node::Count(..) | Node::Each { .. } | Node::Labeled(_) => !is_last,
        _ => true,
    }
}

/// Leaves only the effects of each expression whose value is not used.
pub(super) fn drop_unused(expr: &mut Expr, is_used: bool, summaries: &Summaries) {
    let span = expr.span;
    if !is_used {
        let only_computes = match &expr.node {
            Node::Op(op) => {
                matches!(op.action(), Action::Computes | Action::Inspects) && !expr.ty.is_never()
            }
            Node::Call(_) => {
                let mut own = Default::default();
                summaries.add_own(expr, &mut own);
                own.is_pure()
            }
            Node::And | Node::Or | Node::CallValue => false,
            node => node.is_operand(),
        };
        if only_computes {
            *expr = Expr::block(std::mem::take(&mut expr.parts), span);
        } else if matches!(expr.node, Node::And | Node::Or) {
            let [left, right] = expr.take_parts();
            let goes_on = if expr.node == Node::And {
                left
            } else {
                left.negated()
            };
            *expr = Expr::when(goes_on, right, span);
        }
    }
    for index in 0..expr.parts.len() {
        let is_used = uses_part(expr, index, is_used);
        drop_unused(&mut expr.parts[index], is_used, summaries);
    }
    if !is_used {
        match expr.node {
            Node::Block => expr.parts.retain(|item| !item.is_nothing()),
            Node::If if expr.parts[1].is_nothing() && expr.parts[2].is_nothing() => {
                *expr = expr.parts[0].take();
                drop_unused(expr, false, summaries);
            }
            _ => {}
        }
    }
}
