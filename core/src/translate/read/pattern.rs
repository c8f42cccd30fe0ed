//! Patterns, as tests and assignments.

use super::{Reader, sequence};
use crate::analysis::Kinds;
use crate::source::Span;
use crate::translate::portable::{Expr, Node, Op};
use crate::tree::{self, Comparison, ExprKind, Pattern, UnaryOp};

impl Reader<'_> {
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
        let (mut steps, subject) = (Vec::new(), self.expr(subject));
        let subject = self.hold("subject", subject, &mut steps);
        let (test, bindings) = self.guarded(&subject, pattern, guard.as_deref(), true, span);
        let (mut matched, mut unmatched) = (then(self), otherwise(self));
        if is_negated {
            std::mem::swap(&mut matched, &mut unmatched);
        }
        sequence(
            steps,
            Expr::branch(test, sequence(bindings, matched, span), unmatched, span),
            span,
        )
    }

    pub(super) fn read_match(&mut self, choice: &tree::Match, span: Span) -> Expr {
        let (mut steps, subject) = (Vec::new(), self.expr(&choice.subject));
        let subject = self.resumable_start(subject);
        let subject = self.hold("subject", Expr { span, ..subject }, &mut steps);
        let otherwise = choice
            .otherwise
            .as_ref()
            .map_or(Expr::nil(span), |otherwise| self.expr(otherwise));
        sequence(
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
            let subject = Expr {
                span: arm.span,
                ..subject.clone()
            };
            let (test, bindings) = self.guarded(
                &subject,
                &arm.pattern,
                arm.guard.as_ref(),
                forgiving,
                arm.span,
            );
            read.push((
                test,
                sequence(bindings, self.expr(&arm.body), arm.body.span),
                arm.span,
            ));
        }
        read.into_iter()
            .rfold(otherwise, |rest, (test, body, span)| {
                Expr::branch(test, body, rest, span)
            })
    }

    /// The test, and what is left to bind once it holds.
    pub(super) fn guarded(
        &mut self,
        subject: &Expr,
        pattern: &Pattern,
        guard: Option<&tree::Expr>,
        forgiving: bool,
        span: Span,
    ) -> (Expr, Vec<Expr>) {
        let mut bindings = Vec::new();
        let mut test = self.pattern(subject.clone(), pattern, &mut bindings, span);
        if let Some(guard) = guard {
            test = test.and(sequence(
                std::mem::take(&mut bindings),
                self.truth(guard),
                guard.span,
            ));
        }
        if forgiving {
            test = self.or_else(test, Expr::bool(false, span));
        }
        (test, bindings)
    }

    fn pattern(
        &mut self,
        subject: Expr,
        pattern: &Pattern,
        bindings: &mut Vec<Expr>,
        span: Span,
    ) -> Expr {
        let compare = |this: &mut Self, op, operand| {
            let operands = vec![subject.clone(), this.expr(operand)];
            this.compare(op, operands, span)
        };
        match pattern {
            Pattern::Any => Expr::bool(true, span),
            Pattern::Bind(var) => {
                if let Some(held) = subject
                    .as_variable()
                    .filter(|&id| self.program.variable(id).temporary)
                {
                    // One name is enough for the whole subject.
                    let id = self.variable_id(*var);
                    self.program.variable_mut(held).name = self.program.variable(id).name.clone();
                    self.program.variable_mut(id).temporary = true;
                    self.program.variable_mut(id).explains = true;
                }
                bindings.push(self.store_afresh(*var, subject, span));
                Expr::bool(true, span)
            }
            Pattern::Compare(op, operand) => compare(self, *op, operand),
            Pattern::Between(low, high) => compare(self, Comparison::GreaterOrEqual, low)
                .and(compare(self, Comparison::LessOrEqual, high)),
            Pattern::Sequence { items, open } => {
                let helper = if *open { "has_at_least" } else { "has_items" };
                let mut test = self.call(
                    helper,
                    vec![subject.clone(), Expr::int(items.len() as i64, span)],
                    span,
                );
                for (position, item) in items.iter().enumerate() {
                    let part = self.call(
                        "part",
                        vec![subject.clone(), Expr::int(position as i64, span)],
                        span,
                    );
                    test = test.and(self.pattern(part, item, bindings, span));
                }
                test
            }
            Pattern::Entries(entries) => {
                let mut test = self.call(
                    "has_entries",
                    vec![subject.clone(), Expr::int(entries.len() as i64, span)],
                    span,
                );
                for (key, entry) in entries {
                    let operands = vec![subject.clone(), self.expr(key)];
                    test = test.and(self.call("has_entry", operands.clone(), span));
                    let part = self.call("index", operands, span);
                    test = test.and(self.pattern(part, entry, bindings, span));
                }
                test
            }
            Pattern::Either(choices) => {
                choices
                    .iter()
                    .fold(Expr::bool(false, span), |earlier, choice| {
                        let mut own = Vec::new();
                        let test = self.pattern(subject.clone(), choice, &mut own, span);
                        earlier.or(test.and(sequence(own, Expr::bool(true, span), span)))
                    })
            }
            Pattern::Extract {
                test,
                arguments,
                parts,
            } => {
                let operands = [vec![subject], self.exprs(arguments)].concat();
                let found = self.call_native(test.name, operands, span);
                if parts.is_empty() {
                    return found;
                }
                let mut steps = Vec::new();
                let found = self.hold("found", found, &mut steps);
                let mut test = sequence(steps, found.clone().inside(Node::Is(Kinds::LIST)), span);
                for (position, part) in (0..).zip(parts) {
                    let item = Expr::op(
                        Op::Item,
                        vec![found.clone(), Expr::int(position, span)],
                        span,
                    );
                    test = test.and(self.pattern(item, part, bindings, span));
                }
                test
            }
        }
    }
}
