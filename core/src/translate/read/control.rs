//! Blocks, jumps out of them, and handlers.

use super::{Exit, Reader};
use crate::source::Span;
use crate::translate::portable::{Expr, Node};
use crate::tree::{self, ExprKind, LabelId};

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
            ExprKind::If(choice) => self.choice(choice, span),
            ExprKind::Match(choice) => self.read_match(choice, span),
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
                Expr::sequence(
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
                Expr::sequence(Vec::from_iter(note), self.expr(&checkpoint.body), span)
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
            items.push(Expr::nil(span.foot()));
        }
        Expr::block(items, span)
    }

    /// Reads a loop or a block that a `Break` may leave with a value.
    pub(super) fn with_exit(
        &mut self,
        id: LabelId,
        steps_after_body: bool,
        span: Span,
        read: impl FnOnce(&mut Self, &Exit) -> Expr,
    ) -> Expr {
        let leave = self.program.add_label();
        let result = self.program.add_temporary("result");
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
        Expr::sequence(steps, Expr::variable(result, span), span)
    }

    fn attempt(&mut self, attempt: &tree::Try, span: Span) -> Expr {
        let mut guarded = self.expr(&attempt.body);
        if let Some(first) = attempt.arms.first() {
            let caught = self.program.add_temporary("error");
            let at = first.span;
            self.scope.caught.push(caught);
            let mut steps = Vec::new();
            let seen = self.call("caught", vec![Expr::variable(caught, at)], at);
            let subject = self.hold("error", seen, &mut steps);
            let unmatched = Expr::variable(caught, span.foot()).inside(Node::Throw);
            steps.push(self.arms(&subject, &attempt.arms, true, unmatched));
            if !attempt.arms_yield {
                steps.push(Expr::nil(at));
            }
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
