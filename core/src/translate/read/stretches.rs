//! Finds which resumable handler is in force for each statement, where that is sure.

use foldhash::HashMap;

use super::steps::has;
use crate::source::Span;
use crate::tree::{self, ExprKind, LabelId, Resumption, Var};

#[derive(Clone, Copy)]
pub(super) struct Handler<'a> {
    pub label: LabelId,
    /// From its label to where control cannot go on.
    pub items: &'a [tree::Expr],
    /// Whether it has a RESUME, a RESUME NEXT, and a RESUME to a label.
    pub repeats: bool,
    pub skips: bool,
    pub goes_to_labels: bool,
    pub uses_locals: bool,
}

/// Statements of a function's own block, with the handler that guards them.
pub(super) type Stretch<'a> = (&'a [tree::Expr], Option<Handler<'a>>);

impl<'a> Handler<'a> {
    fn new(label: LabelId, items: &'a [tree::Expr]) -> Self {
        let mut handler = Self {
            label,
            items,
            repeats: false,
            skips: false,
            goes_to_labels: false,
            uses_locals: false,
        };
        for item in items {
            item.walk(&mut |expr| {
                if let ExprKind::Resume(resume) = &expr.kind {
                    match resume.at {
                        Resumption::Same => handler.repeats = true,
                        Resumption::Next => handler.skips = true,
                        Resumption::Label(_) => handler.goes_to_labels = true,
                    }
                }
                handler.uses_locals |= matches!(expr.kind, ExprKind::Variable(Var::Local(_)));
                expr.for_each_binding(&mut |var| {
                    handler.uses_locals |= matches!(var, Var::Local(_))
                });
            });
        }
        handler
    }

    pub fn has(self, test: impl Fn(&ExprKind) -> bool) -> bool {
        self.items.iter().any(|item| has(item, &test))
    }

    /// Whether it can resume at the statement that trapped, or just after it.
    pub fn resumes(self) -> bool {
        self.repeats || self.skips
    }

    pub fn span(self) -> Span {
        self.items[0].span.to(self.items[self.items.len() - 1].span)
    }
}

pub(super) fn statement_count(items: &[tree::Expr]) -> usize {
    let mut count = 0;
    for item in items {
        item.walk(&mut |expr| count += usize::from(matches!(expr.kind, ExprKind::Checkpoint(_))));
    }
    count
}

fn without_checkpoint(item: &tree::Expr) -> &tree::Expr {
    match &item.kind {
        ExprKind::Checkpoint(checkpoint) => &checkpoint.body,
        _ => item,
    }
}

/// The statements up to a RESUME that is sure to be reached, or else all of them.
fn up_to_resume(items: &[tree::Expr]) -> &[tree::Expr] {
    for (position, item) in items.iter().enumerate() {
        if has(item, |kind| matches!(kind, ExprKind::Goto(_))) {
            break;
        }
        let statements = match &without_checkpoint(item).kind {
            ExprKind::Block(block) => &block.items[..],
            _ => std::slice::from_ref(without_checkpoint(item)),
        };
        if statements
            .iter()
            .any(|statement| matches!(statement.kind, ExprKind::Resume(_)))
        {
            return &items[..=position];
        }
    }
    items
}

/// Splits a body where its handler changes, unless that can depend on the path taken.
pub(super) fn stretches(body: &tree::Expr) -> Option<Vec<Stretch<'_>>> {
    let ExprKind::Block(block) = &body.kind else {
        return None;
    };
    let is_irregular = |kind: &ExprKind| match kind {
        ExprKind::Resume(resume) => resume.token.is_some(),
        _ => matches!(kind, ExprKind::Gosub(_)),
    };
    let changes_handler =
        |kind: &ExprKind| matches!(kind, ExprKind::PushHandler(_) | ExprKind::PopHandler);
    if block.yields || has(body, is_irregular) {
        return None;
    }
    let mut handlers = HashMap::default();
    let mut positions = HashMap::default();
    for (position, item) in block.items.iter().enumerate() {
        if let ExprKind::Label(label) = item.kind {
            positions.insert(label, position);
        }
    }
    let mut stretches = Vec::new();
    let mut start = 0;
    let mut armed = None;
    for (position, item) in block.items.iter().enumerate() {
        let statement = without_checkpoint(item);
        let next = match (&statement.kind, armed) {
            (&ExprKind::PushHandler(label), None) => {
                let items = &block.items[*positions.get(&label)?..];
                Some(
                    *handlers
                        .entry(label)
                        .or_insert_with(|| Handler::new(label, up_to_resume(items))),
                )
            }
            (ExprKind::PopHandler, Some(_)) => None,
            _ if has(statement, changes_handler) => return None,
            _ => continue,
        };
        if next.is_some_and(|handler| handler.has(changes_handler)) {
            return None;
        }
        stretches.push((&block.items[start..position], armed));
        (start, armed) = (position + 1, next);
    }
    stretches.push((&block.items[start..], armed));
    Some(stretches)
}

/// Whether a call of some function may pop a handler of its caller's.
pub(super) fn any_pops_outward(tree: &tree::Program) -> bool {
    tree.functions.iter().any(|function| {
        let body = &function.body;
        function.kind != tree::FunctionKind::TopLevel
            && has(body, |kind| matches!(kind, ExprKind::PopHandler))
            && (stretches(body).is_none() || has(body, |kind| matches!(kind, ExprKind::Goto(_))))
    })
}
