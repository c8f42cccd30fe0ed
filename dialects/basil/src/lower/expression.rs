//! Literals and operators.

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::Span;
use rethrow_core::stack;
use rethrow_core::tree::{Comparison, Expr, ExprKind, Logic, UnaryOp};
use rethrow_core::value::Value;

use super::Lowerer;
use crate::ast::{self, Name, Operator};
use crate::lexer::unescape;
use crate::library::eval;

const AUTHOR: &str = "Erik Olson";

impl Lowerer<'_> {
    pub(super) fn expression(&mut self, expr: &ast::Expr) -> Expr {
        stack::grow(|| self.any_expression(&expr.kind, expr.span))
    }

    pub(super) fn expressions(&mut self, exprs: &[ast::Expr]) -> Vec<Expr> {
        exprs.iter().map(|expr| self.expression(expr)).collect()
    }

    fn any_expression(&mut self, kind: &ast::ExprKind, span: Span) -> Expr {
        use ast::ExprKind::*;
        match kind {
            Null => Expr::nil(span),
            Bool(truth) => Expr::constant(*truth, span),
            Number(number) => Expr::constant(*number, span),
            Text(written) => Expr::constant(unescape(written), span),
            Interpolation(head, holes) => self.interpolation(head, holes, span),
            Author => Expr::constant(AUTHOR, span),
            Variable(name) if name.eq_ignore_ascii_case("PRO") => Expr::constant(1_i64, span),
            Variable(name) if name.eq_ignore_ascii_case("NOT_PRO") => Expr::constant(0_i64, span),
            Variable(text) => self.read(Name::new(text, span)),
            WithTarget => self.with_target(span),
            Group(inner) => Expr {
                span,
                ..self.expression(inner)
            },
            List(items) => Expr::new(ExprKind::List(self.expressions(items)), span),
            Dictionary(entries) => self.dictionary(entries, span),
            Apply(callee, arguments) => self.call(callee, arguments, span),
            Index(container, key) => {
                Expr::index(self.expression(container), self.expression(key), span)
            }
            Member(object, name) => {
                Expr::field(self.expression(object), name.text, span).at(name.span.start)
            }
            Negate(operand) => negate(self.expression(operand), span),
            Not(operand) => Expr::unary(UnaryOp::Not, self.expression(operand), span),
            Binary(left, operator, right) => {
                let (left, right) = (self.expression(left), self.expression(right));
                binary(left, *operator, right, span)
            }
            Class(file) => self.apply(&eval::CLASS, file, span),
            Eval(text) => self.apply(&eval::EVAL, text, span),
            New(name, arguments) => self.unknown_type(*name, arguments, span),
        }
    }

    fn with_target(&mut self, span: Span) -> Expr {
        if let Some(target) = self.scope.withs.last() {
            return Expr::local(*target, span);
        }
        let line = self.file.line(span.start);
        let message = format!("Leading '.' member requires a WITH block (at line {line})");
        self.errors.reject(Diagnostic::error(span, message))
    }

    fn dictionary(&mut self, entries: &[(Name, ast::Expr)], span: Span) -> Expr {
        let entry = |(key, value): &(Name, ast::Expr)| {
            let key = Expr::constant(unescape(key.text), key.span);
            (key, self.expression(value))
        };
        Expr::new(ExprKind::Map(entries.iter().map(entry).collect()), span)
    }

    fn interpolation(&mut self, head: &str, holes: &[(ast::Expr, &str)], span: Span) -> Expr {
        let text =
            |written: &str| (!written.is_empty()).then(|| Expr::constant(unescape(written), span));
        let values = self.printed_in_turn(holes.iter().map(|(hole, _)| hole));
        let mut parts = Vec::from_iter(text(head));
        for (value, (_, after)) in values.into_iter().zip(holes) {
            parts.push(value);
            parts.extend(text(after));
        }
        Expr::new(ExprKind::Interpolate(parts), span)
    }

    /// Operands that are joined left to right. One that may be a list or a dictionary is turned
    /// into text at once if a later operand calls a routine, which could change it.
    pub(super) fn printed_in_turn<'b, 's: 'b>(
        &mut self,
        operands: impl ExactSizeIterator<Item = &'b ast::Expr<'s>> + DoubleEndedIterator + Clone,
    ) -> Vec<Expr> {
        let last_call = operands
            .clone()
            .rposition(|operand| self.declared.may_call(operand));
        let mut values: Vec<Expr> = operands.map(|operand| self.expression(operand)).collect();
        for value in &mut values[..last_call.unwrap_or(0)] {
            if may_be_container(value) {
                let span = value.span;
                *value = Expr::new(ExprKind::Interpolate(vec![std::mem::take(value)]), span);
            }
        }
        values
    }
}

fn may_be_container(expr: &Expr) -> bool {
    use ExprKind::*;
    let is_read = matches!(expr.kind, Variable(_) | Index(_) | Field(_) | Element(..));
    is_read || matches!(expr.kind, Call(_) | MethodCall(_) | List(_) | Map(_))
}

fn negate(operand: Expr, span: Span) -> Expr {
    match operand.kind {
        ExprKind::Constant(Value::Float(number)) => Expr::constant(-number, span),
        _ => Expr::unary(UnaryOp::Negate, operand, span),
    }
}

fn binary(left: Expr, operator: Operator, right: Expr, span: Span) -> Expr {
    match operator {
        Operator::Assign => Expr::compare(Comparison::Equal, left, right, span),
        Operator::Logic(op) => Expr::logic(op, Logic::Truth, left, right, span),
        Operator::Compare(op) => Expr::compare(op, left, right, span),
        Operator::Binary(op) => Expr::binary(op, left, right, span),
    }
}
