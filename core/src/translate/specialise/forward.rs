//! Puts the value of a temporary where it is used, if that changes nothing that can be seen.

use std::collections::VecDeque;

use crate::translate::analysis::{Effects, Summaries, Uses};
use crate::translate::portable::{Expr, FunctionId, Node, Program, VarId};

/// How many nodes a value may have and still be written more than once.
const MAX_REPEATED: usize = 14;

/// How many statements a value is moved past, at most.
const MAX_DISTANCE: usize = 200;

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
            rename_temporaries(expr, &mut uses, program);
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
    let mut rest = VecDeque::with_capacity(block.parts.len());
    while let Some(mut statement) = block.parts.pop() {
        let temporary = match statement.node {
            Node::Assign(id) if !rest.is_empty() && is_held_once(program, uses, id) => id,
            _ => {
                rest.push_front(statement);
                continue;
            }
        };
        let value = &statement.parts[0];
        let wanted = uses.reads(temporary);
        if wanted == 0 {
            rest.push_front(statement.parts[0].take());
            continue;
        }
        let calls_helper = value.any(&mut |expr| matches!(expr.node, Node::Call(_)));
        let reads_badly = program.variable(temporary).explains
            || calls_helper && !(repeats_places && value.root().is_some());
        let reached = Scan::new(temporary, value, wanted, summaries)
            .filter(|_| !reads_badly || wanted == 1 || value.parts.is_empty())
            .and_then(|scan| scan.through(&rest));
        let Some(reached) = reached else {
            rest.push_front(statement);
            continue;
        };
        for item in rest.range_mut(..reached) {
            item.rewrite(&mut |expr| {
                if expr.as_variable() == Some(temporary) {
                    expr.clone_from(value);
                }
            });
        }
        for _ in 1..wanted {
            uses.add(value);
        }
    }
    block.parts = rest.into();
}

/// Whether it is a local temporary that is assigned in one place.
fn is_held_once(program: &Program, uses: &Uses, id: VarId) -> bool {
    let variable = program.variable(id);
    variable.temporary && !variable.global && uses.writes(id) == 1
}

/// Turns `t = a; ...; x = t` into `x = a; ...`, where `x` is assigned nowhere else.
fn rename_temporaries(block: &mut Expr, uses: &mut Uses, program: &Program) {
    let mut kept = Vec::with_capacity(block.parts.len());
    while let Some(statement) = block.parts.pop() {
        if !take_over_temporary(&statement, &mut block.parts, uses, program) {
            kept.push(statement);
        }
    }
    kept.reverse();
    block.parts = kept;
}

/// Tells whether the statement was such a copy, and is no longer needed.
fn take_over_temporary(
    copy: &Expr,
    earlier: &mut [Expr],
    uses: &mut Uses,
    program: &Program,
) -> bool {
    let Node::Assign(named) = copy.node else {
        return false;
    };
    let Some(held) = copy.parts[0].as_variable() else {
        return false;
    };
    let variable = program.variable(named);
    if variable.global
        || variable.initial_is_read
        || uses.writes(named) != 1
        || !is_held_once(program, uses, held)
    {
        return false;
    }
    let mut nearest = earlier.iter().rev().take(MAX_DISTANCE);
    let Some(distance) = nearest.position(|item| item.node == Node::Assign(held)) else {
        return false;
    };
    let first = earlier.len() - 1 - distance;
    let between = &mut earlier[first..];
    let reads: usize = between
        .iter()
        .map(|item| item.count(|expr| expr.as_variable() == Some(held)))
        .sum();
    // An exception or a jump in between must not leave a half-made value where it can be seen.
    let is_straight =
        |item: &Expr| !item.mentions(named) && !item.any(&mut |expr| expr.throws || expr.diverts());
    if reads + 1 != uses.reads(held) || !between.iter().all(is_straight) {
        return false;
    }
    for item in between {
        item.rename(|id| if id == held { named } else { id });
    }
    uses.add_reads(named, reads);
    true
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
        if wanted > 1 && (!is_repeatable || value.is_larger_than(MAX_REPEATED)) {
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
    fn through(mut self, items: &VecDeque<Expr>) -> Option<usize> {
        for (index, item) in items.iter().take(MAX_DISTANCE).enumerate() {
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
