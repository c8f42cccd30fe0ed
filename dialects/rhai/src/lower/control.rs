//! Branches, loops, jumps and `try`.

use rethrow_core::source::{Offset, Span};
use rethrow_core::tree::{
    Arm, Branch, Each, Expr, ExprKind, If, LabelId, Loop, Pattern, Try, UnaryOp, Var,
};

use super::Lowerer;
use super::scope::{OpenLoop, after};
use crate::ast::{self, Control, Name};

impl<'s> Lowerer<'_, 's> {
    /// An expression that must be a boolean.
    pub(super) fn condition(&mut self, condition: &ast::Expr<'s>) -> Expr {
        self.check_condition(condition);
        self.operand_at(condition, condition.own_position())
    }

    pub(super) fn if_expression(&mut self, choice: &ast::If<'s>) -> ExprKind {
        let mut branches = Vec::with_capacity(choice.branches.len());
        for (condition, body) in &choice.branches {
            let condition = self.head(condition);
            branches.push(Branch {
                condition,
                body: self.block(body),
            });
        }
        let otherwise = choice.otherwise.as_ref().map(|block| self.block(block));
        ExprKind::If(
            If {
                branches,
                otherwise,
            }
            .into(),
        )
    }

    pub(super) fn repetition(&mut self, repetition: &ast::Loop<'s>, span: Span) -> Expr {
        let label = self.body.function.add_label("");
        let block = &repetition.body;
        let (condition, body, tests_after) = match &repetition.control {
            Control::For {
                item,
                counter,
                source,
            } => {
                let each = self.for_loop(label, *item, *counter, source, block);
                let variables = [Some(each.item), each.counter].into_iter().flatten();
                let prelude = variables
                    .filter_map(|it| self.note_unshared(it, span))
                    .collect();
                let each = Expr::new(ExprKind::Each(each.into()), span);
                return after(prelude, each.at(source.start_position()));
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
            label,
            condition,
            tests_after,
            body,
            keeps_value: false,
        };
        Expr::new(ExprKind::Loop(repetition.into()), span)
    }

    pub(super) fn break_expression(&mut self, value: &ast::Expr<'s>, span: Span) -> ExprKind {
        let value = self.optional(value).map(Into::into);
        match self.innermost_loop(span) {
            Some(open) => ExprKind::Break(open.label, value),
            None => ExprKind::default(),
        }
    }

    pub(super) fn continue_expression(&mut self, span: Span) -> ExprKind {
        let Some(open) = self.innermost_loop(span) else {
            return ExprKind::default();
        };
        open.has_continue = true;
        ExprKind::Continue(open.label)
    }

    pub(super) fn throw(&mut self, value: &ast::Expr<'s>) -> ExprKind {
        match self.optional(value) {
            Some(value) => ExprKind::Throw(value.into()),
            None if self.body.open_handlers > 0 => ExprKind::Rethrow,
            None => ExprKind::Throw(Expr::nil(value.span).into()),
        }
    }

    pub(super) fn try_statement(&mut self, attempt: &ast::Try<'s>, span: Span) -> Expr {
        let body = self.block(&attempt.body);
        let mark = self.body.scope_mark();
        let pattern = match attempt.variable {
            Some(name) => Pattern::Bind(Var::Local(self.declare(name, false))),
            None => Pattern::Any,
        };
        self.body.open_handlers += 1;
        let handler = self.block(&attempt.handler);
        self.body.open_handlers -= 1;
        self.close_inner_scope(mark, span);
        let fresh = match pattern {
            Pattern::Bind(variable) => self.note_unshared(variable, span),
            _ => None,
        };
        let gap = Span::new(attempt.body.span.end, attempt.handler.span.start);
        let keyword = self.file.slice(gap).rfind("catch").unwrap_or_default();
        let head = Span::new(gap.start + keyword as Offset, gap.end);
        let arm = Arm {
            pattern,
            guard: None,
            body: after(fresh.into_iter().collect(), handler),
            span: attempt.variable.map_or(head, |name| name.span),
        };
        let attempt = Try {
            body,
            arms: vec![arm],
            finally: None,
            arms_yield: false,
        };
        Expr::new(ExprKind::Try(attempt.into()), span)
    }

    pub(super) fn optional(&mut self, operand: &ast::Expr<'s>) -> Option<Expr> {
        (!matches!(operand.kind, ast::ExprKind::Omitted)).then(|| self.expr(operand))
    }

    /// A condition that a block follows.
    fn head(&mut self, condition: &ast::Expr<'s>) -> Expr {
        self.check_head(condition);
        self.condition(condition)
    }

    /// An operand that is blamed at `position` if its value is of no use.
    fn operand_at(&mut self, operand: &ast::Expr<'s>, position: Offset) -> Expr {
        let lowered = self.expr(operand);
        if lowered.focus != position {
            self.catalog
                .operand_positions
                .insert(lowered.span, position);
        }
        lowered
    }

    fn for_loop(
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
            self.reject(
                counter.span,
                format!("the variable `{}` is repeated", item.text),
            );
        }
        let source = self.operand_at(source, source.start_position());
        let mark = self.body.scope_mark();
        let item = Var::Local(self.declare(item, false));
        let counter = counter.map(|counter| Var::Local(self.declare(counter, false)));
        let (body, _) = self.loop_body(label, block);
        self.close_inner_scope(mark, block.span);
        Each {
            label,
            item,
            counter,
            source,
            body,
            keeps_value: false,
        }
    }

    fn note_unshared(&self, variable: Var, span: Span) -> Option<Expr> {
        let Var::Local(local) = variable else {
            return None;
        };
        self.note_sharing(local, false, span)
    }

    fn close_inner_scope(&mut self, mark: usize, span: Span) {
        self.body.open_blocks += 1;
        self.close_scope(mark, span);
        self.body.open_blocks -= 1;
    }

    /// The body, and whether it has a `continue`.
    fn loop_body(&mut self, label: LabelId, block: &ast::Block<'s>) -> (Expr, bool) {
        self.body.loops.push(OpenLoop {
            label,
            has_continue: false,
        });
        let body = self.block(block);
        (
            body,
            self.body.loops.pop().is_some_and(|open| open.has_continue),
        )
    }

    fn innermost_loop(&mut self, span: Span) -> Option<&mut OpenLoop> {
        if self.body.loops.is_empty() {
            self.reject(span, "Break statement should only be used inside a loop");
        }
        self.body.loops.last_mut()
    }
}

/// Runs `body` only if `condition` holds.
fn only_if(condition: Expr, body: Expr) -> Expr {
    let span = body.span;
    let branches = vec![Branch { condition, body }];
    Expr::new(
        ExprKind::If(
            If {
                branches,
                otherwise: None,
            }
            .into(),
        ),
        span,
    )
}

fn negated(condition: Expr) -> Expr {
    let (span, focus) = (condition.span, condition.focus);
    Expr::unary(UnaryOp::Not, condition, span).at(focus)
}

fn ending_if(test: Expr, body: Expr, label: LabelId) -> Expr {
    let span = body.span;
    let leave = Expr::new(ExprKind::Break(label, None), test.span);
    Expr::statements(vec![body, only_if(test, leave)], span)
}
