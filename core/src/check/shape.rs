//! What the text alone says about a value.

use super::subject::Subject;
use crate::conventions::Shape;
use crate::tree::{Expr, ExprKind, FunctionId, Type, UnaryOp, Var};
use crate::value::Value;

impl<'a> Shape<'a> {
    pub(super) fn of(expr: &'a Expr, function: FunctionId, subject: &Subject<'a>) -> Self {
        let ExprKind::Map(entries) = &expr.kind else {
            return Self::without_entries(expr, function, subject);
        };
        let known = entries.iter().filter_map(|(key, value)| {
            Some((text(key)?, Self::without_entries(value, function, subject)))
        });
        Self::Map(known.collect())
    }

    fn without_entries(expr: &'a Expr, function: FunctionId, subject: &Subject<'a>) -> Self {
        let ExprKind::Variable(var) = expr.kind else {
            return Self::written(expr);
        };
        let variable = match var {
            Var::Local(local) => subject.program.function(function).local(local),
            Var::Global(global) => subject.program.global(global),
        };
        let stored = subject.survey.sole_value(function, var);
        match (variable.typing.ty(), stored.map(Self::written)) {
            (None, Some(shape)) | (Some(Type::Integer), Some(shape @ Self::Integer(_))) => shape,
            (ty, _) => Self::of_type(ty),
        }
    }

    fn written(expr: &Expr) -> Self {
        match &expr.kind {
            ExprKind::Constant(Value::Nil) => Self::Nil,
            ExprKind::Constant(Value::Int(number)) => Self::Integer(Some(*number)),
            ExprKind::Constant(value) => Self::of_type(value.ty()),
            ExprKind::Unary(UnaryOp::Negate, operand) => match operand.kind {
                ExprKind::Constant(Value::Int(number)) => Self::Integer(number.checked_neg()),
                ExprKind::Constant(Value::Float(_) | Value::Single(_)) => Self::Number,
                _ => Self::Unknown,
            },
            ExprKind::Convert(ty, _) => Self::of_type(Some(*ty)),
            ExprKind::Compare(..) | ExprKind::CompareChain(..) => Self::Boolean,
            ExprKind::Interpolate(_) => Self::Text,
            ExprKind::List(_) => Self::List,
            ExprKind::Map(_) => Self::Map(Vec::new()),
            ExprKind::Function(_) | ExprKind::Closure(..) => Self::Function,
            _ => Self::Unknown,
        }
    }

    fn of_type(ty: Option<Type>) -> Self {
        match ty {
            Some(Type::Boolean) => Self::Boolean,
            Some(Type::Integer) => Self::Integer(None),
            Some(Type::Long | Type::Single | Type::Float) => Self::Number,
            Some(Type::String) => Self::Text,
            Some(Type::Function) => Self::Function,
            Some(Type::Object | Type::Interface) | None => Self::Unknown,
        }
    }
}

/// A constant that can be compared without a dialect's semantics.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Literal<'a> {
    Nil,
    Boolean(bool),
    Integer(i64),
    Text(&'a str),
    Symbol(&'a str),
}

impl<'a> Literal<'a> {
    pub fn of(expr: &'a Expr) -> Option<Self> {
        let ExprKind::Constant(value) = &expr.kind else {
            return None;
        };
        Some(match value {
            Value::Nil => Self::Nil,
            Value::Bool(truth) => Self::Boolean(*truth),
            Value::Int(number) => Self::Integer(*number),
            Value::Str(text) => Self::Text(text),
            Value::Symbol(name) => Self::Symbol(name),
            _ => return None,
        })
    }

    /// Whether no dialect takes the two for equal. Some do compare across types.
    pub fn differs_from(self, other: Self) -> bool {
        use Literal::{Integer, Symbol, Text};
        match (self, other) {
            (Text(one) | Symbol(one), Text(other) | Symbol(other)) => one != other,
            (Integer(one), Integer(other)) => one != other,
            _ => false,
        }
    }
}

/// The text of a constant string or symbol.
pub(super) fn text(expr: &Expr) -> Option<&str> {
    match Literal::of(expr)? {
        Literal::Text(text) | Literal::Symbol(text) => Some(text),
        _ => None,
    }
}
