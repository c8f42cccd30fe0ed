//! Puts the value of a temporary where it is used, if that changes nothing that can be seen.

use foldhash::HashMap;

use crate::analysis::{Effects, Summaries};
use crate::translate::portable::{Expr, FunctionId, Node, Program, VarId};

/// How many nodes a value may have and still be written more than once.
const MAX_REPEATED: usize = 14;

#[derive(Default)]
pub(crate) struct Uses {
    reads: HashMap<VarId, usize>,
    writes: HashMap<VarId, usize>,
}

impl Uses {
    pub fn of(expr: &Expr, parameters: &[VarId]) -> Self {
        let mut uses = Self::default();
        uses.writes.extend(parameters.iter().map(|&id| (id, 1)));
        uses.add(expr);
        uses
    }

    pub fn add(&mut self, expr: &Expr) {
        let binder = expr.node.binder();
        match expr.node {
            Node::Variable(id) => *self.reads.entry(id).or_default() += 1,
            Node::Assign(id) => *self.writes.entry(id).or_default() += 1,
            _ => {}
        }
        for (index, part) in expr.parts.iter().enumerate() {
            match part.as_variable().filter(|_| binder == Some(index)) {
                Some(id) => *self.writes.entry(id).or_default() += 1,
                None => self.add(part),
            }
        }
    }

    pub fn reads(&self, id: VarId) -> usize {
        self.reads.get(&id).copied().unwrap_or(0)
    }

    pub fn writes(&self, id: VarId) -> usize {
        self.writes.get(&id).copied().unwrap_or(0)
    }
}

pub(super) fn forward_all(
    program: &Program,
    id: FunctionId,
    body: &mut Expr,
    summaries: &Summaries,
) {
    let mut uses = Uses::of(body, &program.function(id).parameters);
    body.rewrite(&mut |expr| {
        if expr.node == Node::Block {
            forward(expr, &mut uses, summaries, program, false);
            rename_temporaries(expr, &uses, program);
        }
    });
}

/// Works from the end of the block, so that arguments come together in their own order.
pub(super) fn forward(
    block: &mut Expr,
    uses: &mut Uses,
    summaries: &Summaries,
    program: &Program,
    repeats_places: bool,
) {
    for position in (0..block.parts.len().saturating_sub(1)).rev() {
        let Node::Assign(id) = block.parts[position].node else {
            continue;
        };
        let variable = program.variable(id);
        if !variable.temporary || variable.global || uses.writes(id) != 1 {
            continue;
        }
        let (head, rest) = block.parts.split_at_mut(position + 1);
        let (value, wanted) = (&head[position].parts[0], uses.reads(id));
        if wanted == 0 {
            [head[position]] = head[position].take_parts();
            continue;
        }
        let calls_helper = value.any(&mut |expr| matches!(expr.node, Node::Call(_)));
        let reads_badly =
            variable.explains || calls_helper && !(repeats_places && value.root().is_some());
        if reads_badly && wanted > 1 && !value.parts.is_empty() {
            continue;
        }
        let Some(reached) =
            Scan::new(id, value, wanted, summaries).and_then(|scan| scan.through(rest))
        else {
            continue;
        };
        for item in &mut rest[..reached] {
            item.rewrite(&mut |expr| {
                if expr.as_variable() == Some(id) {
                    expr.clone_from(value);
                }
            });
        }
        (1..wanted).for_each(|_| uses.add(value));
        block.parts.remove(position);
    }
}

/// Turns `t = a; ...; x = t` into `x = a; ...`, where `x` is assigned nowhere else.
fn rename_temporaries(block: &mut Expr, uses: &Uses, program: &Program) {
    for last in (1..block.parts.len()).rev() {
        let (Node::Assign(named), Some(held)) = (
            &block.parts[last].node,
            block.parts[last].parts.first().and_then(Expr::as_variable),
        ) else {
            continue;
        };
        let (named, [kept, dropped]) = (*named, [*named, held].map(|id| program.variable(id)));
        let is_simple = !kept.global
            && !kept.initial_is_read
            && dropped.temporary
            && !dropped.global
            && uses.writes(named) == 1
            && uses.writes(held) == 1;
        let Some(first) = block.parts[..last]
            .iter()
            .rposition(|item| item.node == Node::Assign(held))
            .filter(|_| is_simple)
        else {
            continue;
        };
        let between = &mut block.parts[first..last];
        let reads: usize = between
            .iter()
            .map(|item| item.count(|expr| expr.as_variable() == Some(held)))
            .sum();
        // An exception or a jump in between must not leave a half-made value where it can be seen.
        let is_straight = between.iter().all(|item| {
            !item.mentions(named) && !item.any(&mut |expr| expr.throws || expr.diverts())
        });
        if is_straight && reads + 1 == uses.reads(held) {
            between
                .iter_mut()
                .for_each(|item| item.rename(|id| if id == held { named } else { id }));
            block.parts.remove(last);
            return;
        }
    }
}

/// Follows the order of evaluation from a temporary's assignment to its last use.
struct Scan<'a> {
    id: VarId,
    value: Effects,
    is_variable: bool,
    wanted: usize,
    found: usize,
    /// All that happens between the assignment and here.
    between: Effects,
    summaries: &'a Summaries,
}

impl<'a> Scan<'a> {
    fn new(id: VarId, value: &Expr, wanted: usize, summaries: &'a Summaries) -> Option<Self> {
        let effects = summaries.of(value);
        let has_statements = value.any(&mut |expr| !expr.node.is_operand());
        let is_repeatable =
            !effects.writes() && !effects.calls && !effects.allocates && !has_statements;
        if wanted > 1 && !(is_repeatable && value.count(|_| true) <= MAX_REPEATED) {
            return None;
        }
        let is_variable = value.parts.is_empty();
        Some(Self {
            id,
            value: effects,
            is_variable,
            wanted,
            found: 0,
            between: Effects::default(),
            summaries,
        })
    }

    /// How many of the items it takes to reach every use, if the value can go to them all.
    fn through(mut self, items: &[Expr]) -> Option<usize> {
        for (index, item) in items.iter().enumerate() {
            self.visit(item, true)?;
            if self.found == self.wanted {
                return Some(index + 1);
            }
        }
        None
    }

    /// `surely` says that the expression is evaluated once, and under the same handlers.
    fn visit(&mut self, expr: &Expr, surely: bool) -> Option<()> {
        if expr.as_variable() == Some(self.id) {
            self.found += 1;
            let must_run = !self.value.is_pure() || self.value.allocates;
            let allowed = match self.found {
                1 => self.between.commutes_with(&self.value) && (surely || !must_run),
                _ => !self.between.disturbs(&self.value),
            };
            return allowed.then_some(());
        }
        // A test of a variable narrows its type, which a test of an expression does not.
        if matches!(expr.node, Node::Is(_))
            && expr.parts[0].as_variable() == Some(self.id)
            && self.wanted > 1
            && !self.is_variable
        {
            return None;
        }
        let (sure_parts, repeats_from) = match expr.node {
            Node::If | Node::And | Node::Or => (1, None),
            Node::Try => (0, None),
            Node::While(_) => (0, Some(0)),
            Node::Count(..) | Node::Each { .. } => {
                (expr.parts.len() - 1, Some(expr.parts.len() - 1))
            }
            _ => (expr.parts.len(), None),
        };
        for (index, part) in expr.parts.iter().enumerate() {
            if repeats_from == Some(index) {
                self.between.add(&self.summaries.of(expr));
            }
            if expr.node == Node::Try && index == 2 {
                self.summaries.add_own(expr, &mut self.between);
            }
            self.visit(part, surely && index < sure_parts)?;
            if self.found == self.wanted {
                return Some(());
            }
        }
        self.summaries.add_own(expr, &mut self.between);
        Some(())
    }
}
