//! Code that follows a throw, and that no jump leads to.

use crate::check::subject::Subject;
use crate::conventions::Role;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::stack;
use crate::tree::{Block, Expr, ExprKind, Resumption};

pub(super) fn find(subject: &Subject) -> Vec<Diagnostic> {
    let mut finder = Finder {
        subject,
        warnings: Vec::new(),
    };
    for (_, function) in subject.functions() {
        if !resumes_after_throws(&function.body) {
            finder.visit(&function.body);
        }
    }
    finder.warnings
}

fn resumes_after_throws(body: &Expr) -> bool {
    let mut resumes = false;
    body.walk(&mut |expr| {
        resumes |= matches!(&expr.kind, ExprKind::Resume(it) if it.at == Resumption::Next);
    });
    resumes
}

#[derive(Clone, Copy, Default)]
struct Flow {
    /// A throw that keeps the expression from ever reaching its end.
    throw: Option<Span>,
    has_label: bool,
}

struct Finder<'s, 'a> {
    subject: &'s Subject<'a>,
    warnings: Vec<Diagnostic>,
}

impl<'a> Finder<'_, 'a> {
    fn visit(&mut self, expr: &'a Expr) -> Flow {
        if let ExprKind::Block(block) = &expr.kind {
            return stack::grow(|| self.block(block));
        }
        let mut parts = Vec::new();
        stack::grow(|| expr.for_each_child(&mut |child| parts.push(self.visit(child))));
        let throw = match &expr.kind {
            _ if self.subject.is_throw(expr) => Some(expr.span),
            ExprKind::Checkpoint(_) | ExprKind::Declare(..) | ExprKind::Assign(_) => {
                parts.iter().find_map(|part| part.throw)
            }
            // The parts are each condition and its body, and then the last body.
            ExprKind::If(choice) if choice.otherwise.is_some() => {
                let mut bodies = parts.iter().skip(1).step_by(2).chain(parts.last());
                bodies.all(|it| it.throw.is_some()).then_some(expr.span)
            }
            _ => None,
        };
        let is_label = matches!(expr.kind, ExprKind::Label(_));
        Flow {
            throw,
            has_label: is_label || parts.iter().any(|part| part.has_label),
        }
    }

    fn block(&mut self, block: &'a Block) -> Flow {
        let mut whole = Flow::default();
        let mut dead: Option<Span> = None;
        for item in &block.items {
            let earlier_warnings = self.warnings.len();
            let flow = self.visit(item);
            match whole.throw {
                Some(throw) if !flow.has_label => {
                    self.warnings.truncate(earlier_warnings);
                    if item.span.start >= throw.end && self.does_work(item) {
                        dead = Some(dead.map_or(item.span, |it| it.to(item.span)));
                    }
                }
                _ => {
                    self.report(dead.take(), whole.throw);
                    whole.throw = flow.throw;
                    whole.has_label |= flow.has_label;
                }
            }
        }
        self.report(dead, whole.throw);
        // A break may end a block that has a label.
        whole.throw = whole.throw.filter(|_| block.label.is_none());
        whole
    }

    /// Not so a definition, or the plain exit that by custom keeps a handler from being run into.
    fn does_work(&self, item: &'a Expr) -> bool {
        let is_work = match &item.kind {
            ExprKind::Checkpoint(checkpoint) => self.does_work(&checkpoint.body),
            ExprKind::Block(block) => {
                stack::grow(|| block.items.iter().any(|item| self.does_work(item)))
            }
            ExprKind::Assign(assign) => !matches!(assign.value.kind, ExprKind::Function(_)),
            ExprKind::Return(operand) => operand.as_ref().is_some_and(|it| it.span != item.span),
            ExprKind::Function(_) | ExprKind::ReturnFromSubroutine(_) => false,
            _ => self.subject.role(item) != Some(Role::Exits),
        };
        is_work && item.span.start < item.span.end
    }

    fn report(&mut self, dead: Option<Span>, throw: Option<Span>) {
        if let Some((dead, throw)) = dead.zip(throw) {
            let warning = Diagnostic::warning(dead, "this code can never run");
            let warning = warning.with_related(throw, "this always throws");
            self.warnings.push(warning);
        }
    }
}
