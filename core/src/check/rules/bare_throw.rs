//! A `throw` with no operand, where that throws nil instead of rethrowing.

use crate::check::subject::Subject;
use crate::diagnostic::Diagnostic;
use crate::tree::{Expr, ExprKind};
use crate::value::Value;

pub(super) fn find(subject: &Subject) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    subject.walk(|_, expr| {
        if let ExprKind::Throw(operand) = &expr.kind
            && is_implied(operand, expr)
        {
            let warning = Diagnostic::warning(expr.span, "this bare `throw` is no rethrow");
            warnings.push(warning.with_label("it throws a new exception that has no value"));
        }
    });
    warnings
}

/// Whether the lowering supplied the operand, which then has no text of its own.
fn is_implied(operand: &Expr, throw: &Expr) -> bool {
    let has_text = operand.span != throw.span && operand.span.start < operand.span.end;
    matches!(operand.kind, ExprKind::Constant(Value::Nil)) && !has_text
}
