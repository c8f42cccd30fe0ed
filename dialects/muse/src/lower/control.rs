//! Blocks, branches, loops and handlers.

use rethrow_core::diagnostic::{Diagnostic, nearest};
use rethrow_core::source::Span;
use rethrow_core::tree::{
    Arm, Block, Branch, Each, Expr, ExprKind, If, LabelId, Loop, Match, Pattern, Try, Var,
};

use super::members::Position;
use super::scope::{Binding, Exit};
use super::{Lowerer, Use};
use crate::ast::{self, Catch, ExprKind as Syntax, LoopKind, Name};
use crate::library::faults;

impl<'s> Lowerer<'s> {
    pub(super) fn block(
        &mut self,
        label: Option<Name>,
        block: &'s ast::Block<'s>,
        usage: Use,
        span: Span,
    ) -> Expr {
        let label = label.map(|name| self.open_exit(name.text, false));
        let mut steps = Vec::with_capacity(block.items.len() + 1);
        self.scoped(|this| {
            for item in &block.items {
                this.item(item, Use::Effect, &mut steps);
            }
            if let Some(last) = &block.value {
                this.item(last, usage, &mut steps);
            }
        });
        if label.is_some() {
            self.frame.exits.pop();
        }
        block_of(
            steps,
            usage == Use::Value && block.value.is_some(),
            label,
            span,
        )
    }

    /// Pushes the steps of an expression that is directly in a block or a module's body.
    pub(super) fn item(&mut self, item: &'s ast::Expr<'s>, usage: Use, steps: &mut Vec<Expr>) {
        if item.kind.is_declaration() {
            self.declaration(item, usage, Position::Item, steps);
        } else {
            steps.push(self.expr(item, usage));
        }
    }

    /// An `if` with all its `else if` arms.
    pub(super) fn branches(&mut self, first: &'s ast::Expr<'s>, usage: Use) -> Expr {
        let mut branches = Vec::new();
        let mut rest = Some(first);
        while let Some(Syntax::If(condition, body, otherwise)) = rest.map(|it| &*it.kind) {
            branches.push(Branch {
                condition: self.condition(condition),
                body: self.expr(body, usage),
            });
            rest = otherwise.as_ref();
        }
        let otherwise = rest.map(|last| self.expr(last, usage));
        Expr::new(
            ExprKind::If(
                If {
                    branches,
                    otherwise,
                }
                .into(),
            ),
            first.span,
        )
    }

    pub(super) fn matching(
        &mut self,
        subject: &'s ast::Expr<'s>,
        arms: &'s [ast::Arm<'s>],
        usage: Use,
        span: Span,
    ) -> Expr {
        let subject = self.value(subject);
        let arms = self.arms(arms, usage);
        first_match(
            subject,
            arms,
            Expr::native(&faults::MISMATCH, Vec::new(), span),
            span,
        )
    }

    pub(super) fn try_catch(
        &mut self,
        body: &'s ast::Expr<'s>,
        catch: &'s Catch<'s>,
        usage: Use,
        span: Span,
    ) -> Expr {
        let body = self.expr(body, usage);
        let arms = match catch {
            Catch::Arms(arms) => self.arms(arms, usage),
            Catch::It(handler) => vec![self.scoped(|this| this.arrow_catch(handler, usage))],
        };
        let attempt = Try {
            body,
            arms,
            finally: None,
            arms_yield: true,
        };
        Expr::new(ExprKind::Try(attempt.into()), span)
    }

    pub(super) fn looping(&mut self, looping: &'s ast::Loop<'s>, usage: Use, span: Span) -> Expr {
        let name = looping.label.map_or("", |label| label.text);
        let keeps_value = usage == Use::Value && looping.body.value.is_some();
        let body_usage = if keeps_value { Use::Value } else { Use::Effect };
        let body = |this: &mut Self| this.block(None, &looping.body, body_usage, span);
        let kind = if let LoopKind::For(case, source) = &looping.kind {
            let source = self.value(source);
            let label = self.open_exit(name, true);
            let (item, body) = self.pass(label, case, body);
            ExprKind::Each(
                Each {
                    label,
                    item,
                    counter: None,
                    source,
                    body,
                    keeps_value,
                }
                .into(),
            )
        } else {
            let label = self.open_exit(name, true);
            let (condition, body) = self.scoped(|this| match &looping.kind {
                LoopKind::While(test) | LoopKind::DoWhile(test) => {
                    (Some(this.condition(test)), body(this))
                }
                _ => (None, body(this)),
            });
            let tests_after = matches!(looping.kind, LoopKind::DoWhile(_));
            ExprKind::Loop(
                Loop {
                    label,
                    condition,
                    tests_after,
                    body,
                    keeps_value,
                }
                .into(),
            )
        };
        self.frame.exits.pop();
        Expr::new(kind, span)
    }

    pub(super) fn break_out(
        &mut self,
        name: Option<Name>,
        value: Option<&'s ast::Expr<'s>>,
        span: Span,
    ) -> Expr {
        let value = self.optional(value).map(Into::into);
        match self.find_exit("break", name, span) {
            Some(exit) => Expr::new(ExprKind::Break(exit.label, value), span),
            None => Expr::nil(span),
        }
    }

    pub(super) fn continue_loop(&mut self, name: Option<Name>, span: Span) -> Expr {
        let Some(exit) = self.find_exit("continue", name, span) else {
            return Expr::nil(span);
        };
        if !exit.is_loop {
            let error = Diagnostic::error(
                span,
                "`continue` needs a loop, but this label is on a block",
            );
            self.reject(error.with_help("leave a block with `break`"));
        }
        Expr::new(ExprKind::Continue(exit.label), span)
    }

    fn arms(&mut self, arms: &'s [ast::Arm<'s>], usage: Use) -> Vec<Arm> {
        let lower = |arm: &'s ast::Arm<'s>| self.arm(&arm.case, |this| this.expr(&arm.body, usage));
        arms.iter().map(lower).collect()
    }

    fn arrow_catch(&mut self, handler: &'s ast::Expr<'s>, usage: Use) -> Arm {
        let span = Span::new(handler.span.start, handler.span.start);
        let local = self.frame.local("it", span);
        self.bind(
            "it",
            Binding::Local {
                local,
                is_mutable: false,
            },
        );
        let pattern = Pattern::Bind(Var::Local(local));
        Arm {
            pattern,
            guard: None,
            body: self.expr(handler, usage),
            span,
        }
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
        let item = Var::Local(self.frame.local("", span));
        if arm.matches_all() {
            return (item, arm.body);
        }
        let skip = Expr::new(ExprKind::Continue(label), span);
        (
            item,
            first_match(Expr::variable(item, span), vec![arm], skip, span),
        )
    }

    fn open_exit(&mut self, name: &str, is_loop: bool) -> LabelId {
        let label = self.frame.function.add_label(name);
        self.frame.exits.push(Exit { label, is_loop });
        label
    }

    fn find_exit(&mut self, keyword: &str, name: Option<Name>, span: Span) -> Option<Exit> {
        let name_of = |exit: &Exit| self.frame.function.labels[exit.label.0 as usize].as_str();
        let is_meant = |exit: &&Exit| name.map_or(exit.is_loop, |name| name_of(exit) == name.text);
        if let Some(exit) = self.frame.exits.iter().rfind(is_meant) {
            return Some(*exit);
        }
        let mut error = match name {
            None => Diagnostic::error(span, format!("`{keyword}` is not inside a loop")),
            Some(name) => {
                let message = format!("no loop or block around this is labelled `@{}`", name.text);
                let mut error = Diagnostic::error(name.span, message);
                let similar = nearest(name.text, self.frame.exits.iter().map(name_of));
                error
                    .help
                    .extend(similar.map(|label| format!("did you mean `@{label}`?")));
                error
            }
        };
        if !self.frame.is_module_body() {
            error = error.with_help(format!(
                "`{keyword}` cannot leave a function; `return` does"
            ));
        }
        self.reject(error);
        None
    }
}

/// `if condition { body }`
pub(super) fn when(condition: Expr, body: Expr, span: Span) -> Expr {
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

pub(super) fn first_match(subject: Expr, arms: Vec<Arm>, failure: Expr, span: Span) -> Expr {
    let otherwise = (!arms.iter().any(Arm::matches_all)).then_some(failure);
    Expr::new(
        ExprKind::Match(
            Match {
                subject,
                arms,
                otherwise,
                forgiving: true,
            }
            .into(),
        ),
        span,
    )
}

/// Braces around a single value make no block.
pub(super) fn block_of(
    mut items: Vec<Expr>,
    yields: bool,
    label: Option<LabelId>,
    span: Span,
) -> Expr {
    if yields && label.is_none() && items.len() == 1 {
        return items.swap_remove(0);
    }
    Expr::new(
        ExprKind::Block(
            Block {
                items,
                yields,
                label,
            }
            .into(),
        ),
        span,
    )
}
