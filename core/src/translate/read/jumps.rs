//! Labels and GOTO, as blocks and loops that are left early.

use std::ops::{Range, RangeInclusive};

use foldhash::HashMap;

use super::Reader;
use crate::source::Span;
use crate::translate::portable::{Expr, Node, Op};
use crate::tree::{self, ExprKind, LabelId};

/// Jumps ahead are blocks that are left early, unless those would nest deeper than this.
const MAX_NESTED: usize = 16;

impl Reader<'_> {
    /// The items of a block. A GOTO inside it, at any depth, may go to a label among them.
    pub(super) fn labelled_items(&mut self, items: &[tree::Expr], span: Span) -> Vec<Expr> {
        let jumps = jumps_among(items);
        let sections = sections(items, |label| jumps.contains_key(&label));
        let read = match blocks_to_leave(&sections, &jumps) {
            Some(starts) => self.skip_ahead(&sections, &starts, span),
            None => self.dispatch(&sections, span),
        };
        for label in sections.iter().filter_map(|(label, _)| *label) {
            self.scope.jumps.remove(&label);
        }
        read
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

    /// Each label ends a block, which starts at the item whose position `starts` has for it.
    fn skip_ahead(&mut self, sections: &[Section], starts: &[usize], span: Span) -> Vec<Expr> {
        let mut ends = Vec::new();
        for label in sections.iter().filter_map(|(label, _)| *label) {
            let end = self.program.add_label();
            self.scope
                .jumps
                .insert(label, Expr::leaf(Node::Break(end), span));
            ends.push(end);
        }
        let mut items = self.exprs(sections[0].1);
        let mut position = items.len();
        // The position of the first item that each of `items` stands for.
        let mut positions: Vec<usize> = (0..position).collect();
        for ((end, &start), (_, section)) in ends.into_iter().zip(starts).zip(&sections[1..]) {
            let first = positions.partition_point(|&own| own < start);
            let inside = items.split_off(first);
            let at = inside[0].span.to(inside[inside.len() - 1].span);
            items.push(Expr::block(inside, at).inside(Node::Labeled(end)));
            items.extend(self.exprs(section));
            positions.truncate(first + 1);
            positions.extend(position..position + section.len());
            position += section.len();
        }
        items
    }

    /// A loop that runs every section from the one that the last jump chose.
    fn dispatch(&mut self, sections: &[Section], span: Span) -> Vec<Expr> {
        let repeat = self.program.add_label();
        let from = self.program.add_temporary("section");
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
        body.push(Expr::leaf(Node::Break(repeat), span.foot()));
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
                Some(jump) => jump.placed(span),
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

/// For each label that some GOTO among the items goes to, the first and the last item with one.
fn jumps_among(items: &[tree::Expr]) -> HashMap<LabelId, RangeInclusive<usize>> {
    let mut jumps = HashMap::default();
    if items.iter().all(|item| label_of(item).is_none()) {
        return jumps;
    }
    for (position, item) in items.iter().enumerate() {
        item.walk(&mut |expr| {
            if let ExprKind::Goto(label) = expr.kind {
                let from = jumps.entry(label).or_insert(position..=position);
                *from = *from.start()..=position;
            }
        });
    }
    jumps
}

/// The items up to the first label that is a target, which may be none, and those from each.
fn sections(items: &[tree::Expr], is_target: impl Fn(LabelId) -> bool) -> Vec<Section<'_>> {
    let entry = |item: &tree::Expr| label_of(item).filter(|&label| is_target(label));
    let runs = items.chunk_by(|_, next| entry(next).is_none());
    let mut sections: Vec<Section> = runs.map(|run| (entry(&run[0]), run)).collect();
    if sections.first().is_none_or(|(label, _)| label.is_some()) {
        sections.insert(0, (None, &[]));
    }
    sections
}

/// Where a block must start for each label to end it, if all jumps go ahead and are not tangled.
fn blocks_to_leave(
    sections: &[Section],
    jumps: &HashMap<LabelId, RangeInclusive<usize>>,
) -> Option<Vec<usize>> {
    // The outermost blocks so far, each with how deeply blocks nest in it.
    let mut blocks: Vec<(Range<usize>, usize)> = Vec::new();
    let mut starts = Vec::new();
    let mut position = sections[0].1.len();
    for (label, items) in &sections[1..] {
        let from = jumps.get(&(*label)?)?;
        let mut start = *from.start();
        let mut depth = 1;
        while let Some((inner, own)) = blocks.pop_if(|(inner, _)| inner.end > start) {
            (start, depth) = (start.min(inner.start), depth.max(own + 1));
        }
        if *from.end() > position || depth > MAX_NESTED {
            return None;
        }
        blocks.push((start..position, depth));
        starts.push(start);
        position += items.len();
    }
    Some(starts)
}
