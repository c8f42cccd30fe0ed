//! SELECT CASE.

use rethrow_core::source::Span;
use rethrow_core::tree::{Expr, Match, Pattern};

use super::Lowerer;

use crate::ast::{self, Case};

impl Lowerer<'_> {
    pub(super) fn select(&mut self, subject: &ast::Expr, cases: &[Case], span: Span) -> Expr {
        let mut select = Match::new(self.expression(subject));
        for case in cases {
            let patterns = case.patterns.iter().map(|it| self.pattern(it)).collect();
            let last = case.body.last().map_or(case.span, |last| last.span);
            let body = self.block(&case.body, case.span.to(last));
            select.add_case(patterns, body, case.span);
        }
        Expr::new(select, span)
    }

    fn pattern(&mut self, pattern: &ast::Pattern) -> Pattern {
        match pattern {
            ast::Pattern::Compare(op, operand) => Pattern::Compare(*op, self.expression(operand)),
            ast::Pattern::Range(low, high) => {
                Pattern::Between(self.expression(low), self.expression(high))
            }
        }
    }
}
