//! A FINALLY that leaves by a jump or a throw, so that a pending exception is lost.

use foldhash::{HashMap, HashSet};

use crate::check::subject::Subject;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::stack;
use crate::tree::{Arm, Expr, ExprKind, LabelId};

pub(super) fn find(subject: &Subject) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for (_, function) in subject.functions() {
        let mut finder = Finder::default();
        finder.visit(&function.body, Setting::default());
        warnings.extend(finder.finish());
    }
    warnings
}

#[derive(Clone, Copy, Default)]
struct Setting {
    /// The innermost FINALLY around the expression.
    finally: Option<Span>,
    /// A handler inside that FINALLY takes whatever is thrown here.
    is_guarded: bool,
}

enum Exit {
    Throw,
    Return,
    /// A return that may only end a subroutine.
    BareReturn,
    Jump(LabelId),
}

#[derive(Default)]
struct Finder {
    /// The innermost FINALLY around each label.
    labels: HashMap<LabelId, Option<Span>>,
    /// The FINALLY that each GOSUB is in, and its label.
    subroutines: Vec<(Span, LabelId)>,
    /// Each with its own place, and that of its FINALLY.
    exits: Vec<(Exit, Span, Span)>,
}

impl Finder {
    fn visit(&mut self, expr: &Expr, setting: Setting) {
        if let Some(label) = defined_label(expr) {
            self.labels.insert(label, setting.finally);
        }
        if let Some(finally) = setting.finally {
            self.note(expr, finally, setting.is_guarded);
        }
        stack::grow(|| {
            expr.for_each_child(&mut |child| self.visit(child, setting.inside(expr, child)));
        });
    }

    fn note(&mut self, expr: &Expr, finally: Span, is_guarded: bool) {
        let exit = match &expr.kind {
            ExprKind::Throw(_) | ExprKind::Rethrow if !is_guarded => Exit::Throw,
            ExprKind::Return(Some(_)) => Exit::Return,
            ExprKind::Return(None) | ExprKind::ReturnFromSubroutine(_) => Exit::BareReturn,
            ExprKind::Break(label, _) | ExprKind::Continue(label) | ExprKind::Goto(label) => {
                Exit::Jump(*label)
            }
            ExprKind::Gosub(label) => return self.subroutines.push((finally, *label)),
            _ => return,
        };
        self.exits.push((exit, expr.span, finally));
    }

    fn finish(self) -> Vec<Diagnostic> {
        let is_in = |label: &LabelId, finally: Span| self.labels.get(label) == Some(&Some(finally));
        let inner = self.subroutines.iter().filter(|(it, to)| is_in(to, *it));
        let with_subroutine: HashSet<Span> = inner.map(|(finally, _)| *finally).collect();
        let warning = |(exit, span, finally): &(Exit, Span, Span)| {
            let label = match exit {
                Exit::Jump(label) if is_in(label, *finally) => return None,
                Exit::BareReturn if with_subroutine.contains(finally) => return None,
                Exit::Throw => "this replaces it",
                Exit::Return | Exit::BareReturn | Exit::Jump(_) => "this leaves without it",
            };
            let message = "this FINALLY discards an exception that is on its way out";
            Some(Diagnostic::warning(*span, message).with_label(label))
        };
        self.exits.iter().filter_map(warning).collect()
    }
}

impl Setting {
    fn inside(self, parent: &Expr, child: &Expr) -> Self {
        let is_child = |part: &Expr| std::ptr::eq(part, child);
        let is_guarded = match &parent.kind {
            ExprKind::Try(attempt) if attempt.finally.as_ref().is_some_and(is_child) => {
                return Self {
                    finally: Some(child.span),
                    is_guarded: false,
                };
            }
            ExprKind::Try(attempt) if is_child(&attempt.body) => {
                self.is_guarded || attempt.arms.iter().any(Arm::matches_all)
            }
            ExprKind::NilOnException(_) => true,
            _ => self.is_guarded,
        };
        Self { is_guarded, ..self }
    }
}

fn defined_label(expr: &Expr) -> Option<LabelId> {
    match &expr.kind {
        ExprKind::Label(label) => Some(*label),
        ExprKind::Block(block) => block.label,
        ExprKind::Loop(repeat) => Some(repeat.label),
        ExprKind::Count(count) => Some(count.label),
        ExprKind::Each(each) => Some(each.label),
        _ => None,
    }
}
