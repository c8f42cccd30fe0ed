//! Blocks, branches, loops and handlers.

use super::{Exit, Reader, sequence};
use crate::source::Span;
use crate::translate::portable::{Expr, Label, Node, Op};
use crate::tree::{self, BinaryOp, Comparison, ExprKind, LabelId};

/// A longer `else if` chain becomes an expression too deep to work on.
const MAX_BRANCHES: usize = 5_000;

impl Reader<'_> {
    pub(super) fn control(&mut self, expr: &tree::Expr) -> Expr {
        let span = expr.span;
        if let Some(jump) = self
            .step_jump(expr)
            .or_else(|| self.handler_statement(expr))
        {
            return jump;
        }
        match &expr.kind {
            ExprKind::Block(block) => self.block(block, span),
            ExprKind::If(choice) if choice.branches.len() <= MAX_BRANCHES => {
                self.choice(choice, span)
            }
            ExprKind::Match(choice) if choice.arms.len() <= MAX_BRANCHES => {
                self.read_match(choice, span)
            }
            ExprKind::If(_) | ExprKind::Match(_) => Expr::refusal(
                "there are too many branches to translate",
                "use a map",
                span,
            ),
            ExprKind::Matches(..) => self.decision(
                expr,
                |_| Expr::bool(true, span),
                |_| Expr::bool(false, span),
            ),
            ExprKind::Loop(repeat) => self.repeat(repeat, span),
            ExprKind::Count(count) => self.count(count, span),
            ExprKind::Each(each) => self.each(each, span),
            ExprKind::Break(label, value) => {
                let exit = self.scope.exits[label].clone();
                let value = value
                    .as_ref()
                    .map_or(Expr::nil(span), |value| self.expr(value));
                sequence(
                    vec![Expr::assign(exit.result, value, span)],
                    Expr::leaf(Node::Break(exit.leave), span),
                    span,
                )
            }
            ExprKind::Continue(label) => {
                Expr::leaf(self.scope.exits[label].next_pass.clone(), span)
            }
            ExprKind::Return(value) => self.read_return(value.as_deref(), span),
            ExprKind::Throw(value) => {
                let value = self.expr(value);
                Expr::new(
                    Node::Throw,
                    vec![self.call("thrown", vec![value], span)],
                    span,
                )
            }
            ExprKind::Rethrow => match self.scope.caught.last() {
                Some(&caught) => self
                    .call("rethrown", vec![Expr::variable(caught, span)], span)
                    .inside(Node::Throw),
                None => Expr::nil(span).inside(Node::Throw),
            },
            ExprKind::Try(attempt) => self.attempt(attempt, span),
            ExprKind::NilOnException(operand) => {
                let operand = self.expr(operand);
                self.or_else(operand, Expr::nil(span))
            }
            ExprKind::Checkpoint(checkpoint) => {
                let note = self.line_note(checkpoint, span);
                sequence(Vec::from_iter(note), self.expr(&checkpoint.body), span)
            }
            _ => self.jump(expr),
        }
    }

    /// The value, or the fallback if the value throws.
    pub fn or_else(&mut self, value: Expr, fallback: Expr) -> Expr {
        let span = value.span;
        Expr::attempt(value, self.program.add_temporary("ignored"), fallback, span)
    }

    fn block(&mut self, block: &tree::Block, span: Span) -> Expr {
        let Some(label) = block.label else {
            return self.items(block, span);
        };
        self.with_exit(label, false, span, |this, exit| {
            Expr::assign(exit.result, this.items(block, span), span)
                .inside(Node::Labeled(exit.leave))
        })
    }

    fn items(&mut self, block: &tree::Block, span: Span) -> Expr {
        let mut items = self.labelled_items(&block.items, span);
        if !block.yields {
            items.push(Expr::nil(Span::new(span.end, span.end)));
        }
        Expr::block(items, span)
    }

    fn choice(&mut self, choice: &tree::If, span: Span) -> Expr {
        self.branches(&choice.branches, choice.otherwise.as_ref(), span)
    }

    fn branches(
        &mut self,
        branches: &[tree::Branch],
        otherwise: Option<&tree::Expr>,
        span: Span,
    ) -> Expr {
        let Some((first, rest)) = branches.split_first() else {
            return otherwise.map_or(Expr::nil(span), |otherwise| self.expr(otherwise));
        };
        let later = rest
            .first()
            .map_or(span, |next| Span::new(next.condition.span.start, span.end));
        let then = |this: &mut Self| this.expr(&first.body);
        Expr {
            span,
            ..self.decision(&first.condition, then, |this| {
                this.branches(rest, otherwise, later)
            })
        }
    }

    /// Reads a loop or a block that a `Break` may leave with a value.
    fn with_exit(
        &mut self,
        id: LabelId,
        steps_after_body: bool,
        span: Span,
        read: impl FnOnce(&mut Self, &Exit) -> Expr,
    ) -> Expr {
        let (leave, result) = (
            self.program.add_label(),
            self.program.add_temporary("result"),
        );
        let next_pass = if steps_after_body {
            Node::Break(self.program.add_label())
        } else {
            Node::Continue(leave)
        };
        let exit = Exit {
            leave,
            next_pass,
            result,
        };
        self.scope.exits.insert(id, exit.clone());
        let statement = read(self, &exit);
        let is_endless =
            matches!(statement.node, Node::While(_)) && statement.parts[0].as_bool() == Some(true);
        let mut steps = vec![statement];
        if !is_endless {
            steps.insert(0, Expr::assign(result, Expr::nil(span), span));
        }
        sequence(steps, Expr::variable(result, span), span)
    }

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

    fn repeat(&mut self, repeat: &tree::Loop, span: Span) -> Expr {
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
    fn count(&mut self, count: &tree::Count, span: Span) -> Expr {
        let (head, foot) = (
            Span::new(span.start, span.start),
            Span::new(span.end, span.end),
        );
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
            let operands = vec![counter.clone(), limit];
            let down = this.compare(Comparison::GreaterOrEqual, operands.clone(), head);
            let up = this.compare(Comparison::LessOrEqual, operands, head);
            let descends = this.call("counts_down", vec![step.clone()], head);
            let body = this.loop_body(&count.body, false, exit);
            let next = this.binary(BinaryOp::Add, vec![counter, step], foot);
            let mut advance = this.store(count.counter, next, foot);
            if let Some(checkpoint) = &count.step_checkpoint {
                if let Some(note) = this.line_note(checkpoint, foot) {
                    advance = sequence(vec![note], advance, foot);
                }
                advance = this.resumable(advance);
            }
            let pass = Expr::block(vec![body, advance], span);
            let parts = vec![Expr::branch(descends, down, up, head), pass];
            sequence(steps, Expr::new(Node::While(exit.leave), parts, span), span)
        })
    }

    fn each(&mut self, each: &tree::Each, span: Span) -> Expr {
        let head = Span::new(span.start, span.start);
        self.with_exit(each.label, false, span, |this, exit| {
            let (mut before, mut pass) = (Vec::new(), Vec::new());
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
            parts.insert(0, Expr::variable(item, head));
            parts.push(Expr::block(pass, span));
            sequence(before, Expr::new(node, parts, span), span)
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

    fn attempt(&mut self, attempt: &tree::Try, span: Span) -> Expr {
        let mut guarded = self.expr(&attempt.body);
        if let Some(first) = attempt.arms.first() {
            let (caught, at) = (self.program.add_temporary("error"), first.span);
            self.scope.caught.push(caught);
            let mut steps = Vec::new();
            let seen = self.call("caught", vec![Expr::variable(caught, at)], at);
            let subject = self.hold("error", seen, &mut steps);
            let unmatched =
                Expr::variable(caught, Span::new(span.end, span.end)).inside(Node::Throw);
            steps.push(self.arms(&subject, &attempt.arms, true, unmatched));
            steps.extend((!attempt.arms_yield).then(|| Expr::nil(at)));
            self.scope.caught.pop();
            if let Some(id) = subject.as_variable() {
                self.program.variable_mut(caught).name = self.program.variable(id).name.clone();
            }
            guarded = Expr::attempt(guarded, caught, Expr::block(steps, at), span);
        }
        match &attempt.finally {
            Some(cleanup) => {
                let cleanup = self.expr(cleanup);
                self.finally(guarded, cleanup, span)
            }
            None => guarded,
        }
    }
}
