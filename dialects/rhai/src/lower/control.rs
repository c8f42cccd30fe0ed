//! Branches, loops and `try`.

use rethrow_core::source::{Offset, Span};
use rethrow_core::tree::{
    Arm, Branch, Each, Expr, ExprKind, LabelId, Loop, Pattern, Try, UnaryOp, Var,
};

use super::Lowerer;
use super::scope::OpenLoop;
use crate::ast::{self, Control, Name};

impl<'s> Lowerer<'_, 's> {
    /// An expression that must be a boolean.
    pub(super) fn condition(&mut self, condition: &ast::Expr<'s>) -> Expr {
        self.check_condition(condition);
        self.operand_at(condition, condition.own_position())
    }

    pub(super) fn conditional(&mut self, choice: &ast::If<'s>, span: Span) -> Expr {
        let mut branches = Vec::with_capacity(choice.branches.len());
        for (condition, body) in &choice.branches {
            let condition = self.head(condition);
            branches.push(Branch {
                condition,
                body: self.block(body),
            });
        }
        let otherwise = choice.otherwise.as_ref().map(|block| self.block(block));
        Expr::conditional(branches, otherwise, span)
    }

    pub(super) fn any_loop(&mut self, repetition: &ast::Loop<'s>, span: Span) -> Expr {
        let label = self.scope.function.add_label("");
        let block = &repetition.body;
        let (condition, body, tests_after) = match &repetition.control {
            Control::For {
                item,
                counter,
                source,
            } => {
                let each = self.for_each(label, *item, *counter, source, block);
                let variables = [Some(each.item), each.counter].into_iter().flatten();
                let prelude = variables
                    .filter_map(|it| self.note_unshared(it, span))
                    .collect();
                let each = Expr::new(each, span);
                return Expr::after(prelude, each.at(source.start_position()));
            }
            Control::Forever => (None, self.loop_body(label, block).0, false),
            Control::While(test) => (Some(self.head(test)), self.loop_body(label, block).0, false),
            Control::DoWhile(test) | Control::DoUntil(test) => {
                let (body, has_continue) = self.loop_body(label, block);
                let mut test = self.head(test);
                // `continue` skips the test, so then the test is the body's own last statement.
                if has_continue != matches!(repetition.control, Control::DoUntil(_)) {
                    test = negated(test);
                }
                if has_continue {
                    (None, ending_if(test, body, label), false)
                } else {
                    (Some(test), body, true)
                }
            }
        };
        let repetition = Loop {
            tests_after,
            ..Loop::new(label, condition, body)
        };
        Expr::new(repetition, span)
    }

    pub(super) fn try_block(&mut self, attempt: &ast::Try<'s>, span: Span) -> Expr {
        let body = self.block(&attempt.body);
        let mark = self.scope.scope_mark();
        let pattern = match attempt.variable {
            Some(name) => Pattern::Bind(Var::Local(self.declare(name, false))),
            None => Pattern::Any,
        };
        self.scope.open_handlers += 1;
        let handler = self.block(&attempt.handler);
        self.scope.open_handlers -= 1;
        self.close_inner_scope(mark, span);
        let fresh = match pattern {
            Pattern::Bind(variable) => self.note_unshared(variable, span),
            _ => None,
        };
        let gap = Span::new(attempt.body.span.end, attempt.handler.span.start);
        let keyword = self.file.slice(gap).rfind("catch").unwrap_or_default();
        let head = Span::new(gap.start + keyword as Offset, gap.end);
        let handler = Expr::after(fresh.into_iter().collect(), handler);
        let head = attempt.variable.map_or(head, |name| name.span);
        Expr::new(Try::new(body, vec![Arm::new(pattern, handler, head)]), span)
    }

    pub(super) fn optional(&mut self, operand: &ast::Expr<'s>) -> Option<Expr> {
        (!matches!(operand.kind, ast::ExprKind::Omitted)).then(|| self.expression(operand))
    }

    /// A condition that a block follows.
    fn head(&mut self, condition: &ast::Expr<'s>) -> Expr {
        self.check_head(condition);
        self.condition(condition)
    }

    /// An operand that is blamed at `position` if its value is of no use.
    fn operand_at(&mut self, operand: &ast::Expr<'s>, position: Offset) -> Expr {
        let lowered = self.expression(operand);
        if lowered.focus != position {
            self.catalog
                .operand_positions
                .insert(lowered.span, position);
        }
        lowered
    }

    fn for_each(
        &mut self,
        label: LabelId,
        item: Name<'s>,
        counter: Option<Name<'s>>,
        source: &ast::Expr<'s>,
        block: &ast::Block<'s>,
    ) -> Each {
        self.check_head(source);
        self.check_iterable(source);
        if let Some(counter) = counter.filter(|counter| counter.text == item.text) {
            let message = format!("the variable `{}` is repeated", item.text);
            self.errors.add(counter.span, message);
        }
        let source = self.operand_at(source, source.start_position());
        let mark = self.scope.scope_mark();
        let item = Var::Local(self.declare(item, false));
        let counter = counter.map(|counter| Var::Local(self.declare(counter, false)));
        let (body, _) = self.loop_body(label, block);
        self.close_inner_scope(mark, block.span);
        Each {
            counter,
            ..Each::new(label, item, source, body)
        }
    }

    fn note_unshared(&self, variable: Var, span: Span) -> Option<Expr> {
        let Var::Local(local) = variable else {
            return None;
        };
        self.note_sharing(local, false, span)
    }

    fn close_inner_scope(&mut self, mark: usize, span: Span) {
        self.scope.open_blocks += 1;
        self.close_scope(mark, span);
        self.scope.open_blocks -= 1;
    }

    /// The body, and whether it has a `continue`.
    fn loop_body(&mut self, label: LabelId, block: &ast::Block<'s>) -> (Expr, bool) {
        self.scope.loops.push(OpenLoop {
            label,
            has_continue: false,
        });
        let body = self.block(block);
        let closed = self.scope.loops.pop();
        (body, closed.is_some_and(|it| it.has_continue))
    }
}

fn negated(condition: Expr) -> Expr {
    let (span, focus) = (condition.span, condition.focus);
    Expr::unary(UnaryOp::Not, condition, span).at(focus)
}

fn ending_if(test: Expr, body: Expr, label: LabelId) -> Expr {
    let span = body.span;
    let leave = Expr::new(ExprKind::Break(label, None), test.span);
    let at = leave.span;
    Expr::statements(vec![body, Expr::when(test, leave, at)], span)
}
