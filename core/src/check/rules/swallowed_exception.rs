//! A handler that takes every exception and does nothing with it.

use crate::check::steps::Steps;
use crate::check::subject::Subject;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::stack;
use crate::tree::{Expr, ExprKind, Resumption};

pub(super) fn find(subject: &Subject) -> Vec<Diagnostic> {
    let mut handlers = empty_arms(subject);
    for steps in subject.functions().filter_map(|(_, it)| Steps::of(it)) {
        handlers.extend(bare_resumes(&steps));
    }
    let warning = |span| Diagnostic::warning(span, "this handler swallows every exception");
    handlers.into_iter().map(warning).collect()
}

/// An arm that names what it ignores has made a choice, and is let be.
fn empty_arms(subject: &Subject) -> Vec<Span> {
    let mut spans = Vec::new();
    subject.walk(|_, expr| {
        if let ExprKind::Try(attempt) = &expr.kind {
            let arms = attempt.arms.iter();
            let empty = arms.filter(|arm| arm.matches_all() && is_empty(&arm.body));
            spans.extend(empty.map(|arm| {
                // The span covers the inside of the handler, so that a comment there can allow it.
                let is_last = attempt.arms.len() == 1 && attempt.finally.is_none();
                let reach = if is_last { expr.span } else { arm.body.span };
                Span::new(arm.span.start, reach.end.max(arm.span.end))
            }));
        }
    });
    spans
}

fn is_empty(body: &Expr) -> bool {
    match &body.kind {
        ExprKind::Block(block) => stack::grow(|| block.items.iter().all(is_empty)),
        _ => false,
    }
}

/// The resumable handlers that only go on to the next statement.
fn bare_resumes<'a>(steps: &'a Steps) -> impl Iterator<Item = Span> + 'a {
    steps.pushes.iter().filter_map(|push| {
        let mut path = steps.path(steps.place_of(push.handler));
        let first = path.find(|step| step.is_written)?.expr;
        let skips = matches!(&first.kind, ExprKind::Resume(it) if it.at == Resumption::Next);
        skips.then_some(first.span)
    })
}
