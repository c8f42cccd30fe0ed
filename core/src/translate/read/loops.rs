//! Loops.

use super::{Exit, Reader};
use crate::source::Span;
use crate::translate::portable::{Expr, Label, Literal, Node, Op};
use crate::tree::{self, BinaryOp, Comparison, ExprKind};
use crate::value::Value;

impl Reader<'_> {
    fn loop_body(&mut self, body: &tree::Expr, keeps_value: bool, exit: &Exit) -> Expr {
        let mut pass = self.expr(body);
        if keeps_value {
            pass = Expr::assign(exit.result, pass, body.span);
        }
        match exit.next_pass {
            Node::Break(label) => pass.inside(Node::Labeled(label)),
            _ => pass,
        }
    }

    pub(super) fn repeat(&mut self, repeat: &tree::Loop, span: Span) -> Expr {
        self.with_exit(repeat.label, repeat.tests_after, span, |this, exit| {
            let condition = repeat
                .condition
                .as_ref()
                .map_or(Expr::bool(true, span), |condition| this.truth(condition));
            let body = this.loop_body(&repeat.body, repeat.keeps_value, exit);
            if !repeat.tests_after {
                return Expr::new(Node::While(exit.leave), vec![condition, body], span);
            }
            let at = condition.span;
            let test = Expr::when(
                condition.negated(),
                Expr::leaf(Node::Break(exit.leave), at),
                at,
            );
            let repeated = Expr::forever(exit.leave, Expr::block(vec![body, test], span), span);
            Expr::block(vec![repeated], span)
        })
    }

    /// A `While`, which `rewrite::counting_loops` turns back into a `Count` where it can.
    pub(super) fn count(&mut self, count: &tree::Count, span: Span) -> Expr {
        let head = span.head();
        let foot = span.foot();
        self.with_exit(count.label, true, span, |this, exit| {
            let mut steps = Vec::new();
            let [mut start, mut limit, mut step] =
                [&count.start, &count.limit, &count.step].map(|part| this.expr(part));
            if !count.reevaluates {
                start = this.hold("start", start, &mut steps);
                limit = this.hold("limit", limit, &mut steps);
                step = this.hold("stride", step, &mut steps);
                step = this.call("step_for", vec![step, start.clone()], head);
                step = this.hold("stride", step, &mut steps);
            }
            if this.is_resumed() {
                steps = vec![this.resumable_start(Expr::block(steps, head))];
            }
            steps.push(this.store(count.counter, start, head));
            let counter = this.read_variable(count.counter, head);
            let goes_on = this.is_within(counter.clone(), limit, step.clone(), head);
            let body = this.loop_body(&count.body, false, exit);
            let next = this.binary(BinaryOp::Add, vec![counter, step], foot);
            let mut advance = this.store(count.counter, next, foot);
            if let Some(checkpoint) = &count.step_checkpoint {
                if let Some(note) = this.line_note(checkpoint, foot) {
                    advance = Expr::sequence(vec![note], advance, foot);
                }
                advance = this.resumable(advance);
            }
            let pass = Expr::block(vec![body, advance], span);
            let parts = vec![goes_on, pass];
            Expr::sequence(steps, Expr::new(Node::While(exit.leave), parts, span), span)
        })
    }

    /// Whether a counter has not yet passed its limit, going by its step.
    pub(super) fn is_within(
        &mut self,
        counter: Expr,
        mut limit: Expr,
        mut step: Expr,
        span: Span,
    ) -> Expr {
        // Both are evaluated before a step that is no number is found out.
        let mut steps = Vec::new();
        if !matches!(step.as_literal(), Some(Literal::Int(_) | Literal::Float(_))) {
            step = self.hold("stride", step, &mut steps);
            limit = self.hold("limit", limit, &mut steps);
        }
        let operands = vec![counter, limit];
        let down = self.compare(Comparison::GreaterOrEqual, operands.clone(), span);
        let up = self.compare(Comparison::LessOrEqual, operands, span);
        let descends = self.call("counts_down", vec![step], span);
        Expr::sequence(steps, Expr::branch(descends, down, up, span), span)
    }

    pub(super) fn each(&mut self, each: &tree::Each, span: Span) -> Expr {
        let head = span.head();
        let stops_itself = self.program.flag("exact") && may_reach_largest_integer(&each.source);
        self.with_exit(each.label, stops_itself, span, |this, exit| {
            let mut before = Vec::new();
            let mut pass = Vec::new();
            let item = this.program.add_temporary("item");
            let (node, mut parts) = this.iteration(&each.source, exit.leave);
            for var in each.counter.into_iter().chain([each.item]) {
                if this.is_cell(var) {
                    before.push(this.store_afresh(var, Expr::nil(head), head));
                }
            }
            pass.push(this.store(each.item, Expr::variable(item, head), head));
            if let Some(counter) = each.counter {
                let passes = this.program.add_temporary("passes");
                let next = Expr::op(
                    Op::Add,
                    vec![Expr::variable(passes, head), Expr::int(1, head)],
                    head,
                );
                before.push(Expr::assign(passes, Expr::int(0, head), head));
                pass.push(this.store(counter, Expr::variable(passes, head), head));
                pass.push(Expr::assign(passes, next, head));
            }
            pass.push(this.loop_body(&each.body, each.keeps_value, exit));
            if stops_itself {
                parts = this.hold_all("bound", parts, &mut before);
                let foot = span.foot();
                let operands = vec![Expr::variable(item, foot), parts[1].clone()];
                let is_last = Expr::op(Op::Equal, operands, foot);
                let leave = Expr::leaf(Node::Break(exit.leave), foot);
                pass.push(Expr::when(is_last, leave, foot));
            }
            parts.insert(0, Expr::variable(item, head));
            parts.push(Expr::block(pass, span));
            Expr::sequence(before, Expr::new(node, parts, span), span)
        })
    }

    /// The kind of loop that goes through a source, and its parts between variable and body.
    fn iteration(&mut self, source: &tree::Expr, label: Label) -> (Node, Vec<Expr>) {
        let span = source.span;
        if let ExprKind::Binary(op @ (BinaryOp::Range | BinaryOp::InclusiveRange), first, end) =
            &source.kind
        {
            let [first, mut last] =
                [first, end].map(|bound| self.helper_of("range_bound", &[bound], span));
            if *op == BinaryOp::Range {
                last = Expr::op(Op::Subtract, vec![last, Expr::int(1, span)], span);
            }
            return (Node::Count(label, 1), vec![first, last]);
        }
        let value = self.expr(source);
        (
            Node::Each {
                label,
                live: self.source.iterates_live,
            },
            vec![self.check("items", source, value)],
        )
    }
}

/// A target's own loop steps past its last value, which overflows if that is the largest.
fn may_reach_largest_integer(source: &tree::Expr) -> bool {
    let ExprKind::Binary(BinaryOp::InclusiveRange, _, last) = &source.kind else {
        return false;
    };
    !matches!(last.kind, ExprKind::Constant(Value::Int(number)) if number < i64::MAX)
}
