//! A catch arm that can never match.

use foldhash::{HashMap, HashSet};

use crate::check::catchers::{Catchers, alternatives, wanted_literal};
use crate::check::shape::{Literal, text};
use crate::check::subject::Subject;
use crate::diagnostic::{Diagnostic, nearest};
use crate::stack;
use crate::syntax::MAX_ERRORS;
use crate::tree::{Arm, BinaryOp, Expr, ExprKind, Try};

const MESSAGE: &str = "this handler can never run";

pub(super) fn find(subject: &Subject) -> Vec<Diagnostic> {
    let mut finder = Finder {
        symbols: possible_symbols(subject),
        warnings: Vec::new(),
    };
    subject.walk(|_, expr| {
        if let ExprKind::Try(attempt) = &expr.kind {
            finder.attempt(attempt);
        }
    });
    finder.warnings
}

struct Finder<'a> {
    /// The symbols that can be thrown anywhere, if that is known.
    symbols: Option<HashSet<&'a str>>,
    warnings: Vec<Diagnostic>,
}

impl<'a> Finder<'a> {
    fn attempt(&mut self, attempt: &'a Try) {
        // A handler that a lowering adds has no text but that of what it guards.
        let is_written = |arm: &&Arm| !arm.span.contains(attempt.body.span.start);
        let ending = ending(&attempt.body);
        let mut earlier = Catchers::default();
        for arm in attempt.arms.iter().filter(is_written) {
            let warning = shadowed(arm, &earlier)
                .or_else(|| unfed(arm, ending))
                .or_else(|| self.misspelt(arm));
            self.warnings.extend(warning);
            earlier.add(arm);
        }
    }

    fn misspelt(&self, arm: &'a Arm) -> Option<Diagnostic> {
        let symbols = self.symbols.as_ref()?;
        let Literal::Symbol(name) = wanted_literal(&arm.pattern)? else {
            return None;
        };
        if symbols.contains(name) {
            return None;
        }
        let label = "no fault has this name, and the script never throws it";
        let mut warning = Diagnostic::warning(arm.span, MESSAGE).with_label(label);
        if self.warnings.len() < MAX_ERRORS {
            let near = nearest(name, symbols.iter().copied());
            let help = near.map(|near| format!("did you mean `{near}`?"));
            warning.help.extend(help);
        }
        Some(warning)
    }
}

/// Objects to an arm whose guard is false, or whose values all go to earlier arms.
fn shadowed<'a>(arm: &'a Arm, earlier: &Catchers<'a>) -> Option<Diagnostic> {
    let warning = || Diagnostic::warning(arm.span, MESSAGE);
    if let Some(other) = earlier.everything {
        return Some(warning().with_related(other, "this one takes every exception first"));
    }
    if arm.guard.as_ref().and_then(Literal::of) == Some(Literal::Boolean(false)) {
        return Some(warning().with_label("its guard is always false"));
    }
    let patterns = alternatives(&arm.pattern).iter();
    let others = patterns.map(|pattern| earlier.arm_for(wanted_literal(pattern)?));
    let other = *others.collect::<Option<Vec<_>>>()?.first()?;
    Some(warning().with_related(other, "this one takes the same value first"))
}

/// Objects to an arm that wants nothing that the body can throw.
fn unfed(arm: &Arm, ending: Ending) -> Option<Diagnostic> {
    let warning = || Diagnostic::warning(arm.span, MESSAGE);
    match ending {
        Ending::Normal => Some(warning().with_label("nothing that it guards can throw")),
        Ending::Throws(operand) => {
            let thrown = Literal::of(operand)?;
            let mut wanted = alternatives(&arm.pattern).iter().map(wanted_literal);
            let differs = wanted.all(|it| it.is_some_and(|it| it.differs_from(thrown)));
            differs.then(|| warning().with_related(operand.span, "only this can be thrown"))
        }
        Ending::Unknown => None,
    }
}

#[derive(Clone, Copy)]
enum Ending<'a> {
    Normal,
    /// Always this constant.
    Throws(&'a Expr),
    Unknown,
}

/// Nearly every operation can fault in some dialect, so only constants are seen through.
fn ending(expr: &Expr) -> Ending<'_> {
    match &expr.kind {
        ExprKind::Constant(_) => Ending::Normal,
        ExprKind::Throw(operand) if Literal::of(operand).is_some() => Ending::Throws(operand),
        ExprKind::Block(block) => {
            let mut endings = block.items.iter().map(|it| stack::grow(|| ending(it)));
            let first = endings.find(|it| !matches!(it, Ending::Normal));
            first.unwrap_or(Ending::Normal)
        }
        _ => Ending::Unknown,
    }
}

/// The faults' symbols, and every text that is written anywhere but as a catch pattern. There is
/// no telling if the script joins symbols into new ones.
fn possible_symbols<'a>(subject: &Subject<'a>) -> Option<HashSet<&'a str>> {
    let mut uses: HashMap<&str, isize> = HashMap::default();
    let mut joins_symbols = false;
    let is_symbol = |expr: &Expr| matches!(Literal::of(expr), Some(Literal::Symbol(_)));
    subject.walk(|_, expr| match &expr.kind {
        ExprKind::Binary(BinaryOp::Add | BinaryOp::Multiply, left, right) => {
            joins_symbols |= is_symbol(left) || is_symbol(right);
        }
        ExprKind::Try(attempt) => {
            for arm in &attempt.arms {
                if let Some(Literal::Symbol(name)) = wanted_literal(&arm.pattern) {
                    *uses.entry(name).or_default() -= 1;
                }
            }
        }
        _ => {
            if let Some(text) = text(expr) {
                *uses.entry(text).or_default() += 1;
            }
        }
    });
    let written = uses.into_iter().filter(|(_, count)| *count > 0);
    let faults = subject.conventions.fault_symbols.iter().copied();
    (!joins_symbols).then(|| written.map(|(text, _)| text).chain(faults).collect())
}
