//! FINALLY, as a handler that cleans up and throws again, and a second copy for the other ways out.

use super::Reader;
use crate::source::Span;
use crate::translate::portable::{Expr, Label, Node, Op, VarId};

/// A cleanup of more nodes than this is written once, since it may hold copies of its own.
const MAX_COPIED: usize = 500;

impl Reader<'_> {
    /// A jump out of `guarded` notes where it was going, and goes there after the cleanup. The
    /// cleanup is not copied to the jump, where the handlers that it is leaving would guard it.
    pub fn finally(&mut self, mut guarded: Expr, cleanup: Expr, span: Span) -> Expr {
        let end = span.foot();
        let label = self.program.add_label();
        let pending = self.program.add_temporary("pending");
        let always_jumps = guarded.diverts();
        let mut jumps = divert(
            &mut guarded,
            label,
            pending,
            self.program.add_temporary("result"),
        );

        let caught = self.program.add_temporary("error");
        let again = Expr::variable(caught, end).inside(Node::Throw);
        let handler = if cleanup.is_larger_than(MAX_COPIED) {
            let mut steps = Vec::new();
            let error = self.hold("error", Expr::variable(caught, end), &mut steps);
            jumps.push(error.inside(Node::Throw));
            Expr::sequence(
                steps,
                Expr::assign(pending, Expr::int(jumps.len() as i64, end), end),
                end,
            )
        } else {
            Expr::block(vec![cleanup.clone(), again], cleanup.span)
        };
        let attempt = Expr::attempt(guarded, caught, handler, span);
        let mut items = vec![
            Expr::assign(pending, Expr::int(0, span), span),
            attempt.inside(Node::Labeled(label)),
            cleanup,
        ];
        let last = jumps
            .pop_if(|_| always_jumps)
            .map(|jump| jump.spanning(end));
        for (number, jump) in (1..).zip(jumps) {
            let operands = vec![Expr::variable(pending, end), Expr::int(number, end)];
            let is_pending = Expr::op(Op::Equal, operands, end);
            items.push(Expr::when(is_pending, jump.spanning(end), end));
        }
        items.push(last.unwrap_or(Expr::nil(end)));
        Expr::block(items, span)
    }

    /// The same for a short cleanup that cannot throw, and so can be copied to each jump.
    pub(super) fn restoring(&mut self, mut guarded: Expr, cleanup: Expr, span: Span) -> Expr {
        let inner = guarded.labels();
        guarded.rewrite(&mut |jump| {
            let at = jump.span;
            let mut steps = Vec::new();
            match jump.node {
                _ if jump.jumps_out_of(&inner) => {}
                Node::Return => {
                    jump.parts[0] = self.hold("result", jump.parts[0].take(), &mut steps)
                }
                _ => return,
            }
            steps.extend([cleanup.clone().placed(at), jump.take()]);
            *jump = Expr::block(steps, at);
        });
        let caught = self.program.add_temporary("error");
        let again = Expr::variable(caught, cleanup.span).inside(Node::Throw);
        let handler = Expr::block(vec![cleanup.clone(), again], cleanup.span);
        let attempt = Expr::attempt(guarded, caught, handler, span);
        Expr::block(vec![attempt, cleanup], span)
    }
}

/// Sends each jump that leaves `guarded` to its end, and lists them by their number less one.
fn divert(guarded: &mut Expr, end: Label, pending: VarId, result: VarId) -> Vec<Expr> {
    let inner = guarded.labels();
    let mut jumps: Vec<Expr> = Vec::new();
    guarded.rewrite(&mut |expr| {
        let span = expr.span;
        let mut steps = Vec::new();
        match expr.node {
            _ if expr.jumps_out_of(&inner) => {}
            Node::Return if expr.parts[0].is_nothing() => {}
            Node::Return => {
                let value = std::mem::replace(&mut expr.parts[0], Expr::variable(result, span));
                steps.push(Expr::assign(result, value, span));
            }
            _ => return,
        }
        let index = jumps
            .iter()
            .position(|jump| jump == expr)
            .unwrap_or_else(|| {
                jumps.push(expr.take());
                jumps.len() - 1
            });
        steps.push(Expr::assign(
            pending,
            Expr::int(index as i64 + 1, span),
            span,
        ));
        steps.push(Expr::leaf(Node::Break(end), span));
        *expr = Expr::block(steps, span);
    });
    jumps
}
