//! Branches and the arms of a match.

use super::Reader;
use crate::source::Span;
use crate::translate::portable::{Expr, Node};
use crate::tree::{self, ExprKind, UnaryOp};

/// A longer `else if` chain would be too deep for some targets, and is written flat.
const MAX_CHAINED: usize = 100;

impl Reader<'_> {
    pub(super) fn choice(&mut self, choice: &tree::If, span: Span) -> Expr {
        if choice.branches.len() <= MAX_CHAINED {
            return self.chained(&choice.branches, choice.otherwise.as_ref(), span);
        }
        self.flat(span, |this, leave| {
            let mut steps = Vec::new();
            for branch in &choice.branches {
                let then = |this: &mut Self| leave(this.expr(&branch.body));
                steps.push(this.decision(&branch.condition, then, |_| Expr::nil(span)));
            }
            Expr::sequence(
                steps,
                this.chained(&[], choice.otherwise.as_ref(), span),
                span,
            )
        })
    }

    fn chained(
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
        let choice = self.decision(&first.condition, then, |this| {
            this.chained(rest, otherwise, later)
        });
        choice.spanning(span)
    }

    /// A block of branches one after another. `read` is given a way to leave it with a value.
    fn flat(
        &mut self,
        span: Span,
        read: impl FnOnce(&mut Self, &dyn Fn(Expr) -> Expr) -> Expr,
    ) -> Expr {
        let end = self.program.add_label();
        let result = self.program.add_temporary("result");
        let leave = |value: Expr| {
            let span = value.span;
            Expr::block(
                vec![
                    Expr::assign(result, value, span),
                    Expr::leaf(Node::Break(end), span.foot()),
                ],
                span,
            )
        };
        let branches = Expr::assign(result, read(self, &leave), span);
        Expr::block(
            vec![
                branches.inside(Node::Labeled(end)),
                Expr::variable(result, span),
            ],
            span,
        )
    }

    /// An `If`. Where the condition is a pattern, its names are bound at the start of a branch.
    pub(super) fn decision(
        &mut self,
        condition: &tree::Expr,
        then: impl FnOnce(&mut Self) -> Expr,
        otherwise: impl FnOnce(&mut Self) -> Expr,
    ) -> Expr {
        let span = condition.span;
        let (tested, is_negated) = match &condition.kind {
            ExprKind::Unary(UnaryOp::Not, operand) => (&**operand, true),
            _ => (condition, false),
        };
        let ExprKind::Matches(subject, pattern, guard) = &tested.kind else {
            return Expr::branch(self.truth(condition), then(self), otherwise(self), span);
        };
        let mut steps = Vec::new();
        let subject = self.expr(subject);
        let subject = self.hold("subject", subject, &mut steps);
        let (test, bindings) = self.guarded(&subject, pattern, guard.as_deref(), true, span);
        let mut matched = then(self);
        let mut unmatched = otherwise(self);
        if is_negated {
            std::mem::swap(&mut matched, &mut unmatched);
        }
        Expr::sequence(
            steps,
            Expr::branch(
                test,
                Expr::sequence(bindings, matched, span),
                unmatched,
                span,
            ),
            span,
        )
    }

    pub(super) fn read_match(&mut self, choice: &tree::Match, span: Span) -> Expr {
        let mut steps = Vec::new();
        let subject = self.expr(&choice.subject);
        let subject = self.resumable_start(subject);
        let subject = self.hold("subject", subject.spanning(span), &mut steps);
        let otherwise = choice
            .otherwise
            .as_ref()
            .map_or(Expr::nil(span), |otherwise| self.expr(otherwise));
        Expr::sequence(
            steps,
            self.arms(&subject, &choice.arms, choice.forgiving, otherwise),
            span,
        )
    }

    pub(super) fn arms(
        &mut self,
        subject: &Expr,
        arms: &[tree::Arm],
        forgiving: bool,
        otherwise: Expr,
    ) -> Expr {
        let mut read = Vec::new();
        for arm in arms {
            let subject = subject.clone().spanning(arm.span);
            let guard = arm.guard.as_ref();
            let (test, bindings) = self.guarded(&subject, &arm.pattern, guard, forgiving, arm.span);
            let body = Expr::sequence(bindings, self.expr(&arm.body), arm.body.span);
            read.push((test, body, arm.span));
        }
        self.first_that_holds(read, otherwise, subject.span)
    }

    /// The body of the first test that holds. Each pair comes with its span.
    pub fn first_that_holds(
        &mut self,
        branches: Vec<(Expr, Expr, Span)>,
        otherwise: Expr,
        span: Span,
    ) -> Expr {
        if branches.len() <= MAX_CHAINED {
            let chain = |rest, (test, body, span)| Expr::branch(test, body, rest, span);
            return branches.into_iter().rfold(otherwise, chain);
        }
        self.flat(span, |_, leave| {
            let step = |(test, body, span)| Expr::when(test, leave(body), span);
            Expr::sequence(branches.into_iter().map(step).collect(), otherwise, span)
        })
    }
}
