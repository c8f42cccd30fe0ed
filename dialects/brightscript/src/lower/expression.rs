//! Expressions, but for calls.

use rethrow_core::source::Span;
use rethrow_core::stack;
use rethrow_core::tree::{Access, Expr, ExprKind, Logic, UnaryOp};
use rethrow_core::value::Value;

use super::{Lowerer, literal};
use crate::ast::{self, Binary, ExprKind as Syntax, Key, Name, Operator, Postfix, Suffix};
use crate::library::intrinsics;
use crate::semantics::codes;
use crate::semantics::{Interface, Number};

impl Lowerer<'_> {
    pub(super) fn expression(&mut self, expression: &ast::Expr) -> Expr {
        stack::grow(|| self.any_expression(expression))
    }

    pub(super) fn expressions(&mut self, expressions: &[ast::Expr]) -> Vec<Expr> {
        expressions.iter().map(|it| self.expression(it)).collect()
    }

    fn any_expression(&mut self, expression: &ast::Expr) -> Expr {
        let span = expression.span;
        match &expression.kind {
            Syntax::Name(text) => self.name(Name::new(text, span)),
            Syntax::Number(text) => Expr::constant(literal::number(text), span),
            Syntax::String(text) => Expr::constant(literal::unquote(text), span),
            Syntax::Boolean(truth) => Expr::constant(*truth, span),
            Syntax::Invalid => Expr::nil(span),
            Syntax::LineNumber => Expr::constant(self.sources.line(span.start) as i64, span),
            Syntax::Array(items) => Expr::new(ExprKind::List(self.expressions(items)), span),
            Syntax::Table(entries) => {
                let entries = entries.iter().map(|(key, value)| self.entry(*key, value));
                Expr::new(ExprKind::Map(entries.collect()), span)
            }
            Syntax::Function(function) => Expr::new(self.function_literal(function), span),
            Syntax::Unary(prefix, operand) => unary(*prefix, self.expression(operand), span),
            Syntax::Binary(binary) => self.binary(binary, span),
            Syntax::Postfix(postfix) => self.postfix(postfix, span),
        }
    }

    /// A variable, else a named function, else an `ERR_` constant, else uninitialized.
    fn name(&mut self, name: Name) -> Expr {
        let (key, span) = (name.text.to_ascii_lowercase(), name.span);
        let function = self.function_value(&key, span);
        if self.is_variable(&key) {
            let variable = self.variable(name);
            let read = Expr::variable(variable, span);
            return match function.filter(|_| self.may_be_uninitialized(variable)) {
                Some(function) => {
                    Expr::native(&intrinsics::INITIALIZED_OR, vec![read, function], span)
                }
                None => read,
            };
        }
        if let Some(function) = function {
            return function;
        }
        if let Some(number) = codes::named(&key) {
            return Expr::constant(i64::from(number), span);
        }
        if key == "global" {
            // `GetGlobalAA` can be called through it.
            self.global_aa(span);
            return Expr::constant(Interface::global(), span);
        }
        Expr::variable(self.variable(name), span)
    }

    pub(super) fn function_value(&mut self, key: &str, span: Span) -> Option<Expr> {
        if let Some(session) = &self.session {
            let is_defined = session.functions.contains(key);
            return is_defined.then(|| self.session_function(key, span));
        }
        let (id, _) = self.functions.get(key)?;
        Some(Expr::new(ExprKind::Function(*id), span))
    }

    fn entry(&mut self, key: Key, value: &ast::Expr) -> (Expr, Expr) {
        let key = match key {
            Key::Name(name) => name.to_ascii_lowercase(),
            Key::String(literal) => literal::unquote(literal),
        };
        let key = Expr::constant(key, Span::point(value.span.start));
        (key, self.expression(value))
    }

    fn binary(&mut self, binary: &Binary, span: Span) -> Expr {
        let left = self.expression(&binary.left);
        let right = self.expression(&binary.right);
        let lowered = match binary.operator {
            Operator::Logic(op) => Expr::logic(op, Logic::Bitwise, left, right, span),
            Operator::Compare(op) => Expr::compare(op, left, right, span),
            Operator::Binary(op) => Expr::binary(op, left, right, span),
        };
        lowered.at(binary.operator_span.start)
    }

    fn postfix(&mut self, postfix: &Postfix, span: Span) -> Expr {
        let optional = postfix.is_optional;
        let lowered = match &postfix.suffix {
            Suffix::Call(arguments) => return self.call(postfix, arguments, span),
            Suffix::Member(name) => {
                let object = self.expression(&postfix.base);
                let key = Value::from(name.text.to_ascii_lowercase());
                Expr::new(Access::new(object, key, optional), span)
            }
            Suffix::Index(keys) => {
                let object = self.expression(&postfix.base);
                self.indexed(object, keys, postfix, span)
            }
            Suffix::Attribute => {
                let arguments = vec![
                    self.expression(&postfix.base),
                    Expr::constant(optional, span),
                ];
                Expr::native(&intrinsics::ATTRIBUTE, arguments, span)
            }
        };
        lowered.at(postfix.suffix_span.start)
    }

    /// `object[i, j]` is `object[i][j]`, except that one `?` covers both.
    pub(super) fn indexed(
        &mut self,
        mut object: Expr,
        keys: &[ast::Expr],
        postfix: &Postfix,
        span: Span,
    ) -> Expr {
        for key in keys {
            let access = Access::new(object, self.expression(key), postfix.is_optional);
            object = Expr::new(access, span).at(postfix.suffix_span.start);
        }
        object
    }
}

fn unary(op: UnaryOp, operand: Expr, span: Span) -> Expr {
    if let (UnaryOp::Negate, ExprKind::Constant(constant)) = (op, &operand.kind)
        && let Some(number) = Number::of(constant)
    {
        return Expr::constant(number.negated(), span);
    }
    Expr::unary(op, operand, span)
}
