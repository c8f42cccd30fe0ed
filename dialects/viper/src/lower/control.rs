//! `IF` and the loops.

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::Span;
use rethrow_core::tree::{Branch, Count, Expr, LabelId, Loop, UnaryOp};

use super::Lowerer;
use super::checkpoint::Position;
use super::expression::Typed;
use super::types::Ty;
use crate::ast::{self, Block, Exit, For, Test};

impl Lowerer<'_> {
    pub(super) fn conditional(
        &mut self,
        arms: &[ast::Branch],
        otherwise: Option<&Block>,
        first: &Position,
        span: Span,
    ) -> Expr {
        let mut branches = Vec::new();
        for arm in arms {
            let position = if branches.is_empty() {
                first.clone()
            } else {
                self.positions.next(arm.condition.span)
            };
            let condition = position.test(self.condition(&arm.condition));
            let body = self.block(&arm.body, span);
            branches.push(Branch { condition, body });
        }
        let otherwise = otherwise.map(|block| self.block(block, span));
        Expr::conditional(branches, otherwise, span)
    }

    pub(super) fn while_loop(
        &mut self,
        condition: &ast::Expr,
        body: &Block,
        position: &Position,
        span: Span,
    ) -> Expr {
        let condition = Some(position.test(self.condition(condition)));
        let (label, body) = self.loop_body(Exit::While, body, span);
        Expr::new(Loop::new(label, condition, body), span)
    }

    pub(super) fn do_loop(
        &mut self,
        before: Option<&Test>,
        body: &Block,
        after: Option<&Test>,
        position: &Position,
        span: Span,
    ) -> Expr {
        let first_test = before.map(|test| position.test(self.goes_on(test)));
        let (label, body) = self.loop_body(Exit::Do, body, span);
        let Some(after) = after else {
            return Expr::new(Loop::new(label, first_test, body), span);
        };
        let at = after.condition().span;
        if let Some(first_test) = first_test {
            let error = Diagnostic::error(at, "a `DO` loop is tested at one end, not at both");
            return self
                .errors
                .reject(error.with_related(first_test.span, "the other test"));
        }
        let condition = self.positions.next(at).test(self.goes_on(after));
        let repeat = Loop {
            tests_after: true,
            ..Loop::new(label, Some(condition), body)
        };
        Expr::new(repeat, span)
    }

    fn goes_on(&mut self, test: &Test) -> Expr {
        match test {
            Test::While(condition) => self.condition(condition),
            Test::Until(condition) => {
                Expr::unary(UnaryOp::Not, self.condition(condition), condition.span)
            }
        }
    }

    pub(super) fn for_loop(&mut self, counted: &For, span: Span) -> Expr {
        let name = &counted.counter;
        let is_number = |id: &usize| self.types[*id].is_number() && !self.names.is_array(*id);
        let Some(id) = self.names.symbol_of(name).filter(is_number) else {
            let spelling = self.spelling(name);
            let message = format!("`{spelling}` cannot count a loop, because it is not a number");
            return self.errors.reject(Diagnostic::error(name.span, message));
        };
        self.check_not_constant(id, name);
        let ty = self.types[id];
        let start = self.value_as(&counted.start, ty);
        let limit = self.value_as(&counted.limit, ty);
        let step = match &counted.step {
            Some(step) => self.value_as(step, ty),
            None => self.convert(Typed::new(Expr::constant(1, counted.next), Ty::Integer), ty),
        };
        self.scope.counters.push(id);
        let (label, body) = self.loop_body(Exit::For, &counted.body, span);
        self.scope.counters.pop();
        let count = Count {
            label,
            counter: self.var(id),
            start,
            limit,
            step,
            reevaluates: false,
            body,
            step_checkpoint: Some(self.positions.next(counted.next).step(counted.next)),
        };
        Expr::new(count, span)
    }

    fn loop_body(&mut self, exit: Exit, body: &Block, span: Span) -> (LabelId, Expr) {
        let label = self.scope.function.add_label("");
        self.scope.loops.push((exit, label));
        let body = self.block(body, span);
        self.scope.loops.pop();
        (label, body)
    }
}
