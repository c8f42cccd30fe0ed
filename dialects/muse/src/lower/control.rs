//! Branches, loops and `try`.

use rethrow_core::source::Span;
use rethrow_core::tree::{Arm, Branch, Each, Expr, ExprKind, LabelId, Loop, Pattern, Try, Var};

use super::scope::Binding;
use super::select::first_match;
use super::{Lowerer, Use};
use crate::ast::{self, Catch, ExprKind as Syntax, LoopKind};

impl<'s> Lowerer<'s> {
    /// An `if` with all its `else if` arms.
    pub(super) fn conditional(&mut self, first: &'s ast::Expr<'s>, usage: Use) -> Expr {
        let mut branches = Vec::new();
        let mut rest = Some(first);
        while let Some(Syntax::If(condition, body, otherwise)) = rest.map(|it| &*it.kind) {
            branches.push(Branch {
                condition: self.condition(condition),
                body: self.expression(body, usage),
            });
            rest = otherwise.as_ref();
        }
        let otherwise = rest.map(|last| self.expression(last, usage));
        Expr::conditional(branches, otherwise, first.span)
    }

    pub(super) fn try_block(
        &mut self,
        body: &'s ast::Expr<'s>,
        catch: &'s Catch<'s>,
        usage: Use,
        span: Span,
    ) -> Expr {
        let body = self.expression(body, usage);
        let arms = match catch {
            Catch::Arms(arms) => self.arms(arms, usage),
            Catch::It(handler) => vec![self.scoped(|this| this.arrow_catch(handler, usage))],
        };
        let attempt = Try {
            arms_yield: true,
            ..Try::new(body, arms)
        };
        Expr::new(attempt, span)
    }

    pub(super) fn any_loop(&mut self, looping: &'s ast::Loop<'s>, usage: Use, span: Span) -> Expr {
        let name = looping.label.map_or("", |label| label.text);
        let keeps_value = usage == Use::Value && looping.body.value.is_some();
        let body_usage = if keeps_value { Use::Value } else { Use::Effect };
        let body = |this: &mut Self| this.block(None, &looping.body, body_usage, span);
        if let LoopKind::For(case, source) = &looping.kind {
            let source = self.value(source);
            let label = self.open_exit(name, true);
            let (item, body) = self.pass(label, case, body);
            self.scope.exits.pop();
            let each = Each {
                keeps_value,
                ..Each::new(label, item, source, body)
            };
            return Expr::new(each, span);
        }
        let label = self.open_exit(name, true);
        let (condition, body) = self.scoped(|this| match &looping.kind {
            LoopKind::While(test) | LoopKind::DoWhile(test) => {
                (Some(this.condition(test)), body(this))
            }
            _ => (None, body(this)),
        });
        self.scope.exits.pop();
        let repeat = Loop {
            tests_after: matches!(looping.kind, LoopKind::DoWhile(_)),
            keeps_value,
            ..Loop::new(label, condition, body)
        };
        Expr::new(repeat, span)
    }

    fn arrow_catch(&mut self, handler: &'s ast::Expr<'s>, usage: Use) -> Arm {
        let span = Span::point(handler.span.start);
        let local = self.scope.local("it", span);
        self.bind("it", Binding::immutable(local));
        let pattern = Pattern::Bind(Var::Local(local));
        Arm::new(pattern, self.expression(handler, usage), span)
    }

    /// The variable and the body of a `for`, which skips the items that do not match.
    fn pass(
        &mut self,
        label: LabelId,
        case: &'s ast::Case<'s>,
        body: impl FnOnce(&mut Self) -> Expr,
    ) -> (Var, Expr) {
        let arm = self.arm(case, body);
        if let (Pattern::Bind(item), None) = (&arm.pattern, &arm.guard) {
            return (*item, arm.body);
        }
        let span = arm.span;
        let item = Var::Local(self.scope.local("", span));
        if arm.matches_all() {
            return (item, arm.body);
        }
        let skip = Expr::new(ExprKind::Continue(label), span);
        let body = first_match(Expr::variable(item, span), vec![arm], skip, span);
        (item, body)
    }
}
