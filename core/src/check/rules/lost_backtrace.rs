//! A handler that passes its exception on as a new one, which no longer says where it arose.

use crate::check::subject::Subject;
use crate::conventions::Role;
use crate::diagnostic::Diagnostic;
use crate::stack;
use crate::tree::{Expr, ExprKind, Pattern, Var};

pub(super) fn find(subject: &Subject) -> Vec<Diagnostic> {
    let mut finder = Finder {
        subject,
        caught: Vec::new(),
        warnings: Vec::new(),
    };
    for (_, function) in subject.functions() {
        finder.visit(&function.body);
    }
    finder.warnings
}

struct Finder<'s, 'a> {
    subject: &'s Subject<'a>,
    /// The variable of each arm around the expression, while it holds just what was caught.
    caught: Vec<Option<Var>>,
    warnings: Vec<Diagnostic>,
}

impl<'a> Finder<'_, 'a> {
    fn visit(&mut self, expr: &'a Expr) {
        if self.subject.thrown(expr).is_some_and(|it| self.is_copy(it)) {
            let warning = Diagnostic::warning(expr.span, "this rethrow loses the backtrace")
                .with_label("the exception will seem to have arisen here")
                .with_help(self.subject.conventions.rethrow_advice);
            self.warnings.push(warning);
        }
        if let Some(changed) = changed_variable(expr) {
            for caught in &mut self.caught {
                caught.take_if(|var| *var == changed);
            }
        }
        let ExprKind::Try(attempt) = &expr.kind else {
            return stack::grow(|| expr.for_each_child(&mut |child| self.visit(child)));
        };
        stack::grow(|| {
            self.visit(&attempt.body);
            for arm in &attempt.arms {
                self.caught.push(match arm.pattern {
                    Pattern::Bind(var) => Some(var),
                    _ => None,
                });
                self.visit(&arm.body);
                self.caught.pop();
            }
            attempt.finally.iter().for_each(|it| self.visit(it));
        });
    }

    /// Whether throwing this says all that the caught exception did, but where.
    fn is_copy(&self, operand: &'a Expr) -> bool {
        let rules = self.subject.language.rules;
        match &operand.kind {
            ExprKind::Variable(_) => {
                let keeps_trace = rules.throwing_caught_rethrows && rules.rethrow_keeps_trace;
                !keeps_trace && self.is_caught(operand)
            }
            ExprKind::Map(entries) => {
                !entries.is_empty() && entries.iter().all(|(_, it)| self.is_description(it))
            }
            _ => self.is_description(operand),
        }
    }

    fn is_description(&self, expr: &'a Expr) -> bool {
        let ExprKind::Field(access) = &expr.kind else {
            return self.subject.role(expr) == Some(Role::Describes);
        };
        let fields = self.subject.conventions.descriptive_fields;
        let key = access.key.as_str();
        self.is_caught(&access.object) && key.is_some_and(|key| fields.contains(&key.as_str()))
    }

    fn is_caught(&self, expr: &Expr) -> bool {
        matches!(expr.kind, ExprKind::Variable(var) if self.caught.last() == Some(&Some(var)))
    }
}

/// The variable that an expression may store into, or into a part of.
fn changed_variable(expr: &Expr) -> Option<Var> {
    let mut place = match &expr.kind {
        ExprKind::Assign(assign) => &assign.target,
        ExprKind::MethodCall(call) if call.by_reference => &call.receiver,
        _ => return None,
    };
    loop {
        place = match &place.kind {
            ExprKind::Variable(var) => return Some(*var),
            ExprKind::Field(access) => &access.object,
            ExprKind::Index(access) => &access.object,
            _ => return None,
        };
    }
}
