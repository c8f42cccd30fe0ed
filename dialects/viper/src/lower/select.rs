//! `SELECT CASE`.

use std::rc::Rc;

use foldhash::HashMap;
use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::Span;
use rethrow_core::tree::{Comparison, Expr, ExprKind, Match, Pattern};

use super::Lowerer;
use super::expression::Typed;
use super::types::Ty;
use crate::ast::{self, PatternKind, Select, StmtKind};
use crate::library::math;

/// A label that may be used only once in a `SELECT CASE`.
#[derive(PartialEq, Eq, Hash)]
enum Unique {
    Integer(i64),
    String(Rc<str>),
    Else,
}

impl Lowerer<'_> {
    pub(super) fn select(&mut self, select: &Select, span: Span) -> Expr {
        let Typed { expr: subject, ty } = self.selector(&select.selector);
        let mut preamble = select.preamble.iter();
        if let Some(stray) = preamble.find(|it| !matches!(it.kind, StmtKind::Label(_))) {
            let message = "expected `CASE` before this statement";
            return self.errors.reject(Diagnostic::error(stray.span, message));
        }
        let mut first_labels = self.statements(&select.preamble);
        let mut seen = HashMap::default();
        let mut choice = Match::new(subject);
        for arm in &select.arms {
            self.check_repeats(arm, &mut seen);
            let patterns = arm.patterns.iter().map(|it| self.pattern(it, ty)).collect();
            let mut body = self.block(&arm.body, arm.span);
            if let ExprKind::Block(block) = &mut body.kind {
                block.items.splice(..0, first_labels.drain(..));
            }
            choice.add_case(patterns, body, arm.span);
        }
        if choice.arms.is_empty() {
            let message = "this `SELECT CASE` has no `CASE` with a value";
            return self
                .errors
                .reject(Diagnostic::error(select.selector.span, message));
        }
        Expr::new(choice, span)
    }

    fn selector(&mut self, selector: &ast::Expr) -> Typed {
        let Typed { expr, ty } = self.value(selector);
        match ty {
            // An INTEGER selector must fit 32 bits.
            Ty::Integer => Typed::new(Expr::native(&math::CLNG, vec![expr], selector.span), ty),
            Ty::String | Ty::Any => Typed::new(expr, ty),
            Ty::Double | Ty::Boolean => {
                let message = format!("`SELECT CASE` takes an INTEGER or a STRING, not {ty}");
                self.reject_value(Diagnostic::error(selector.span, message))
            }
        }
    }

    fn check_repeats(&mut self, arm: &ast::Arm, seen: &mut HashMap<Unique, Span>) {
        let values = arm
            .patterns
            .iter()
            .filter_map(|pattern| match &pattern.kind {
                PatternKind::Integer(number) => Some((Unique::Integer(*number), pattern.span)),
                PatternKind::String(text) => Some((Unique::String(Rc::clone(text)), pattern.span)),
                _ => None,
            });
        for (label, span) in
            values.chain(arm.patterns.is_empty().then_some((Unique::Else, arm.span)))
        {
            if let Some(first) = seen.insert(label, span) {
                let written = self.sources.slice(span);
                let message = format!("`{written}` is in this `SELECT CASE` twice");
                self.errors
                    .push(Diagnostic::error(span, message).with_related(first, "first here"));
            }
        }
    }

    fn pattern(&mut self, pattern: &ast::Pattern, selector: Ty) -> Pattern {
        let span = pattern.span;
        let ty = if matches!(pattern.kind, PatternKind::String(_)) {
            Ty::String
        } else {
            Ty::Integer
        };
        if selector != ty && selector != Ty::Any {
            let message = format!("this label is {ty}, but the selector is {selector}");
            self.errors.add(span, message);
        }
        match pattern.kind {
            PatternKind::String(ref text) => {
                Pattern::Compare(Comparison::Equal, Expr::constant(&**text, span))
            }
            PatternKind::Integer(number) => {
                Pattern::Compare(Comparison::Equal, self.case_number(number, span))
            }
            PatternKind::Relation(relation, number) => {
                Pattern::Compare(relation, self.case_number(number, span))
            }
            PatternKind::Range(low, high) => {
                if low > high {
                    let error = Diagnostic::error(span, "this range is empty");
                    self.errors
                        .push(error.with_help(format!("write `{high} TO {low}`")));
                }
                Pattern::Between(self.case_number(low, span), self.case_number(high, span))
            }
        }
    }

    fn case_number(&mut self, number: i64, span: Span) -> Expr {
        if i32::try_from(number).is_err() {
            return self
                .errors
                .reject(Diagnostic::error(span, "a `CASE` label must fit 32 bits"));
        }
        Expr::constant(number, span)
    }
}
