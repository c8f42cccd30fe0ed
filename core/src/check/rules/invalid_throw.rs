//! A throw of a value that the dialect is sure to refuse.

use crate::check::subject::Subject;
use crate::conventions::Shape;
use crate::diagnostic::Diagnostic;

pub(super) fn find(subject: &Subject) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    subject.walk(|function, expr| {
        if let Some(operand) = subject.thrown(expr)
            && let shape = Shape::of(operand, function, subject)
            && let Some(objection) = (subject.conventions.objection_to_throw)(&shape)
        {
            let warning = Diagnostic::warning(expr.span, "this value cannot be thrown");
            warnings.push(warning.with_label(objection));
        }
    });
    warnings
}
