//! Literals, names and operators.

use foldhash::HashSet;
use rethrow_core::source::Span;
use rethrow_core::stack;
use rethrow_core::tree::{Expr, ExprKind, Logic, Var};
use rethrow_core::value::Value;

use super::Lowerer;
use super::scope::{Usage, undefined_variable};
use super::statement::unwrap_block;
use crate::ast::{self, ExprKind as Syntax, Infix, Name, Operator, Path};
use crate::library::{self, Qualified};

impl<'s> Lowerer<'_, 's> {
    pub(super) fn expression(&mut self, expr: &ast::Expr<'s>) -> Expr {
        stack::grow(|| self.any_expression(expr))
    }

    pub(super) fn expressions(&mut self, exprs: &[ast::Expr<'s>]) -> Vec<Expr> {
        exprs.iter().map(|expr| self.expression(expr)).collect()
    }

    /// What a name means: a variable, a function, or a constant of a module.
    pub(super) fn path(&mut self, path: &Path<'s>, usage: Usage, prelude: &mut Vec<Expr>) -> Expr {
        let name = path.name;
        self.check_name(name, "variable");
        let Some(first) = path.modules.first() else {
            return match self.find_variable(name, usage, prelude) {
                Some(local) => Expr::local(local, name.span),
                None => self.function_pointer(name),
            };
        };
        let span = first.span.to(name.span);
        if path.modules.len() == 1
            && first.text == "global"
            && let Some(global) = self.global_constant(name.text)
        {
            return Expr::variable(Var::Global(global), span);
        }
        Expr::native(&library::MODULE_CONSTANT, vec![qualified(path)], span)
    }

    fn any_expression(&mut self, expr: &ast::Expr<'s>) -> Expr {
        let span = expr.span;
        let kind = match &expr.kind {
            Syntax::Unit | Syntax::Omitted => ExprKind::Constant(Value::Nil),
            Syntax::Bool(truth) => ExprKind::Constant(Value::Bool(*truth)),
            Syntax::Integer(number) => ExprKind::Constant(Value::Int(*number)),
            Syntax::Float(number) => ExprKind::Constant(Value::Float(*number)),
            Syntax::Char(character) => ExprKind::Constant(Value::Char(*character)),
            Syntax::String(text) => ExprKind::Constant(text.as_ref().into()),
            Syntax::Template(parts) => self.template(parts),
            Syntax::Array(items) => ExprKind::List(self.expressions(items)),
            Syntax::Map(entries) => self.map(entries),
            Syntax::This => return self.receiver(span),
            Syntax::Variable(path) => {
                let mut prelude = Vec::new();
                let variable = self.path(path, Usage::Read, &mut prelude);
                return Expr::after(prelude, variable);
            }
            Syntax::Call(call) => return self.call(call, span),
            Syntax::Chain(root, links) => return self.chain(root, links),
            Syntax::Unary(op, operand) => ExprKind::Unary(*op, self.expression(operand).into()),
            Syntax::Binary(left, infix, right) => return self.binary(left, *infix, right, span),
            Syntax::Closure(parameters, body) => return self.closure(parameters, body, span),
            Syntax::Block(block) => return self.block(block),
            Syntax::If(choice) => return self.conditional(choice, span),
            Syntax::Switch(subject, arms) => self.select(subject, arms),
            Syntax::Loop(repetition) => return self.any_loop(repetition, span),
            Syntax::Return(value) => ExprKind::Return(self.optional(value).map(Into::into)),
            Syntax::Throw(value) => self.throw(value),
            Syntax::Break(value) => self.break_loop(value, span),
            Syntax::Continue => self.continue_loop(span),
        };
        Expr::new(kind, span)
    }

    fn function_pointer(&mut self, name: Name<'s>) -> Expr {
        match self.catalog.overloads(name.text) {
            [] => undefined_variable(name),
            [only] if only.receiver.is_none() => {
                Expr::new(ExprKind::Function(only.function), name.span)
            }
            _ => {
                let arguments = vec![Expr::constant(name.text, name.span)];
                Expr::native(&library::FN, arguments, name.span)
            }
        }
    }

    fn template(&mut self, parts: &[ast::Expr<'s>]) -> ExprKind {
        match parts {
            [] => ExprKind::Constant("".into()),
            [only] if matches!(only.kind, Syntax::String(_)) => self.expression(only).kind,
            _ => ExprKind::Interpolate(
                parts
                    .iter()
                    .map(|it| unwrap_block(self.expression(it)))
                    .collect(),
            ),
        }
    }

    fn map(&mut self, entries: &[ast::Entry<'s>]) -> ExprKind {
        let mut keys = HashSet::default();
        let mut lowered = Vec::with_capacity(entries.len());
        for entry in entries {
            let (text, span) = (entry.key.as_ref(), entry.key_span);
            if !keys.insert(text) {
                self.errors
                    .add(span, format!("the key `{text}` is repeated"));
            }
            if self.file.slice(span) == text {
                self.check_name(Name::new(text, span), "property");
            }
            lowered.push((Expr::constant(text, span), self.expression(&entry.value)));
        }
        ExprKind::Map(lowered)
    }

    fn binary(
        &mut self,
        left: &ast::Expr<'s>,
        infix: Infix,
        right: &ast::Expr<'s>,
        span: Span,
    ) -> Expr {
        let lowered = match infix.operator {
            Operator::Binary(op) => {
                let (left, right) = (self.operand_or(left, 0), self.operand_or(right, i64::MAX));
                Expr::binary(op, left, right, span)
            }
            Operator::Compare(op) => {
                Expr::compare(op, self.expression(left), self.expression(right), span)
            }
            Operator::Logic(op) => {
                let (left, right) = (self.condition(left), self.condition(right));
                Expr::logic(op, Logic::Truth, left, right, span)
            }
            Operator::Coalesce => {
                let (left, right) = (self.expression(left), self.expression(right));
                Expr::new(ExprKind::Coalesce(left.into(), right.into()), span)
            }
            Operator::In | Operator::NotIn => return self.membership(left, infix, right, span),
        };
        lowered.at(infix.span.start)
    }

    /// A range may leave out either end.
    fn operand_or(&mut self, operand: &ast::Expr<'s>, omitted: i64) -> Expr {
        self.optional(operand)
            .unwrap_or_else(|| Expr::constant(omitted, operand.span))
    }
}

/// `a::b::name`, as a constant for the natives that resolve it.
pub(super) fn qualified(path: &Path) -> Expr {
    let qualified = Qualified {
        modules: path.modules.iter().map(|it| it.text.into()).collect(),
        name: path.name.text.into(),
    };
    Expr::constant(Value::object(qualified), path.name.span)
}
