//! WHILE, FOR and FOR EACH, and the ways out of them.

use rethrow_core::source::Span;
use rethrow_core::tree::{
    self, BinaryOp, Count, Each, Expr, ExprKind, LabelId, Type, UnaryOp, Var,
};
use rethrow_core::value::Value;

use super::Lowerer;
use crate::ast::{Counter, Expression, Loop, Name, Statement};
use crate::exceptions::Rejection;
use crate::library::intrinsics;
use crate::semantics::Number;

impl Lowerer<'_> {
    pub(super) fn while_loop(
        &mut self,
        condition: &Expression,
        body: &[Statement],
        span: Span,
    ) -> Expr {
        let condition = Some(self.expression(condition));
        let (label, body) = self.loop_body(Loop::While, None, body, span);
        let node = tree::Loop {
            label,
            condition,
            tests_after: false,
            body,
            keeps_value: false,
        };
        Expr::new(ExprKind::Loop(node.into()), span)
    }

    /// Whatever must be evaluated before the loop is added to `items`.
    pub(super) fn counting_loop(
        &mut self,
        header: &Counter,
        body: &[Statement],
        span: Span,
        items: &mut Vec<Expr>,
    ) -> Expr {
        let mut start = self.bound(&header.first);
        let limit = self.bound(&header.last);
        let mut step = match &header.step {
            Some(step) => self.bound(step),
            None => Expr::constant(Value::Int(1), header.last.span),
        };
        // The step takes the type of the start. Adding an Integer keeps any type as it is.
        let step_type = self.numeric_type(&step);
        if step_type != Some(Type::Integer) {
            step = match self.numeric_type(&start) {
                Some(ty) if step_type == Some(ty) => step,
                Some(ty) => Expr::convert(ty, step),
                None => {
                    start = self.reusable(start, items);
                    Expr::native(&intrinsics::FOR_STEP, vec![start.clone(), step], span)
                }
            };
        }
        let counter = self.assigned_variable(header.variable);
        let (label, body) = self.loop_body(Loop::For, None, body, span);
        let node = Count {
            label,
            counter,
            start,
            limit,
            step,
            reevaluates: false,
            body,
            step_checkpoint: None,
        };
        Expr::new(ExprKind::Count(node.into()), span)
    }

    pub(super) fn each_loop(
        &mut self,
        item: Name,
        source: &Expression,
        body: &[Statement],
        span: Span,
    ) -> Expr {
        let source = self.expression(source);
        let (label, body) = self.loop_body(Loop::For, Some(item), body, span);
        let item = self.variable(item);
        let node = Each {
            label,
            item,
            counter: None,
            source,
            body,
            keeps_value: false,
        };
        Expr::new(ExprKind::Each(node.into()), span)
    }

    fn loop_body(
        &mut self,
        kind: Loop,
        item: Option<Name>,
        body: &[Statement],
        span: Span,
    ) -> (LabelId, Expr) {
        let label = self.scope.function.add_label("");
        self.scope.loops.push((kind, label));
        let (body, _) = self.block(item, body, span);
        self.scope.loops.pop();
        (label, body)
    }

    /// A part of a FOR's header, as a number without a box.
    fn bound(&mut self, written: &Expression) -> Expr {
        let value = self.expression(written);
        let is_number = match &value.kind {
            ExprKind::Binary(BinaryOp::Add, left, right) => self
                .numeric_type(left)
                .or(self.numeric_type(right))
                .is_some(),
            ExprKind::Binary(..) | ExprKind::Unary(UnaryOp::Negate | UnaryOp::Plus, _) => true,
            _ => self.numeric_type(&value).is_some(),
        };
        if is_number {
            value
        } else {
            Expr::native(&intrinsics::FOR_BOUND, vec![value], written.span)
        }
    }

    /// The type of a number that is a constant or a typed variable.
    fn numeric_type(&self, value: &Expr) -> Option<Type> {
        let ty = match &value.kind {
            ExprKind::Constant(constant) => Number::of(constant)?.ty(),
            ExprKind::Variable(variable @ Var::Local(local))
                if !self.may_be_uninitialized(*variable) =>
            {
                self.scope.function.local(*local).typing.ty()?
            }
            _ => return None,
        };
        matches!(ty, Type::Integer | Type::Long | Type::Single | Type::Float).then_some(ty)
    }

    pub(super) fn check_next(&mut self, variable: Name, next: Option<Name>) {
        if let Some(next) = next.filter(|next| !next.text.eq_ignore_ascii_case(variable.text)) {
            let message = format!(
                "expected `NEXT {}`, found `NEXT {}`",
                variable.text, next.text
            );
            let error = Rejection::WrongNext.at(next.span, message);
            self.errors
                .push(error.with_related(variable.span, "the innermost FOR"));
        }
    }

    pub(super) fn exit_loop(&mut self, kind: Loop, span: Span) -> Expr {
        match (self.innermost_loop(kind), kind) {
            (Some(label), _) => Expr::new(ExprKind::Break(label, None), span),
            (None, Loop::For) => {
                self.reject(Rejection::ExitFor.at(span, "this EXIT FOR is not inside a FOR"))
            }
            (None, Loop::While) => {
                self.reject(Rejection::ExitWhile.at(span, "this EXIT WHILE is not inside a WHILE"))
            }
        }
    }

    pub(super) fn continue_loop(&mut self, kind: Loop, span: Span) -> Expr {
        match (self.innermost_loop(kind), kind) {
            (Some(label), _) => Expr::new(ExprKind::Continue(label), span),
            (None, Loop::For) => self
                .reject(Rejection::ContinueFor.at(span, "this CONTINUE FOR is not inside a FOR")),
            (None, Loop::While) => self.reject(
                Rejection::ContinueWhile.at(span, "this CONTINUE WHILE is not inside a WHILE"),
            ),
        }
    }

    fn innermost_loop(&self, wanted: Loop) -> Option<LabelId> {
        let (_, label) = self.scope.loops.iter().rfind(|(kind, _)| *kind == wanted)?;
        Some(*label)
    }
}
