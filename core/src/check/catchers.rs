//! What the arms of one `try` are sure to take.

use foldhash::HashMap;

use super::shape::Literal;
use crate::source::Span;
use crate::stack;
use crate::tree::{Arm, Comparison, Expr, ExprKind, Pattern};

/// Patterns with parts are tried one by one, so only this many are kept.
const MOST_SEQUENCES: usize = 32;

/// Each span is that of the first arm to take the value.
#[derive(Default)]
pub(super) struct Catchers<'a> {
    pub everything: Option<Span>,
    literals: HashMap<Literal<'a>, Span>,
    sequences: Vec<&'a Pattern>,
}

impl<'a> Catchers<'a> {
    pub fn of(arms: &'a [Arm]) -> Self {
        let mut catchers = Self::default();
        arms.iter().for_each(|arm| catchers.add(arm));
        catchers
    }

    pub fn add(&mut self, arm: &'a Arm) {
        if arm.guard.is_some() {
            return;
        }
        for pattern in alternatives(&arm.pattern) {
            if let Some(literal) = wanted_literal(pattern) {
                self.literals.entry(literal).or_insert(arm.span);
            } else if matches!(pattern, Pattern::Any | Pattern::Bind(_)) {
                self.everything.get_or_insert(arm.span);
            } else if self.sequences.len() < MOST_SEQUENCES {
                self.sequences.push(pattern);
            }
        }
    }

    pub fn arm_for(&self, literal: Literal<'a>) -> Option<Span> {
        self.literals.get(&literal).copied()
    }

    /// Whether an arm is sure to take the value of this operand. A rethrow has none.
    pub fn take(&self, operand: Option<&'a Expr>) -> bool {
        let is_named = |operand: &'a Expr| {
            let mut sequences = self.sequences.iter();
            match Literal::of(operand) {
                Some(literal) => self.literals.contains_key(&literal),
                None => sequences.any(|pattern| is_sure_to_match(pattern, operand)),
            }
        };
        self.everything.is_some() || operand.is_some_and(is_named)
    }
}

pub(super) fn alternatives(pattern: &Pattern) -> &[Pattern] {
    match pattern {
        Pattern::Either(alternatives) => alternatives,
        _ => std::slice::from_ref(pattern),
    }
}

/// The one value that a pattern asks for.
pub(super) fn wanted_literal(pattern: &Pattern) -> Option<Literal<'_>> {
    match pattern {
        Pattern::Compare(Comparison::Equal, operand) => Literal::of(operand),
        _ => None,
    }
}

fn is_sure_to_match(pattern: &Pattern, value: &Expr) -> bool {
    stack::grow(|| match (pattern, &value.kind) {
        (Pattern::Any | Pattern::Bind(_), _) => true,
        (Pattern::Either(parts), _) => parts.iter().any(|it| is_sure_to_match(it, value)),
        (Pattern::Sequence { items, open }, ExprKind::List(values)) => {
            let fits = items.len() == values.len() || *open && items.len() < values.len();
            let mut pairs = items.iter().zip(values);
            fits && pairs.all(|(item, value)| is_sure_to_match(item, value))
        }
        _ => wanted_literal(pattern).is_some_and(|it| Some(it) == Literal::of(value)),
    })
}
