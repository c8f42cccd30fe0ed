//! Labels and GOTO, as blocks and loops that are left early.

use super::Reader;
use crate::source::Span;
use crate::translate::portable::{Expr, Node, Op};
use crate::tree::{self, ExprKind, LabelId};

impl Reader<'_> {
    /// The items of a block. A GOTO inside it, at any depth, may go to a label among them.
    pub(super) fn labelled_items(&mut self, items: &[tree::Expr], span: Span) -> Vec<Expr> {
        let mut targets = foldhash::HashMap::default();
        if items.iter().any(|item| label_of(item).is_some()) {
            for (position, item) in items.iter().enumerate() {
                item.walk(&mut |expr| {
                    if let ExprKind::Goto(label) = expr.kind {
                        targets.insert(label, position);
                    }
                });
            }
        }
        let mut sections = vec![(None, 0)];
        let mut goes_back = false;
        for (position, item) in items.iter().enumerate() {
            if let Some((&label, &last_jump)) =
                label_of(item).and_then(|label| targets.get_key_value(&label))
            {
                goes_back |= last_jump > position;
                sections.push((Some(label), position));
            }
        }
        let ends = sections
            .iter()
            .skip(1)
            .map(|&(_, start)| start)
            .chain([items.len()]);
        let sections: Vec<Section> = sections
            .iter()
            .zip(ends)
            .map(|(&(label, start), end)| (label, &items[start..end]))
            .collect();
        let items = if goes_back {
            self.dispatch(&sections, span)
        } else {
            self.skip_ahead(&sections, span)
        };
        for label in sections.iter().filter_map(|(label, _)| *label) {
            self.scope.jumps.remove(&label);
        }
        items
    }

    /// Statements that a handler may resume at any label among them, as a loop over the sections.
    /// `guard` is given its body while the jumps to those labels are in reach.
    pub(super) fn reentered_items(
        &mut self,
        items: &[tree::Expr],
        is_target: impl Fn(LabelId) -> bool,
        span: Span,
        guard: impl FnOnce(&mut Self, Expr) -> Expr,
    ) -> Expr {
        let entry = |item: &tree::Expr| label_of(item).filter(|&label| is_target(label));
        let sections: Vec<Section> = items
            .chunk_by(|_, next| entry(next).is_none())
            .map(|section| (entry(&section[0]), section))
            .collect();
        let mut steps = self.dispatch(&sections, span);
        steps[1].parts[1] = guard(self, steps[1].parts[1].take());
        self.scope.jumps.clear();
        Expr::block(steps, span)
    }

    /// Each label ends a block that holds all that comes before it.
    fn skip_ahead(&mut self, sections: &[Section], span: Span) -> Vec<Expr> {
        let mut ends = Vec::new();
        for label in sections.iter().filter_map(|(label, _)| *label) {
            let end = self.program.add_label();
            self.scope
                .jumps
                .insert(label, Expr::leaf(Node::Break(end), span));
            ends.push(end);
        }
        let mut items = self.exprs(sections[0].1);
        for (end, (_, section)) in ends.into_iter().zip(&sections[1..]) {
            items = vec![Expr::block(items, span).inside(Node::Labeled(end))];
            items.extend(self.exprs(section));
        }
        items
    }

    /// A loop that runs every section from the one that the last jump chose.
    fn dispatch(&mut self, sections: &[Section], span: Span) -> Vec<Expr> {
        let (repeat, from) = (
            self.program.add_label(),
            self.program.add_temporary("section"),
        );
        let choose = |number: usize| Expr::assign(from, Expr::int(number as i64, span), span);
        for (number, (label, _)) in sections.iter().enumerate() {
            let jump = Expr::block(
                vec![choose(number), Expr::leaf(Node::Continue(repeat), span)],
                span,
            );
            self.scope.jumps.extend(label.map(|label| (label, jump)));
        }
        let mut body = Vec::new();
        for (number, (_, section)) in sections.iter().enumerate() {
            let at = section.first().map_or(span, |first| first.span);
            let is_due = Expr::op(
                Op::LessOrEqual,
                vec![Expr::variable(from, at), Expr::int(number as i64, at)],
                at,
            );
            let items = Expr::block(self.exprs(section), at);
            body.push(if number + 1 == sections.len() {
                items
            } else {
                Expr::when(is_due, items, at)
            });
        }
        body.push(Expr::leaf(
            Node::Break(repeat),
            Span::new(span.end, span.end),
        ));
        vec![
            choose(0),
            Expr::forever(repeat, Expr::block(body, span), span),
        ]
    }

    pub(super) fn jump(&mut self, expr: &tree::Expr) -> Expr {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Label(_) | ExprKind::ReturnFromSubroutine(_) => Expr::nil(span),
            ExprKind::Goto(label) => match self.scope.jumps.get(label).cloned() {
                Some(mut jump) => {
                    jump.rewrite(&mut |part| part.span = span);
                    jump
                }
                None => {
                    self.scope.jumps_inward = true;
                    Expr::nil(span)
                }
            },
            ExprKind::Gosub(_) => Expr::refusal(
                "a GOSUB inside TRY or FOR EACH has no translation",
                "make the subroutine a function",
                span,
            ),
            _ => Expr::refusal(
                "this handler has no translation",
                "test for the error before it happens",
                span,
            ),
        }
    }
}

/// The statements from a label up to the next.
type Section<'a> = (Option<LabelId>, &'a [tree::Expr]);

fn label_of(item: &tree::Expr) -> Option<LabelId> {
    match item.kind {
        ExprKind::Label(label) => Some(label),
        _ => None,
    }
}
