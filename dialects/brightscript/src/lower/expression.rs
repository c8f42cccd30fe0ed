//! Expressions, but for calls.

use rethrow_core::source::Span;
use rethrow_core::stack;
use rethrow_core::tree::{Access, BinaryOp, Comparison, Expr, ExprKind, Logic, LogicOp, UnaryOp};
use rethrow_core::value::Value;

use super::{Lowerer, literal};
use crate::ast::{
    Binary, Expression, ExpressionKind, Key, Name, Operator, Postfix, Prefix, Suffix, unquote,
};
use crate::exceptions::codes;
use crate::library::intrinsics;
use crate::semantics::{Interface, Number};

impl Lowerer<'_> {
    pub(super) fn expression(&mut self, expression: &Expression) -> Expr {
        stack::grow(|| self.lower_expression(expression))
    }

    pub(super) fn expressions(&mut self, expressions: &[Expression]) -> Vec<Expr> {
        expressions.iter().map(|it| self.expression(it)).collect()
    }

    fn lower_expression(&mut self, expression: &Expression) -> Expr {
        let span = expression.span;
        match &expression.kind {
            ExpressionKind::Name(text) => self.name(Name { text, span }),
            ExpressionKind::Number(text) => Expr::constant(literal::number(text), span),
            ExpressionKind::String(text) => Expr::constant(unquote(text), span),
            ExpressionKind::Boolean(truth) => Expr::constant(*truth, span),
            ExpressionKind::Invalid => Expr::nil(span),
            ExpressionKind::LineNumber => {
                Expr::constant(self.sources.line(span.start) as i64, span)
            }
            ExpressionKind::Array(items) => {
                Expr::new(ExprKind::List(self.expressions(items)), span)
            }
            ExpressionKind::Table(entries) => {
                let entries = entries.iter().map(|(key, value)| self.entry(*key, value));
                Expr::new(ExprKind::Map(entries.collect()), span)
            }
            ExpressionKind::Function(function) => Expr::new(self.function_literal(function), span),
            ExpressionKind::Unary(prefix, operand) => {
                unary(*prefix, self.expression(operand), span)
            }
            ExpressionKind::Binary(binary) => self.binary(binary, span),
            ExpressionKind::Postfix(postfix) => self.postfix(postfix, span),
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
        match &self.session {
            Some(session) => session
                .functions
                .contains(key)
                .then(|| self.session_function(key, span)),
            None => Some(Expr::new(
                ExprKind::Function(self.functions.get(key)?.0),
                span,
            )),
        }
    }

    fn entry(&mut self, key: Key, value: &Expression) -> (Expr, Expr) {
        let key = match key {
            Key::Name(name) => name.to_ascii_lowercase(),
            Key::String(literal) => unquote(literal),
        };
        let start = value.span.start;
        (
            Expr::constant(key, Span::new(start, start)),
            self.expression(value),
        )
    }

    fn binary(&mut self, binary: &Binary, span: Span) -> Expr {
        let left = self.expression(&binary.left).into();
        let right = self.expression(&binary.right).into();
        let kind = match (arithmetic(binary.operator), comparison(binary.operator)) {
            (Some(op), _) => ExprKind::Binary(op, left, right),
            (_, Some(op)) => ExprKind::Compare(op, left, right),
            _ if binary.operator == Operator::And => {
                ExprKind::Logic(LogicOp::And, Logic::Bitwise, left, right)
            }
            _ => ExprKind::Logic(LogicOp::Or, Logic::Bitwise, left, right),
        };
        Expr::new(kind, span).at(binary.operator_span.start)
    }

    fn postfix(&mut self, postfix: &Postfix, span: Span) -> Expr {
        let optional = postfix.is_optional;
        let lowered = match &postfix.suffix {
            Suffix::Call(arguments) => return self.call(postfix, arguments, span),
            Suffix::Member(name) => {
                let object = self.expression(&postfix.base);
                let key = Value::from(name.text.to_ascii_lowercase());
                Expr::new(
                    ExprKind::Field(
                        Access {
                            object,
                            key,
                            optional,
                        }
                        .into(),
                    ),
                    span,
                )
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
        keys: &[Expression],
        postfix: &Postfix,
        span: Span,
    ) -> Expr {
        for key in keys {
            let access = Access {
                object,
                key: self.expression(key),
                optional: postfix.is_optional,
            };
            object = Expr::new(ExprKind::Index(access.into()), span).at(postfix.suffix_span.start);
        }
        object
    }
}

fn unary(prefix: Prefix, operand: Expr, span: Span) -> Expr {
    let op = match prefix {
        Prefix::Plus => UnaryOp::Plus,
        Prefix::Minus => UnaryOp::Negate,
        Prefix::Not => UnaryOp::Invert,
    };
    if let (Prefix::Minus, ExprKind::Constant(constant)) = (prefix, &operand.kind)
        && let Some(number) = Number::of(constant)
    {
        return Expr::constant(number.negated(), span);
    }
    Expr::unary(op, operand, span)
}

pub(super) fn arithmetic(operator: Operator) -> Option<BinaryOp> {
    Some(match operator {
        Operator::Power => BinaryOp::Power,
        Operator::Multiply => BinaryOp::Multiply,
        Operator::Divide => BinaryOp::Divide,
        Operator::IntegerDivide => BinaryOp::Quotient,
        Operator::Modulo => BinaryOp::Remainder,
        Operator::Add => BinaryOp::Add,
        Operator::Subtract => BinaryOp::Subtract,
        Operator::ShiftLeft => BinaryOp::ShiftLeft,
        Operator::ShiftRight => BinaryOp::ShiftRight,
        _ => return None,
    })
}

fn comparison(operator: Operator) -> Option<Comparison> {
    Some(match operator {
        Operator::Equal => Comparison::Equal,
        Operator::NotEqual => Comparison::NotEqual,
        Operator::Less => Comparison::Less,
        Operator::LessOrEqual => Comparison::LessOrEqual,
        Operator::Greater => Comparison::Greater,
        Operator::GreaterOrEqual => Comparison::GreaterOrEqual,
        _ => return None,
    })
}
