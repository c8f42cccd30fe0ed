//! Operators, conversions and conditions.

use std::ptr;

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::Span;
use rethrow_core::stack;
use rethrow_core::tree::{self, BinaryOp, Callee, Comparison, Expr, ExprKind, LogicOp, UnaryOp};
use rethrow_core::value::Value;

use super::Lowerer;
use super::types::Ty;
use crate::ast::{self, Binary, Logic, Unary};
use crate::library::strings;

pub(super) struct Typed {
    pub expr: Expr,
    pub ty: Ty,
}

impl Typed {
    pub fn new(expr: Expr, ty: Ty) -> Self {
        Self { expr, ty }
    }
}

/// Whether `AND` and `OR` evaluate their right side when the left has decided.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Evaluation {
    Full,
    ShortCircuit,
}

impl Lowerer<'_> {
    pub(super) fn value(&mut self, expression: &ast::Expr) -> Typed {
        self.evaluate(expression, Evaluation::Full)
    }

    pub(super) fn value_as(&mut self, expression: &ast::Expr, ty: Ty) -> Expr {
        let value = self.value(expression);
        self.convert(value, ty)
    }

    pub(super) fn condition(&mut self, expression: &ast::Expr) -> Expr {
        let Typed { expr, ty } = self.evaluate(expression, Evaluation::ShortCircuit);
        match ty {
            Ty::Boolean | Ty::Any => expr,
            Ty::Integer => is_not_zero(expr),
            Ty::Double | Ty::String => {
                let message = format!("a condition is a BOOLEAN or an INTEGER, but this is {ty}");
                let error =
                    Diagnostic::error(expr.span, message).with_help("compare it with something");
                self.errors.reject(error)
            }
        }
    }

    pub(super) fn convert(&mut self, value: Typed, to: Ty) -> Expr {
        let Typed { expr, ty } = value;
        let Some(shared) = to.shared().filter(|_| ty != to) else {
            return expr;
        };
        if let (ExprKind::Constant(Value::Int(number)), Ty::Double) = (&expr.kind, to) {
            return Expr::constant(*number as f64, expr.span);
        }
        if ty == Ty::Any || (to.is_number() && ty != Ty::String) {
            return Expr::convert(shared, expr);
        }
        let help = match to {
            Ty::String => "`STR$` turns a number into a string",
            Ty::Boolean => "a comparison gives a BOOLEAN",
            _ => "`VAL` reads a number from a string",
        };
        let error =
            Diagnostic::error(expr.span, format!("expected {to}, found {ty}")).with_help(help);
        self.errors.reject(error)
    }

    pub(super) fn reject_value(&mut self, error: Diagnostic) -> Typed {
        Typed::new(self.errors.reject(error), Ty::Any)
    }

    fn evaluate(&mut self, expression: &ast::Expr, evaluation: Evaluation) -> Typed {
        let span = expression.span;
        let constant = |value: Value, ty| Typed::new(Expr::constant(value, span), ty);
        stack::grow(|| match &expression.kind {
            ast::ExprKind::Integer(number) => constant(Value::Int(*number), Ty::Integer),
            ast::ExprKind::Double(number) => constant(Value::Float(*number), Ty::Double),
            ast::ExprKind::String(text) => constant(Value::from(&**text), Ty::String),
            ast::ExprKind::Boolean(truth) => constant(Value::Bool(*truth), Ty::Boolean),
            ast::ExprKind::Invalid => constant(Value::Nil, Ty::Any),
            ast::ExprKind::Place(place) => self.place(place),
            ast::ExprKind::Channel(_) => self.reject_value(Diagnostic::error(
                span,
                "only `EOF`, `LOF` and `LOC` take a channel with `#`",
            )),
            ast::ExprKind::Unary(operator, operand) => self.unary(*operator, operand, span),
            ast::ExprKind::Binary(Binary::Logic(operator), left, right) => {
                self.logic(*operator, [left, right], evaluation, span)
            }
            ast::ExprKind::Binary(Binary::Arithmetic(operator), left, right) => {
                let (left, right) = (self.value(left), self.value(right));
                self.arithmetic(*operator, left, right, span)
            }
            ast::ExprKind::Binary(Binary::Compare(operator), left, right) => {
                let (left, right) = (self.value(left), self.value(right));
                self.comparison(*operator, left, right, span)
            }
        })
    }

    fn unary(&mut self, operator: Unary, operand: &ast::Expr, span: Span) -> Typed {
        let Typed { expr, ty: found } = self.value(operand);
        let Some(ty) = found.unary(operator) else {
            return self.reject_value(match operator {
                Unary::Not => Diagnostic::error(
                    span,
                    format!("`NOT` takes a BOOLEAN or an INTEGER, not {found}"),
                )
                .with_help("`NOT` binds more tightly than a comparison, so write `NOT (a = b)`"),
                _ => Diagnostic::error(span, format!("a sign goes before a number, not {found}")),
            });
        };
        let expr = match (operator, &expr.kind) {
            (Unary::Plus, _) => expr,
            (Unary::Not, _) if ty == Ty::Boolean => Expr::unary(UnaryOp::Not, expr, span),
            (Unary::Not, _) => Expr::unary(UnaryOp::Invert, expr, span),
            (_, ExprKind::Constant(Value::Int(number))) => Expr::constant(-number, span),
            (_, ExprKind::Constant(Value::Float(number))) => Expr::constant(0.0 - number, span),
            // Unlike a true negation, this never gives a negative zero.
            _ if ty == Ty::Double => {
                Expr::binary(BinaryOp::Subtract, Expr::constant(0.0, span), expr, span)
            }
            _ => Expr::unary(UnaryOp::Negate, expr, span),
        };
        Typed::new(expr, ty)
    }

    fn arithmetic(&mut self, operator: BinaryOp, left: Typed, right: Typed, span: Span) -> Typed {
        let Some(ty) = left.ty.arithmetic(operator, right.ty) else {
            let culprit = if left.ty.is_number() { right } else { left };
            let message = format!("arithmetic needs numbers, but this is {}", culprit.ty);
            return self.reject_value(Diagnostic::error(culprit.expr.span, message));
        };

        let (left, right) = match ty {
            Ty::Integer => (self.convert(left, ty), self.convert(right, ty)),
            Ty::String if left.ty == ty => (left.expr, joined_as_text(right.expr)),
            _ => self.balanced(left, right),
        };
        Typed::new(Expr::binary(operator, left, right, span), ty)
    }

    fn comparison(&mut self, operator: Comparison, left: Typed, right: Typed, span: Span) -> Typed {
        if !left.ty.compares(operator, right.ty) {
            let message = if left.ty == right.ty {
                "BOOLEANs have no order: only `=` and `<>` compare them".to_owned()
            } else {
                format!("cannot compare {} with {}", left.ty, right.ty)
            };
            return Typed::new(
                self.errors.reject(Diagnostic::error(span, message)),
                Ty::Boolean,
            );
        }
        let (left, right) = self.balanced(left, right);
        Typed::new(Expr::compare(operator, left, right, span), Ty::Boolean)
    }

    /// Turns an INTEGER literal beside a DOUBLE into a DOUBLE. The machine mixes the rest itself.
    fn balanced(&mut self, left: Typed, right: Typed) -> (Expr, Expr) {
        let has_double = left.ty == Ty::Double || right.ty == Ty::Double;
        let mut balance = |side: Typed| match side.expr.kind {
            ExprKind::Constant(Value::Int(_)) if has_double => self.convert(side, Ty::Double),
            _ => side.expr,
        };
        (balance(left), balance(right))
    }

    fn logic(
        &mut self,
        operator: Logic,
        sides: [&ast::Expr; 2],
        evaluation: Evaluation,
        span: Span,
    ) -> Typed {
        let always_short = matches!(operator, Logic::AndAlso | Logic::OrElse);
        let inner = if always_short {
            Evaluation::Full
        } else {
            evaluation
        };
        let [left, right] = sides.map(|side| {
            let Typed { expr, ty } = self.evaluate(side, inner);
            if matches!(ty, Ty::Boolean | Ty::Any) {
                return self.convert(Typed::new(expr, ty), Ty::Boolean);
            }
            let message = format!("`AND` and `OR` take BOOLEANs, but this is {ty}");
            let error = Diagnostic::error(side.span, message);
            self.errors
                .reject(error.with_help("compare it with something, as in `N <> 0`"))
        });
        let (short, full) = match operator {
            Logic::And | Logic::AndAlso => (LogicOp::And, BinaryOp::BitAnd),
            Logic::Or | Logic::OrElse => (LogicOp::Or, BinaryOp::BitOr),
        };
        let kind = if always_short || evaluation == Evaluation::ShortCircuit {
            ExprKind::Logic(short, tree::Logic::Truth, left.into(), right.into())
        } else {
            ExprKind::Binary(full, left.into(), right.into())
        };
        Typed::new(Expr::new(kind, span), Ty::Boolean)
    }
}

/// Joining a number to a string writes it as `STR$` does, and spares making a string of it first.
fn joined_as_text(mut operand: Expr) -> Expr {
    if let ExprKind::Call(call) = &mut operand.kind
        && matches!(call.callee, Callee::Native(native) if ptr::eq(native, &strings::STR))
    {
        return call.arguments.remove(0);
    }
    operand
}

pub(super) fn is_not_zero(integer: Expr) -> Expr {
    let span = integer.span;
    Expr::compare(Comparison::NotEqual, integer, Expr::constant(0, span), span)
}
