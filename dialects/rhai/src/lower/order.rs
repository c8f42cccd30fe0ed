//! Rhai evaluates some operands early. The tree runs left to right, so they are moved into
//! temporaries, but only where a script could tell the difference.

use rethrow_core::tree::{BinaryOp, Callee, Expr, ExprKind, LocalId, Reach, Var};

use super::Lowerer;
use crate::library;

/// How many nodes are looked at to prove that order does not matter. It keeps lowering linear.
const PATIENCE: usize = 100;

/// The most that evaluating something can do.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Effect {
    Nothing,
    Reads,
    /// Sums and products of variables, as in `grid[y][x + 1]`.
    Computes,
    Fails,
    Acts,
}

impl Effect {
    pub(super) fn of(expr: &Expr) -> Self {
        let parts = parts(expr).map(|parts| parts.into_iter().map(Self::of_node));
        parts.and_then(Iterator::max).unwrap_or(Self::Acts)
    }

    fn of_node(expr: &Expr) -> Self {
        match &expr.kind {
            ExprKind::Constant(_) | ExprKind::Function(_) | ExprKind::Closure(..) => Self::Nothing,
            ExprKind::List(_) | ExprKind::Map(_) | ExprKind::Interpolate(_) => Self::Nothing,
            ExprKind::Variable(Var::Local(_)) => Self::Reads,
            ExprKind::Binary(BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Multiply, ..) => {
                Self::Computes
            }
            ExprKind::Variable(Var::Global(_))
            | ExprKind::Unary(..)
            | ExprKind::Binary(..)
            | ExprKind::Compare(..)
            | ExprKind::Logic(..)
            | ExprKind::Coalesce(..)
            | ExprKind::Index(_)
            | ExprKind::Field(_) => Self::Fails,
            ExprKind::MethodCall(call)
                if call.method.native.is_some_and(library::is_pure)
                    && call.method.function.is_none()
                    && !call.by_reference =>
            {
                Self::Fails
            }
            ExprKind::Call(call) => match call.callee {
                Callee::Native(native) if library::is_pure(native) => Self::Fails,
                _ => Self::Acts,
            },
            _ => Self::Acts,
        }
    }
}

impl Lowerer<'_, '_> {
    /// Has `prelude` evaluate the operand, and leaves in its place the temporary that holds it.
    pub(super) fn evaluate_early(&mut self, operand: &mut Expr, prelude: &mut Vec<Expr>) {
        if matches!(operand.kind, ExprKind::Constant(_) | ExprKind::Function(_)) {
            return;
        }
        *operand = self.scope.function.hold(std::mem::take(operand), prelude);
    }

    /// Whether evaluating an expression might give a variable another value.
    pub(super) fn may_change(&self, expr: &Expr, variable: LocalId) -> bool {
        if Effect::of(expr) < Effect::Acts {
            return false;
        }
        if self.is_reachable_elsewhere(variable) {
            return true;
        }
        any_part(expr, |part| match &part.kind {
            ExprKind::Assign(assign) => root_variable(&assign.target) == Some(variable),
            ExprKind::MethodCall(call) => {
                call.by_reference && root_variable(&call.receiver) == Some(variable)
            }
            _ => false,
        })
    }

    /// Whether a call could get at the variable without being given it.
    pub(super) fn is_reachable_elsewhere(&self, variable: LocalId) -> bool {
        self.scope.is_captured(variable)
            || self.survey.evaluates
            || !self.survey.called_in_scope.is_empty()
            || self.scope.function.local(variable).reach != Reach::Private
    }
}

/// Whether an expression might read a variable that passes a test.
pub(super) fn may_read(expr: &Expr, test: impl Fn(LocalId) -> bool) -> bool {
    any_part(expr, |part| part.as_local().is_some_and(&test))
}

/// Whether there is too much of an expression to prove anything about it.
pub(super) fn is_too_large(expr: &Expr) -> bool {
    parts(expr).is_none()
}

fn any_part(expr: &Expr, test: impl Fn(&Expr) -> bool) -> bool {
    parts(expr).is_none_or(|parts| parts.into_iter().any(test))
}

/// The expression and all inside it, unless that is too much to look at.
fn parts(expr: &Expr) -> Option<Vec<&Expr>> {
    let mut parts = vec![expr];
    for next in 0..PATIENCE {
        let Some(&part) = parts.get(next) else {
            return Some(parts);
        };
        part.for_each_child(&mut |child| parts.push(child));
    }
    None
}

/// The variable that a place is, or is a part of.
fn root_variable(mut place: &Expr) -> Option<LocalId> {
    loop {
        place = match &place.kind {
            ExprKind::Index(access) => &access.object,
            ExprKind::Field(access) => &access.object,
            _ => return place.as_local(),
        };
    }
}
