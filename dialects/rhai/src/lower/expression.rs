//! Literals, names and operators.

use foldhash::HashSet;
use rethrow_core::source::Span;
use rethrow_core::stack;
use rethrow_core::tree::{BinaryOp, Comparison, Expr, ExprKind, Logic, LogicOp, UnaryOp, Var};
use rethrow_core::value::Value;

use super::Lowerer;
use super::scope::{Usage, after, undefined_variable};
use super::statement::unwrap_block;
use crate::ast::{self, ExprKind as Syntax, Infix, Name, Operator, Path, Prefix};
use crate::runtime::{self, Qualified};

impl<'s> Lowerer<'_, 's> {
    pub(super) fn expr(&mut self, expr: &ast::Expr<'s>) -> Expr {
        stack::grow(|| self.expr_on_this_stack(expr))
    }

    pub(super) fn exprs(&mut self, exprs: &[ast::Expr<'s>]) -> Vec<Expr> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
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
        Expr::native(&runtime::MODULE_CONSTANT, vec![qualified(path)], span)
    }

    fn expr_on_this_stack(&mut self, expr: &ast::Expr<'s>) -> Expr {
        let span = expr.span;
        let kind = match &expr.kind {
            Syntax::Unit | Syntax::Omitted => ExprKind::Constant(Value::Nil),
            Syntax::Bool(truth) => ExprKind::Constant(Value::Bool(*truth)),
            Syntax::Integer(number) => ExprKind::Constant(Value::Int(*number)),
            Syntax::Float(number) => ExprKind::Constant(Value::Float(*number)),
            Syntax::Char(character) => ExprKind::Constant(Value::Char(*character)),
            Syntax::String(text) => ExprKind::Constant(text.as_ref().into()),
            Syntax::Template(parts) => self.template(parts),
            Syntax::Array(items) => ExprKind::List(self.exprs(items)),
            Syntax::Map(entries) => self.map(entries),
            Syntax::This => return self.receiver(span),
            Syntax::Variable(path) => {
                let mut prelude = Vec::new();
                let variable = self.path(path, Usage::Read, &mut prelude);
                return after(prelude, variable);
            }
            Syntax::Call(call) => return self.call(call, span),
            Syntax::Chain(root, links) => return self.chain(root, links),
            Syntax::Unary(prefix, operand) => {
                let op = match prefix {
                    Prefix::Minus => UnaryOp::Negate,
                    Prefix::Plus => UnaryOp::Plus,
                    Prefix::Not => UnaryOp::Invert,
                };
                ExprKind::Unary(op, self.expr(operand).into())
            }
            Syntax::Binary(left, infix, right) => return self.binary(left, *infix, right, span),
            Syntax::Closure(parameters, body) => return self.closure(parameters, body, span),
            Syntax::Block(block) => return self.block(block),
            Syntax::If(choice) => self.if_expression(choice),
            Syntax::Switch(subject, arms) => self.switch(subject, arms),
            Syntax::Loop(repetition) => return self.repetition(repetition, span),
            Syntax::Return(value) => ExprKind::Return(self.optional(value).map(Into::into)),
            Syntax::Throw(value) => self.throw(value),
            Syntax::Break(value) => self.break_expression(value, span),
            Syntax::Continue => self.continue_expression(span),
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
                Expr::native(&runtime::FN, arguments, name.span)
            }
        }
    }

    fn template(&mut self, parts: &[ast::Expr<'s>]) -> ExprKind {
        match parts {
            [] => ExprKind::Constant("".into()),
            [only] if matches!(only.kind, Syntax::String(_)) => self.expr(only).kind,
            _ => {
                ExprKind::Interpolate(parts.iter().map(|it| unwrap_block(self.expr(it))).collect())
            }
        }
    }

    fn map(&mut self, entries: &[ast::Entry<'s>]) -> ExprKind {
        let mut keys = HashSet::default();
        let mut lowered = Vec::with_capacity(entries.len());
        for entry in entries {
            let (text, span) = (entry.key.as_ref(), entry.key_span);
            if !keys.insert(text) {
                self.reject(span, format!("the key `{text}` is repeated"));
            }
            if self.file.slice(span) == text {
                self.check_name(Name { text, span }, "property");
            }
            lowered.push((Expr::constant(text, span), self.expr(&entry.value)));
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
        let operator = infix.operator;
        let kind = if let Some(op) = arithmetic(operator) {
            let left = self
                .optional(left)
                .unwrap_or_else(|| Expr::constant(0, left.span));
            let right = self
                .optional(right)
                .unwrap_or_else(|| Expr::constant(i64::MAX, right.span));
            ExprKind::Binary(op, left.into(), right.into())
        } else if let Some(op) = comparison(operator) {
            ExprKind::Compare(op, self.expr(left).into(), self.expr(right).into())
        } else if let Operator::And | Operator::Or = operator {
            let op = if operator == Operator::And {
                LogicOp::And
            } else {
                LogicOp::Or
            };
            ExprKind::Logic(
                op,
                Logic::Truth,
                self.condition(left).into(),
                self.condition(right).into(),
            )
        } else if operator == Operator::Coalesce {
            ExprKind::Coalesce(self.expr(left).into(), self.expr(right).into())
        } else {
            return self.membership(left, infix, right, span);
        };
        Expr::new(kind, span).at(infix.span.start)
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

pub(super) fn arithmetic(operator: Operator) -> Option<BinaryOp> {
    Some(match operator {
        Operator::Add => BinaryOp::Add,
        Operator::Subtract => BinaryOp::Subtract,
        Operator::Multiply => BinaryOp::Multiply,
        Operator::Divide => BinaryOp::Divide,
        Operator::Remainder => BinaryOp::Remainder,
        Operator::Power => BinaryOp::Power,
        Operator::BitAnd => BinaryOp::BitAnd,
        Operator::BitOr => BinaryOp::BitOr,
        Operator::BitXor => BinaryOp::BitXor,
        Operator::ShiftLeft => BinaryOp::ShiftLeft,
        Operator::ShiftRight => BinaryOp::ShiftRight,
        Operator::Range => BinaryOp::Range,
        Operator::InclusiveRange => BinaryOp::InclusiveRange,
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
