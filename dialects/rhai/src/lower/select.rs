//! `switch` and its patterns.

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::stack;
use rethrow_core::tree::{Arm, BinaryOp, Comparison, Expr, ExprKind, Match, Pattern};

use super::Lowerer;
use crate::ast::{self, ExprKind as Syntax, Operator};
use crate::library;

impl<'s> Lowerer<'_, 's> {
    /// Rhai tries literals before ranges. No number may follow a range, so the order of the text
    /// comes to the same.
    pub(super) fn select(&mut self, subject: &ast::Expr<'s>, written: &[ast::Arm<'s>]) -> ExprKind {
        let mut select = Match::new(self.expression(subject));
        let mut seen_range = false;
        for (index, arm) in written.iter().enumerate() {
            if arm.patterns.is_empty() {
                if index + 1 < written.len() {
                    self.errors
                        .add(arm.span, "the `_` arm must be the last of a `switch`");
                } else if arm.guard.is_some() {
                    self.errors.add(arm.span, "the `_` arm cannot have a guard");
                }
                select.otherwise = Some(self.lone_statement(&arm.body));
                continue;
            }
            let patterns = arm.patterns.iter();
            let patterns = patterns.map(|it| self.pattern(it, &mut seen_range));
            select.arms.push(Arm {
                pattern: Pattern::any_of(patterns.collect()),
                guard: arm.guard.as_ref().map(|guard| self.condition(guard)),
                body: self.lone_statement(&arm.body),
                span: arm.span,
            });
        }
        select.into()
    }

    fn pattern(&mut self, pattern: &ast::Expr<'s>, seen_range: &mut bool) -> Pattern {
        if let Some(range) = range_pattern(pattern) {
            *seen_range = true;
            return range;
        }
        if !is_literal(pattern) {
            let message = "a pattern must be a literal or a range of integers";
            let error = Diagnostic::error(pattern.span, message)
                .with_help("to compare with a variable or a constant, use `if`");
            self.errors.push(error);
            return Pattern::Any;
        }
        if *seen_range && matches!(pattern.kind, Syntax::Integer(_) | Syntax::Float(_)) {
            self.errors
                .add(pattern.span, "a number cannot follow a range in a `switch`");
        }
        Pattern::Compare(Comparison::Same, self.expression(pattern))
    }
}

fn range_pattern(pattern: &ast::Expr) -> Option<Pattern> {
    let Syntax::Binary(start, infix, end) = &pattern.kind else {
        return None;
    };
    let bound = |written: &ast::Expr, omitted: i64| match written.kind {
        Syntax::Integer(number) => Some(Expr::constant(number, written.span)),
        Syntax::Omitted => Some(Expr::constant(omitted, written.span)),
        _ => None,
    };
    let (start, end) = (bound(start, 0)?, bound(end, i64::MAX)?);
    let test = match infix.operator {
        Operator::Binary(BinaryOp::Range) => &library::IN_RANGE,
        Operator::Binary(BinaryOp::InclusiveRange) => &library::IN_INCLUSIVE_RANGE,
        _ => return None,
    };
    Some(Pattern::Extract {
        test,
        arguments: vec![start, end],
        parts: Vec::new(),
    })
}

fn is_literal(expr: &ast::Expr) -> bool {
    stack::grow(|| match &expr.kind {
        Syntax::Unit | Syntax::Bool(_) | Syntax::Integer(_) | Syntax::Float(_) => true,
        Syntax::Char(_) | Syntax::String(_) => true,
        Syntax::Template(parts) => parts
            .iter()
            .all(|part| matches!(part.kind, Syntax::String(_))),
        Syntax::Array(items) => items.iter().all(is_literal),
        Syntax::Map(entries) => entries.iter().all(|entry| is_literal(&entry.value)),
        _ => false,
    })
}
