//! A handler that goes back to a failure which is sure to happen again.

use std::cell::OnceCell;

use foldhash::{HashMap, HashSet};

use crate::check::steps::{Push, Steps};
use crate::check::subject::Subject;
use crate::conventions::Role;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::tree::{BinaryOp, Callee, Expr, ExprKind, FunctionId, Resumption, Var};
use crate::value::Value;

pub(super) fn find(subject: &Subject) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    let unsteady = OnceCell::new();
    for (id, function) in subject.functions() {
        let Some(steps) = Steps::of(function) else {
            continue;
        };
        let unsteady = unsteady.get_or_init(|| unsteady_functions(subject));
        let finder = Finder {
            subject,
            function: id,
            steps: &steps,
            is_steady: !unsteady.contains(&id),
        };
        warnings.extend(steps.pushes.iter().filter_map(|push| finder.handler(push)));
    }
    warnings
}

struct Finder<'s, 'a> {
    subject: &'s Subject<'a>,
    function: FunctionId,
    steps: &'s Steps<'a>,
    /// A statement that fails is sure to fail again, unless the handler changes something.
    is_steady: bool,
}

impl<'a> Finder<'_, 'a> {
    fn handler(&self, push: &Push) -> Option<Diagnostic> {
        let mut work = Vec::new();
        let mut path = self.steps.path(self.steps.place_of(push.handler));
        let (span, resumption) = loop {
            let step = path.next()?;
            match &step.expr.kind {
                ExprKind::Resume(resume) => break (step.expr.span, resume.at),
                _ if !step.is_written => {}
                _ if self.is_plain(step.expr) => work.push(step.expr),
                _ => return None,
            }
        };
        let warning = Diagnostic::warning(span, "this resumes in a loop that never ends");
        let start = match resumption {
            Resumption::Next => return None,
            Resumption::Label(target) => self.steps.place_of(target),
            Resumption::Same if self.is_steady && self.changes_nothing(&work) => {
                let label = "the handler changes nothing, so what failed will fail again";
                return Some(warning.with_label(label));
            }
            Resumption::Same => push.next_step,
        };
        Some(warning.with_related(self.sure_failure(start)?, "this fails every time"))
    }

    /// The failure that the steps from here are sure to come to.
    fn sure_failure(&self, start: Option<usize>) -> Option<Span> {
        let mut path = self.steps.path(start).map(|step| step.expr);
        let last = path.find(|step| !self.is_plain(step) || divides_by_zero(step))?;
        let is_plain_throw = self.subject.is_throw(last) && !self.calls_script(last);
        (is_plain_throw || self.is_plain(last)).then_some(last.span)
    }

    /// Whether a step leads to the next one, unless it faults.
    fn is_plain(&self, step: &'a Expr) -> bool {
        matches!(step.kind, ExprKind::Assign(_) | ExprKind::Call(_))
            && !matches!(self.subject.role(step), Some(Role::Throws | Role::Exits))
            && !self.calls_script(step)
    }

    fn calls_script(&self, step: &Expr) -> bool {
        let mut calls = false;
        step.walk(&mut |expr| calls |= called_function(expr).is_some());
        calls
    }

    /// Whether the steps only print, and store into variables that nothing else names.
    fn changes_nothing(&self, work: &[&'a Expr]) -> bool {
        let mut mentions: HashMap<Var, usize> = HashMap::default();
        for step in work {
            step.walk(&mut |expr| {
                if let ExprKind::Variable(var) = expr.kind {
                    *mentions.entry(var).or_default() += 1;
                }
            });
        }
        let is_own = |var| mentions[&var] == self.subject.survey.mentions(self.function, var);
        work.iter().all(|step| match &step.kind {
            ExprKind::Assign(assign) => {
                matches!(assign.target.kind, ExprKind::Variable(var) if is_own(var))
            }
            _ => self.subject.role(step) == Some(Role::Prints),
        })
    }
}

/// Whether every run of the expression divides by a literal zero.
fn divides_by_zero(expr: &Expr) -> bool {
    let mut pending = vec![expr];
    while let Some(expr) = pending.pop() {
        match &expr.kind {
            ExprKind::Binary(BinaryOp::Quotient | BinaryOp::Remainder, _, divisor)
                if matches!(divisor.kind, ExprKind::Constant(Value::Int(0))) =>
            {
                return true;
            }
            ExprKind::Assign(_)
            | ExprKind::Call(_)
            | ExprKind::Binary(..)
            | ExprKind::Convert(..) => expr.for_each_child(&mut |child| pending.push(child)),
            _ => {}
        }
    }
    false
}

fn called_function(expr: &Expr) -> Option<FunctionId> {
    match &expr.kind {
        ExprKind::Call(call) => match call.callee {
            Callee::Function(id) => Some(id),
            Callee::Native(_) | Callee::Value(_) => None,
        },
        _ => None,
    }
}

/// The functions with a statement that may do better on a second attempt: it reads something that
/// varies, or calls a function that may have changed something before it failed.
fn unsteady_functions(subject: &Subject) -> HashSet<FunctionId> {
    let mut unsteady = HashSet::default();
    let mut callers: HashMap<FunctionId, Vec<FunctionId>> = HashMap::default();
    let mut changing = Vec::new();
    subject.walk(|function, expr| {
        if let Some(callee) = called_function(expr) {
            callers.entry(callee).or_default().push(function);
        }
        let varies = subject.role(expr) == Some(Role::Varies);
        let stores_outside = matches!(&expr.kind, ExprKind::Assign(it)
            if !matches!(it.target.kind, ExprKind::Variable(Var::Local(_))));
        if varies {
            unsteady.insert(function);
        }
        if varies || stores_outside || subject.role(expr) == Some(Role::Stores) {
            changing.push(function);
        }
    });
    while let Some(callee) = changing.pop() {
        let its_callers = callers.remove(&callee).unwrap_or_default();
        unsteady.extend(&its_callers);
        changing.extend(its_callers);
    }
    unsteady
}
