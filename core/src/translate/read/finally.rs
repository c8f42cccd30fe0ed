//! FINALLY, as a handler that cleans up and throws again, and a second copy for the other ways out.

use super::Reader;
use crate::source::Span;
use crate::translate::portable::{Expr, Label, Node, Op, VarId};

impl Reader<'_> {
    /// A jump out of `guarded` notes where it was going, and goes there after the cleanup. The
    /// cleanup is not copied to the jump, where the handlers that it is leaving would guard it.
    pub fn finally(&mut self, mut guarded: Expr, cleanup: Expr, span: Span) -> Expr {
        let end = Span::new(span.end, span.end);
        let (label, pending) = (
            self.program.add_label(),
            self.program.add_temporary("pending"),
        );
        let always_jumps = guarded.diverts();
        let mut jumps = divert(
            &mut guarded,
            label,
            pending,
            self.program.add_temporary("result"),
        );

        let caught = self.program.add_temporary("error");
        let again = Expr::variable(caught, end).inside(Node::Throw);
        let handler = Expr::block(vec![cleanup.clone(), again], cleanup.span);
        let attempt = Expr::attempt(guarded, caught, handler, span);
        let mut items = vec![
            Expr::assign(pending, Expr::int(0, span), span),
            attempt.inside(Node::Labeled(label)),
            cleanup,
        ];
        let last = jumps
            .pop_if(|_| always_jumps)
            .map(|jump| Expr { span: end, ..jump });
        for (index, jump) in jumps.into_iter().enumerate() {
            let is_pending = Expr::op(
                Op::Equal,
                vec![
                    Expr::variable(pending, end),
                    Expr::int(index as i64 + 1, end),
                ],
                end,
            );
            items.push(Expr::when(is_pending, Expr { span: end, ..jump }, end));
        }
        items.push(last.unwrap_or(Expr::nil(end)));
        Expr::block(items, span)
    }

    /// The same for a short cleanup that cannot throw, and so can be copied to each jump.
    pub(super) fn restoring(&mut self, mut guarded: Expr, cleanup: Expr, span: Span) -> Expr {
        let inner = labels_in(&guarded);
        guarded.rewrite(&mut |jump| {
            let (at, mut steps) = (jump.span, Vec::new());
            match jump.node {
                Node::Break(label) | Node::Continue(label) if !inner.contains(&label) => {}
                Node::Return => {
                    jump.parts[0] = self.hold("result", jump.parts[0].take(), &mut steps)
                }
                _ => return,
            }
            let mut copy = cleanup.clone();
            copy.rewrite(&mut |part| part.span = at);
            steps.extend([copy, jump.take()]);
            *jump = Expr::block(steps, at);
        });
        let caught = self.program.add_temporary("error");
        let again = Expr::variable(caught, cleanup.span).inside(Node::Throw);
        let handler = Expr::block(vec![cleanup.clone(), again], cleanup.span);
        let attempt = Expr::attempt(guarded, caught, handler, span);
        Expr::block(vec![attempt, cleanup], span)
    }
}

fn labels_in(expr: &Expr) -> Vec<Label> {
    let mut labels = Vec::new();
    expr.walk(&mut |part| match part.node {
        Node::Labeled(label) => labels.push(label),
        _ => labels.extend(part.node.loop_label()),
    });
    labels
}

/// Sends each jump that leaves `guarded` to its end, and lists them by their number less one.
fn divert(guarded: &mut Expr, end: Label, pending: VarId, result: VarId) -> Vec<Expr> {
    let inner = labels_in(guarded);
    let mut jumps: Vec<Expr> = Vec::new();
    guarded.rewrite(&mut |expr| {
        let span = expr.span;
        let mut steps = Vec::new();
        match expr.node {
            Node::Break(label) | Node::Continue(label) if !inner.contains(&label) => {}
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
