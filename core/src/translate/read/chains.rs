//! Chains of operators that are too long to be one expression.

use super::Reader;
use crate::translate::portable::Expr;
use crate::tree::{self, ExprKind};

/// A chain of more links than this is cut into statements, with `LINKS_AT_ONCE` in each.
const MAX_LINKS: usize = 64;
const LINKS_AT_ONCE: usize = 16;

impl Reader<'_> {
    /// Reads `a + b + c + d` as `t = a + b; t = t + c; t + d`, if it is long.
    pub(super) fn long_chain(&mut self, expr: &tree::Expr) -> Option<Expr> {
        if let Some((_, read)) = self
            .head_of_chain
            .take_if(|(head, _)| std::ptr::eq(*head, expr))
        {
            return Some(read);
        }
        let links = std::iter::successors(Some(expr), |link| first_operand(link));
        if self.head_of_chain.is_some() || links.clone().nth(MAX_LINKS).is_none() {
            return None;
        }
        let heads: Vec<&tree::Expr> = links.step_by(LINKS_AT_ONCE).skip(1).collect();
        let so_far = self.program.add_temporary("so_far");
        let mut steps = Vec::new();
        for &head in heads.iter().rev() {
            steps.push(Expr::assign(so_far, self.link_of_chain(head), expr.span));
            self.head_of_chain = Some((head, Expr::variable(so_far, head.span)));
        }
        Some(Expr::sequence(steps, self.link_of_chain(expr), expr.span))
    }

    fn link_of_chain(&mut self, link: &tree::Expr) -> Expr {
        let read = self.node(link);
        // A refusal does not read its operands.
        self.head_of_chain = None;
        read
    }
}

/// The operand that is evaluated before all else, and is no place that could change meanwhile.
fn first_operand(expr: &tree::Expr) -> Option<&tree::Expr> {
    let operand: &tree::Expr = match &expr.kind {
        ExprKind::Binary(_, left, _)
        | ExprKind::Compare(_, left, _)
        | ExprKind::Logic(_, _, left, _)
        | ExprKind::Coalesce(left, _) => left,
        ExprKind::Convert(_, operand) => operand,
        _ => return None,
    };
    super::root(operand).is_none().then_some(operand)
}
