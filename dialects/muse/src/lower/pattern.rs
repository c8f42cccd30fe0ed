//! Patterns, and the names that they bind.

use std::collections::BTreeMap;

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::Span;
use rethrow_core::stack;
use rethrow_core::tree::{Arm, Comparison, Expr, LocalId, Pattern, Var};
use rethrow_core::value::Str;

use super::Lowerer;
use super::scope::Binding;
use crate::ast::{self, PatternKind};
use crate::library::regexes;

/// The names of one pattern, or of one list of parameters.
#[derive(Default)]
pub(super) struct Binder {
    /// The names outlive the test, as those of a `let` do.
    is_lasting: bool,
    /// Alternatives share their locals.
    locals: BTreeMap<Str, Slot>,
    /// What is bound on the way to the current part of the pattern, in order.
    path: Vec<Str>,
}

struct Slot {
    local: LocalId,
    is_on_path: bool,
}

impl Binder {
    pub(super) fn lasting() -> Self {
        Self {
            is_lasting: true,
            ..Self::default()
        }
    }

    pub(super) fn into_bindings(self) -> impl Iterator<Item = (Str, LocalId)> {
        self.path.into_iter().map(move |name| {
            let local = self.locals[&name].local;
            (name, local)
        })
    }

    fn mark(&mut self, names: &[Str], is_on_path: bool) {
        for name in names {
            if let Some(slot) = self.locals.get_mut(name) {
                slot.is_on_path = is_on_path;
            }
        }
    }
}

impl<'s> Lowerer<'s> {
    pub(super) fn arm(
        &mut self,
        case: &'s ast::Case<'s>,
        body: impl FnOnce(&mut Self) -> Expr,
    ) -> Arm {
        self.scoped(|this| Arm {
            pattern: this.pattern(&case.pattern, &mut Binder::default()),
            guard: this.guard(case),
            body: body(this),
            span: case.span(),
        })
    }

    pub(super) fn guard(&mut self, case: &'s ast::Case<'s>) -> Option<Expr> {
        case.guard.as_ref().map(|guard| self.condition(guard))
    }

    /// Binds the pattern's names in the current scope.
    pub(super) fn pattern(
        &mut self,
        pattern: &'s ast::Pattern<'s>,
        binder: &mut Binder,
    ) -> Pattern {
        let span = pattern.span;
        stack::grow(|| match &pattern.kind {
            PatternKind::Any | PatternKind::Rest => Pattern::Any,
            PatternKind::Bind(name) => self.binding(name, binder, span),
            PatternKind::Literal(literal) => {
                let literal = Expr::constant(self.literal(literal), span);
                Pattern::Compare(Comparison::Equal, literal)
            }
            PatternKind::Compare(op, operand) => Pattern::Compare(*op, self.value(operand)),
            PatternKind::Regex(literal) => Pattern::Extract {
                test: &regexes::SEARCH,
                arguments: vec![Expr::constant(literal.to_value(), span)],
                parts: literal
                    .group_names()
                    .iter()
                    .map(|name| self.binding(name, binder, span))
                    .collect(),
            },
            PatternKind::List(items) => {
                let (items, open) = without_rest(items);
                let items = items
                    .iter()
                    .map(|item| self.pattern(item, binder))
                    .collect();
                Pattern::Sequence { items, open }
            }
            PatternKind::Map(entries) => {
                let entries = entries
                    .iter()
                    .map(|(key, part)| (self.value(key), self.pattern(part, binder)));
                Pattern::Entries(entries.collect())
            }
            PatternKind::Or(alternatives) => self.alternatives(alternatives, binder),
        })
    }

    /// Makes a name of a pattern stand for a local that holds its value already.
    pub(super) fn alias(&mut self, name: &str, local: LocalId, binder: &mut Binder, span: Span) {
        let name = self.intern(name);
        let slot = Slot {
            local,
            is_on_path: true,
        };
        match binder.locals.insert(name.clone(), slot) {
            Some(earlier) if earlier.is_on_path => {
                let first = self.scope.function.local(earlier.local).span;
                let error =
                    Diagnostic::error(span, format!("`{name}` is bound twice in this pattern"));
                self.errors
                    .push(error.with_related(first, "it is first bound here"));
            }
            _ => binder.path.push(name.clone()),
        }
        self.bind(&name, Binding::immutable(local));
    }

    fn binding(&mut self, name: &str, binder: &mut Binder, span: Span) -> Pattern {
        let local = match binder.locals.get(name) {
            Some(slot) => slot.local,
            None if binder.is_lasting => self.scope.lasting_local(name, span),
            None => self.scope.local(name, span),
        };
        self.alias(name, local, binder, span);
        Pattern::Bind(Var::Local(local))
    }

    fn alternatives(
        &mut self,
        alternatives: &'s [ast::Pattern<'s>],
        binder: &mut Binder,
    ) -> Pattern {
        let shared = binder.path.len();
        let mut first_names: Option<Vec<Str>> = None;
        let mut lowered = Vec::with_capacity(alternatives.len());
        for alternative in alternatives {
            lowered.push(self.pattern(alternative, binder));
            let mut names = binder.path.split_off(shared);
            binder.mark(&names, false);
            names.sort();
            match &first_names {
                Some(first) => {
                    self.check_same_names(first, &names, alternatives[0].span, alternative.span)
                }
                None => first_names = Some(names),
            }
        }
        let names = first_names.unwrap_or_default();
        binder.mark(&names, true);
        binder.path.extend(names);
        Pattern::Either(lowered)
    }

    /// Both lists are sorted.
    fn check_same_names(&mut self, first: &[Str], other: &[Str], first_span: Span, span: Span) {
        let missing = first.iter().find(|name| other.binary_search(name).is_err());
        let extra = || other.iter().find(|name| first.binary_search(name).is_err());
        if let Some(name) = missing.or_else(extra) {
            let error = Diagnostic::error(span, format!("only some alternatives bind `{name}`"))
                .with_related(first_span, "the first alternative")
                .with_help("each side of `|` must bind the same names");
            self.errors.push(error);
        }
    }
}

/// The patterns before a final `...`, and whether there is one.
pub(super) fn without_rest<'p, 's>(
    patterns: &'p [ast::Pattern<'s>],
) -> (&'p [ast::Pattern<'s>], bool) {
    match patterns.split_last() {
        Some((last, fixed)) if matches!(last.kind, PatternKind::Rest) => (fixed, true),
        _ => (patterns, false),
    }
}
