//! What Rhai rejects by looking at a name or a literal.

use rethrow_core::diagnostic::Diagnostic;

use super::Lowerer;
use crate::ast::{Expr, ExprKind, Name, Operator};
use crate::lexer::words;

/// The type that an expression plainly has.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Literal {
    Unit,
    Bool,
    Integer,
    Float,
    Char,
    String,
    Array,
    Map,
}

impl Lowerer<'_, '_> {
    pub(super) fn check_name(&mut self, name: Name, role: &str) {
        if words::is_builtin(name.text) {
            let message = format!("`{}` is built in, and cannot name a {role}", name.text);
            self.errors.add(name.span, message);
        }
    }

    pub(super) fn check_method_name(&mut self, name: Name) {
        if words::is_builtin(name.text) && !words::is_builtin_method(name.text) {
            let error = Diagnostic::error(name.span, format!("`{}` is not a method", name.text));
            self.errors
                .push(error.with_help(format!("write `{}(value)`", name.text)));
        }
    }

    pub(super) fn check_condition(&mut self, condition: &Expr) {
        if let Some(literal) = Literal::of(condition).filter(|it| *it != Literal::Bool) {
            let message = format!("expected a boolean, found {}", literal.describe());
            let help = "no value counts as true or false; compare it with something";
            self.errors
                .push(Diagnostic::error(condition.span, message).with_help(help));
        }
    }

    /// A brace after `if`, `while` or `in` is taken for a forgotten expression.
    pub(super) fn check_head(&mut self, head: &Expr) {
        let text = &self.file.text[..self.file.range(head.span).start];
        if self.file.slice(head.span).starts_with('{') && !text.trim_end().ends_with('(') {
            self.errors
                .add(head.span, "expected an expression, found a block");
        }
    }

    pub(super) fn check_iterable(&mut self, source: &Expr) {
        let is_iterable = |it: &Literal| matches!(it, Literal::String | Literal::Array);
        if let Some(literal) = Literal::of(source).filter(|it| !is_iterable(it)) {
            let message = format!("`for` cannot loop over {}", literal.describe());
            self.errors.add(source.span, message);
        }
    }

    pub(super) fn check_index(&mut self, object: &Expr, index: &Expr) {
        let (Some(container), Some(found)) = (Literal::of(object), Literal::of(index)) else {
            return;
        };
        let expected = match container {
            Literal::Map => Literal::String,
            Literal::Array | Literal::String | Literal::Integer => Literal::Integer,
            _ => return,
        };
        if found != expected {
            let [container, expected, found] = [container, expected, found].map(Literal::describe);
            let message = format!("the index of {container} must be {expected}, not {found}");
            self.errors.add(index.span, message);
        }
    }
}

impl Literal {
    fn of(expr: &Expr) -> Option<Self> {
        Some(match &expr.kind {
            ExprKind::Unit => Self::Unit,
            ExprKind::Bool(_) => Self::Bool,
            ExprKind::Integer(_) => Self::Integer,
            ExprKind::Float(_) => Self::Float,
            ExprKind::Char(_) => Self::Char,
            ExprKind::String(_) | ExprKind::Template(_) => Self::String,
            ExprKind::Array(_) => Self::Array,
            ExprKind::Map(_) => Self::Map,
            ExprKind::Binary(_, infix, _) if matches!(infix.operator, Operator::Logic(_)) => {
                Self::Bool
            }
            _ => return None,
        })
    }

    fn describe(self) -> &'static str {
        match self {
            Self::Unit => "`()`",
            Self::Bool => "a boolean",
            Self::Integer => "an integer",
            Self::Float => "a float",
            Self::Char => "a character",
            Self::String => "a string",
            Self::Array => "an array",
            Self::Map => "a map",
        }
    }
}
