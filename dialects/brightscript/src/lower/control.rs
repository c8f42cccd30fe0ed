//! Branches, loops and TRY.

use foldhash::HashSet;
use rethrow_core::source::Span;
use rethrow_core::tree::{
    self, Arm, BinaryOp, Branch, Count, Each, Expr, ExprKind, LabelId, Pattern, Try, Type, UnaryOp,
    Var,
};
use rethrow_core::value::Value;

use super::Lowerer;
use crate::ast::{self, Counter, Loop, Name, Stmt, StmtKind};
use crate::exceptions::Rejection;
use crate::library::intrinsics;
use crate::semantics::Number;

impl Lowerer<'_> {
    pub(super) fn while_loop(&mut self, condition: &ast::Expr, body: &[Stmt], span: Span) -> Expr {
        let condition = Some(self.expression(condition));
        let (label, body) = self.loop_body(Loop::While, None, body, span);
        Expr::new(tree::Loop::new(label, condition, body), span)
    }

    /// Whatever must be evaluated before the loop is added to `items`.
    pub(super) fn for_loop(
        &mut self,
        header: &Counter,
        body: &[Stmt],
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
        Expr::new(node, span)
    }

    pub(super) fn for_each(
        &mut self,
        item: Name,
        source: &ast::Expr,
        body: &[Stmt],
        span: Span,
    ) -> Expr {
        let source = self.expression(source);
        let (label, body) = self.loop_body(Loop::For, Some(item), body, span);
        let item = self.variable(item);
        Expr::new(Each::new(label, item, source, body), span)
    }

    fn loop_body(
        &mut self,
        kind: Loop,
        item: Option<Name>,
        body: &[Stmt],
        span: Span,
    ) -> (LabelId, Expr) {
        let label = self.scope.function.add_label("");
        self.scope.loops.push((kind, label));
        let (body, _) = self.block(item, body, span);
        self.scope.loops.pop();
        (label, body)
    }

    /// A part of a FOR's header, as a number without a box.
    fn bound(&mut self, written: &ast::Expr) -> Expr {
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
            let (wanted, found) = (variable.text, next.text);
            let message = format!("expected `NEXT {wanted}`, found `NEXT {found}`");
            let error = Rejection::WrongNext.at(next.span, message);
            self.errors
                .push(error.with_related(variable.span, "the innermost FOR"));
        }
    }

    pub(super) fn conditional(
        &mut self,
        written: &[ast::Branch],
        otherwise: Option<&[Stmt]>,
        span: Span,
    ) -> Expr {
        let mut branches = Vec::with_capacity(written.len());
        let mut ways = Vec::new();
        for (condition, block) in written {
            let condition = self.expression(condition);
            let (body, initialized) = self.block(None, block, condition.span);
            if reaches_end(block) {
                ways.push(initialized);
            }
            branches.push(Branch { condition, body });
        }
        let otherwise = otherwise.map(|block| {
            let (body, initialized) = self.block(None, block, span);
            if reaches_end(block) {
                ways.push(initialized);
            }
            self.join(ways);
            body
        });
        Expr::conditional(branches, otherwise, span)
    }

    pub(super) fn try_block(
        &mut self,
        body: &[Stmt],
        caught: Name,
        handler: &[Stmt],
        span: Span,
    ) -> Expr {
        let (lowered_body, after_body) = self.block(None, body, caught.span);
        let (lowered_handler, after_handler) = self.block(Some(caught), handler, caught.span);
        let ways = [
            reaches_end(body).then_some(after_body),
            reaches_end(handler).then_some(after_handler),
        ];
        self.join(ways.into_iter().flatten());
        let pattern = Pattern::Bind(self.variable(caught));
        let arm = Arm::new(pattern, lowered_handler, caught.span);
        Expr::new(Try::new(lowered_body, vec![arm]), span)
    }

    /// Learns what every way through a statement initializes.
    fn join(&mut self, ways: impl IntoIterator<Item = HashSet<Var>>) {
        let common = ways.into_iter().reduce(|so_far, way| &so_far & &way);
        for variable in common.unwrap_or_default() {
            self.scope.initialized.insert(variable);
        }
    }
}

fn reaches_end(block: &[Stmt]) -> bool {
    use StmtKind::{Continue, Exit, Return, Throw};
    let last = block.last().map(|statement| &statement.kind);
    !matches!(last, Some(Return(_) | Throw(_) | Exit(_) | Continue(_)))
}
