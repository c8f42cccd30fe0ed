//! Patterns, as tests and assignments.

use super::Reader;
use crate::source::Span;
use crate::translate::portable::{Expr, Kinds, Node, Op};
use crate::tree::{self, Comparison, Pattern};

impl Reader<'_> {
    /// The test, and what is left to bind once it holds.
    pub(super) fn guarded(
        &mut self,
        subject: &Expr,
        pattern: &Pattern,
        guard: Option<&tree::Expr>,
        forgiving: bool,
        span: Span,
    ) -> (Expr, Vec<Expr>) {
        let mut bindings = Vec::new();
        let mut test = self.pattern(subject.clone(), pattern, &mut bindings, span);
        if let Some(guard) = guard {
            test = test.and(Expr::sequence(
                std::mem::take(&mut bindings),
                self.truth(guard),
                guard.span,
            ));
        }
        if forgiving {
            test = self.or_else(test, Expr::bool(false, span));
        }
        (test, bindings)
    }

    fn pattern(
        &mut self,
        subject: Expr,
        pattern: &Pattern,
        bindings: &mut Vec<Expr>,
        span: Span,
    ) -> Expr {
        let compare = |this: &mut Self, op, operand| {
            let operands = vec![subject.clone(), this.expr(operand)];
            this.compare(op, operands, span)
        };
        match pattern {
            Pattern::Any => Expr::bool(true, span),
            Pattern::Bind(var) => {
                if let Some(held) = subject
                    .as_variable()
                    .filter(|&id| self.program.variable(id).temporary)
                {
                    // One name is enough for the whole subject.
                    let id = self.variable_id(*var);
                    self.program.variable_mut(held).name = self.program.variable(id).name.clone();
                    self.program.variable_mut(id).temporary = true;
                    self.program.variable_mut(id).explains = true;
                }
                bindings.push(self.store_afresh(*var, subject, span));
                Expr::bool(true, span)
            }
            Pattern::Compare(op, operand) => compare(self, *op, operand),
            Pattern::Between(low, high) => compare(self, Comparison::GreaterOrEqual, low)
                .and(compare(self, Comparison::LessOrEqual, high)),
            Pattern::Sequence { items, open } => {
                let helper = if *open { "has_at_least" } else { "has_items" };
                let count = Expr::int(items.len() as i64, span);
                let fits = self.call(helper, vec![subject.clone(), count], span);
                let mut tests = Vec::new();
                for (position, item) in (0..).zip(items) {
                    let operands = vec![subject.clone(), Expr::int(position, span)];
                    let part = self.call("part", operands, span);
                    tests.push(self.pattern(part, item, bindings, span));
                }
                fits.joined(tests, Expr::and)
            }
            Pattern::Entries(entries) => {
                let count = Expr::int(entries.len() as i64, span);
                let fits = self.call("has_entries", vec![subject.clone(), count], span);
                let mut tests = Vec::new();
                for (key, entry) in entries {
                    let operands = vec![subject.clone(), self.expr(key)];
                    tests.push(self.call("has_entry", operands.clone(), span));
                    let part = self.call("index", operands, span);
                    tests.push(self.pattern(part, entry, bindings, span));
                }
                fits.joined(tests, Expr::and)
            }
            Pattern::Either(choices) => {
                let mut tests = Vec::new();
                for choice in choices {
                    let mut own = Vec::new();
                    let test = self.pattern(subject.clone(), choice, &mut own, span);
                    tests.push(test.and(Expr::sequence(own, Expr::bool(true, span), span)));
                }
                Expr::bool(false, span).joined(tests, Expr::or)
            }
            Pattern::Extract {
                test,
                arguments,
                parts,
            } => {
                let operands = [vec![subject], self.exprs(arguments)].concat();
                let found = self.call_native(test.name, operands, span);
                if parts.is_empty() {
                    return found;
                }
                let mut steps = Vec::new();
                let found = self.hold("found", found, &mut steps);
                let mut test =
                    Expr::sequence(steps, found.clone().inside(Node::Is(Kinds::LIST)), span);
                for (position, part) in (0..).zip(parts) {
                    let item = Expr::op(
                        Op::Item,
                        vec![found.clone(), Expr::int(position, span)],
                        span,
                    );
                    test = test.and(self.pattern(item, part, bindings, span));
                }
                test
            }
        }
    }
}
