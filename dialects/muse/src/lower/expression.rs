//! Literals and operators, and the way in to every other kind of expression.

use rethrow_core::source::Span;
use rethrow_core::stack;
use rethrow_core::tree::{Comparison, Expr, ExprKind, Logic, LogicOp, UnaryOp};
use rethrow_core::value::Value;

use super::members::Position;
use super::statement::block_of;
use super::{Lowerer, Use};
use crate::ast::{self, ExprKind as Syntax, Literal, Logical};
use crate::library::{ROOT, collections, regexes};

impl<'s> Lowerer<'s> {
    pub(super) fn expression(&mut self, expr: &'s ast::Expr<'s>, usage: Use) -> Expr {
        stack::grow(|| self.any_expression(expr, usage))
    }

    pub(super) fn value(&mut self, expr: &'s ast::Expr<'s>) -> Expr {
        self.expression(expr, Use::Value)
    }

    pub(super) fn values(&mut self, exprs: &'s [ast::Expr<'s>]) -> Vec<Expr> {
        exprs.iter().map(|expr| self.value(expr)).collect()
    }

    pub(super) fn value_or_nil(&mut self, expr: Option<&'s ast::Expr<'s>>, span: Span) -> Expr {
        self.optional(expr).unwrap_or_else(|| Expr::nil(span))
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
        Expr::logic(op, Logic::Truth, left, right, expr.span)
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

    fn any_expression(&mut self, expr: &'s ast::Expr<'s>, usage: Use) -> Expr {
        let span = expr.span;
        let node = |kind| Expr::new(kind, span);
        match &*expr.kind {
            Syntax::Invalid => Expr::nil(span),
            Syntax::Literal(literal) => Expr::constant(self.literal(literal), span),
            Syntax::Regex(literal) => {
                let pattern = Expr::constant(literal.to_value(), span);
                Expr::native(&regexes::REGEX, vec![pattern], span)
            }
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
            Syntax::Group(inner) => self.expression(inner, usage),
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
            Syntax::If(..) => self.conditional(expr, usage),
            Syntax::Match(subject, arms) => self.select(subject, arms, usage, span),
            Syntax::Loop(looping) => self.any_loop(looping, usage, span),
            Syntax::Break(label, value) => self.break_loop(*label, value.as_ref(), span),
            Syntax::Continue(label) => self.continue_loop(*label, span),
            Syntax::Return(value) => Expr::returning(self.optional(value.as_ref()), span),
            Syntax::Throw(value) => Expr::throw(self.value_or_nil(value.as_ref(), span), span),
            Syntax::OrNil(body) | Syntax::Try(body, None) => node(ExprKind::NilOnException(
                self.expression(body, usage).into(),
            )),
            Syntax::Try(body, Some(catch)) => self.try_block(body, catch, usage, span),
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
        match op {
            Logical::And => Expr::logic(LogicOp::And, Logic::KeepsLeft, left, right, span),
            Logical::Or => Expr::logic(LogicOp::Or, Logic::KeepsLeft, left, right, span),
            Logical::Coalesce => Expr::new(ExprKind::Coalesce(left.into(), right.into()), span),
            Logical::Xor => {
                let [left, right] = [left, right].map(|side| Expr::unary(UnaryOp::Not, side, span));
                Expr::compare(Comparison::NotEqual, left, right, span)
            }
        }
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
        let truth = |truth: bool| Expr::constant(truth, span);
        let fails = Expr::compare(Comparison::NotEqual, inverse, truth(false), span);
        let failure = Expr::constant(self.symbol("assertion_failed"), span);
        let check = Expr::when(fails, Expr::throw(failure, span), span);
        Expr::sequence(vec![check, truth(true)], span)
    }
}
