//! Literals, operators and assignment, and the way in to every other kind of expression.

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::Span;
use rethrow_core::stack;
use rethrow_core::tree::{
    Assign, AssignOrder, Comparison, Expr, ExprKind, Logic, LogicOp, UnaryOp,
};
use rethrow_core::value::Value;

use super::call::method_call;
use super::control::{block_of, when};
use super::members::Position;
use super::{Lowerer, Use};
use crate::ast::{self, ExprKind as Syntax, Literal, Logical, Name};
use crate::library::{ROOT, collections, regexes};

impl<'s> Lowerer<'s> {
    pub(super) fn expr(&mut self, expr: &'s ast::Expr<'s>, usage: Use) -> Expr {
        stack::grow(|| self.any_kind(expr, usage))
    }

    pub(super) fn value(&mut self, expr: &'s ast::Expr<'s>) -> Expr {
        self.expr(expr, Use::Value)
    }

    pub(super) fn values(&mut self, exprs: &'s [ast::Expr<'s>]) -> Vec<Expr> {
        exprs.iter().map(|expr| self.value(expr)).collect()
    }

    pub(super) fn optional(&mut self, expr: Option<&'s ast::Expr<'s>>) -> Option<Expr> {
        expr.map(|expr| self.value(expr))
    }

    /// An expression of which only the truth matters.
    pub(super) fn condition(&mut self, expr: &'s ast::Expr<'s>) -> Expr {
        let (op, left, right) = match &*expr.kind {
            Syntax::Group(inner) => return self.condition(inner),
            Syntax::Logical(Logical::And, left, right) => (LogicOp::And, left, right),
            Syntax::Logical(Logical::Or, left, right) => (LogicOp::Or, left, right),
            _ => return self.value(expr),
        };
        let [left, right] = [left, right].map(|side| stack::grow(|| self.condition(side)));
        Expr::new(
            ExprKind::Logic(op, Logic::Truth, left.into(), right.into()),
            expr.span,
        )
    }

    pub(super) fn literal(&mut self, literal: &'s Literal<'s>) -> Value {
        match literal {
            Literal::Nil => Value::Nil,
            Literal::Bool(truth) => Value::Bool(*truth),
            Literal::Int(number) => Value::Int(*number),
            Literal::Uint(number) => Value::Unsigned(*number),
            Literal::Float(number) => Value::Float(*number),
            Literal::String(text) => Value::Str(self.intern(text)),
            Literal::Symbol(name) => {
                self.symbols.insert(name);
                self.symbol(name)
            }
        }
    }

    fn any_kind(&mut self, expr: &'s ast::Expr<'s>, usage: Use) -> Expr {
        let span = expr.span;
        let node = |kind| Expr::new(kind, span);
        match &*expr.kind {
            Syntax::Invalid => Expr::nil(span),
            Syntax::Literal(literal) => Expr::constant(self.literal(literal), span),
            Syntax::Regex(literal) => Expr::native(
                &regexes::REGEX,
                vec![Expr::constant(literal.to_value(), span)],
                span,
            ),
            Syntax::Format(parts) => node(ExprKind::Interpolate(self.values(parts))),
            Syntax::List(items) => node(ExprKind::List(self.values(items))),
            Syntax::Map(entries) => {
                let entries = entries
                    .iter()
                    .map(|(key, value)| (self.value(key), self.value(value)));
                node(ExprKind::Map(entries.collect()))
            }
            Syntax::Set(items) => Expr::native(&collections::SET_OF, self.values(items), span),
            Syntax::Name(name) => self.read(name, span),
            Syntax::Root => self.single_module(ROOT, span),
            Syntax::Group(inner) => self.expr(inner, usage),
            Syntax::Prefix(op, operand) => self.prefix(*op, operand, span),
            Syntax::Binary(op, left, right) => {
                Expr::binary(*op, self.value(left), self.value(right), span)
            }
            Syntax::Logical(op, left, right) => self.logical(*op, left, right, span),
            Syntax::Compare(first, links) => self.comparison(first, links, span),
            Syntax::Assign(target, value) => self.assignment(target, value, usage, span),
            Syntax::Call(callee, arguments) => self.call(callee, arguments, span),
            Syntax::Index(object, keys) => self.index(object, keys, span),
            Syntax::Field(object, name) => self.field(object, *name, span),
            Syntax::New(path, fields) => self.construction(path, fields, span),
            Syntax::Assert(claim) => self.assertion(claim, span),
            Syntax::Block(label, block) => self.block(*label, block, usage, span),
            Syntax::If(..) => self.branches(expr, usage),
            Syntax::Match(subject, arms) => self.matching(subject, arms, usage, span),
            Syntax::Loop(looping) => self.looping(looping, usage, span),
            Syntax::Break(label, value) => self.break_out(*label, value.as_ref(), span),
            Syntax::Continue(label) => self.continue_loop(*label, span),
            Syntax::Return(value) => node(ExprKind::Return(
                self.optional(value.as_ref()).map(Into::into),
            )),
            Syntax::Throw(value) => {
                let value = self
                    .optional(value.as_ref())
                    .unwrap_or_else(|| Expr::nil(span));
                node(ExprKind::Throw(value.into()))
            }
            Syntax::OrNil(body) | Syntax::Try(body, None) => {
                node(ExprKind::NilOnException(self.expr(body, usage).into()))
            }
            Syntax::Try(body, Some(catch)) => self.try_catch(body, catch, usage, span),
            Syntax::Function(function) if function.head.name.is_none() => {
                self.function(function, span)
            }
            Syntax::Let(_)
            | Syntax::Function(_)
            | Syntax::Module(..)
            | Syntax::Struct(..)
            | Syntax::Enum(..) => {
                let mut steps = Vec::new();
                self.declaration(expr, usage, Position::Operand, &mut steps);
                block_of(steps, usage == Use::Value, None, span)
            }
        }
    }

    fn prefix(&mut self, op: UnaryOp, operand: &'s ast::Expr<'s>, span: Span) -> Expr {
        match (op, &*operand.kind) {
            (UnaryOp::Negate, Syntax::Literal(Literal::Int(number))) => {
                Expr::constant(number.saturating_neg(), span)
            }
            (UnaryOp::Negate, Syntax::Literal(Literal::Float(number))) => {
                Expr::constant(-number, span)
            }
            (UnaryOp::Not, _) => Expr::unary(op, self.condition(operand), span),
            _ => Expr::unary(op, self.value(operand), span),
        }
    }

    fn logical(
        &mut self,
        op: Logical,
        left: &'s ast::Expr<'s>,
        right: &'s ast::Expr<'s>,
        span: Span,
    ) -> Expr {
        let (left, right) = (self.value(left), self.value(right));
        let kind = match op {
            Logical::And => {
                ExprKind::Logic(LogicOp::And, Logic::KeepsLeft, left.into(), right.into())
            }
            Logical::Or => {
                ExprKind::Logic(LogicOp::Or, Logic::KeepsLeft, left.into(), right.into())
            }
            Logical::Coalesce => ExprKind::Coalesce(left.into(), right.into()),
            Logical::Xor => {
                let [left, right] = [left, right].map(|side| Expr::unary(UnaryOp::Not, side, span));
                ExprKind::Compare(Comparison::NotEqual, left.into(), right.into())
            }
        };
        Expr::new(kind, span)
    }

    fn comparison(
        &mut self,
        first: &'s ast::Expr<'s>,
        links: &'s [(Comparison, ast::Expr<'s>)],
        span: Span,
    ) -> Expr {
        let first = self.value(first);
        if let [(op, second)] = links {
            return Expr::compare(*op, first, self.value(second), span);
        }
        let links = links.iter().map(|(op, operand)| (*op, self.value(operand)));
        Expr::new(ExprKind::CompareChain(first.into(), links.collect()), span)
    }

    /// `$assert(e)` means `let false = !(e) else throw :assertion_failed`.
    fn assertion(&mut self, claim: &'s ast::Expr<'s>, span: Span) -> Expr {
        let inverse = Expr::unary(UnaryOp::Invert, self.value(claim), span);
        let fails = Expr::compare(
            Comparison::NotEqual,
            inverse,
            Expr::constant(false, span),
            span,
        );
        let failure = Expr::constant(self.symbol("assertion_failed"), span);
        let throw = Expr::new(ExprKind::Throw(failure.into()), span);
        Expr::sequence(
            vec![when(fails, throw, span), Expr::constant(true, span)],
            span,
        )
    }

    fn assignment(
        &mut self,
        target: &'s ast::Expr<'s>,
        value: &'s ast::Expr<'s>,
        usage: Use,
        span: Span,
    ) -> Expr {
        let (place, value) = match &*target.kind {
            Syntax::Name(text) => {
                let value = self.value(value);
                return self.assign_name(
                    Name {
                        text,
                        span: target.span,
                    },
                    value,
                    usage,
                    span,
                );
            }
            Syntax::Field(object, name) => {
                let place = Expr::field(self.value(object), self.symbol(name.text), target.span);
                (place.at(name.span.start), self.value(value))
            }
            Syntax::Index(object, keys) => {
                let (object, value) = (self.value(object), self.value(value));
                let [key] = keys.as_slice() else {
                    return self.call_set(object, keys, value, span);
                };
                (Expr::index(object, self.value(key), target.span), value)
            }
            Syntax::Invalid => return Expr::nil(span),
            _ => {
                let error = Diagnostic::error(target.span, "this cannot be assigned");
                self.reject(
                    error.with_help(
                        "assign to a name, `e.name` or `e[key]`; to compare, write `==`",
                    ),
                );
                return Expr::nil(span);
            }
        };
        let assign = Assign {
            order: AssignOrder::ObjectValueKey,
            yields: usage == Use::Value,
            ..Assign::new(place, value)
        };
        Expr::new(ExprKind::Assign(assign.into()), span)
    }

    /// `object[a, b] = value`, which evaluates the value before the keys but passes it after them.
    fn call_set(
        &mut self,
        object: Expr,
        keys: &'s [ast::Expr<'s>],
        value: Expr,
        span: Span,
    ) -> Expr {
        let mut steps = Vec::new();
        let (object, value) = (self.hold(object, &mut steps), self.hold(value, &mut steps));
        let mut arguments = self.values(keys);
        arguments.push(value);
        steps.push(method_call(object, "set".into(), arguments, span));
        Expr::sequence(steps, span)
    }
}
