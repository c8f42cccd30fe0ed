//! The parts of a flattened program, as a writer goes through them.

use crate::translate::analysis::{IdSet, Summaries};
use crate::translate::portable::{Expr, FunctionId, Node, Op, Program, Role, VarId};
use std::collections::BTreeSet;

/// The functions to write, but for the top level: the script's in their order, then the helpers.
pub fn functions_in_order(program: &Program) -> Vec<FunctionId> {
    let mut ids = program.live_ids();
    ids.retain(|&id| id != Program::MAIN);
    ids.sort_by_key(|&id| {
        (
            program.function(id).role != Role::Script,
            program.function(id).span.start,
        )
    });
    ids
}

/// The same functions with the helpers first, for a target that hoists nothing.
pub fn helpers_first(program: &Program) -> Vec<FunctionId> {
    let mut ids = functions_in_order(program);
    ids.sort_by_key(|&id| program.function(id).role == Role::Script);
    ids
}

/// The variables that a statement of the top level itself assigns before anything else can.
pub fn assigned_first_at_top(program: &Program) -> BTreeSet<VarId> {
    let summaries = Summaries::new(program);
    let mut first = BTreeSet::new();
    let mut touched = IdSet::default();
    for statement in &program.function(Program::MAIN).body.parts {
        let (assigned, rest) = match statement.node {
            Node::Assign(id) => (Some(id), &statement.parts[0]),
            _ => (None, statement),
        };
        let effects = summaries.of(rest);
        touched.add(&effects.reads);
        touched.add(&effects.assigns);
        first.extend(assigned.filter(|&id| touched.insert(id)));
    }
    first
}

/// The conditions and blocks of a flattened `If` and of each `If` that is all of its `else`, and
/// the last `else` unless that is empty.
pub fn branches(mut statement: &Expr) -> (Vec<(&Expr, &Expr)>, Option<&Expr>) {
    let mut branches = Vec::new();
    loop {
        branches.push((&statement.parts[0], &statement.parts[1]));
        match statement.parts[2].parts.as_slice() {
            [only] if only.node == Node::If => statement = only,
            [] => return (branches, None),
            _ => return (branches, Some(&statement.parts[2])),
        }
    }
}

/// What a statement assigns to, as the expression that would read it, and the value.
pub fn assignment(statement: &Expr) -> Option<(Expr, &Expr)> {
    let span = statement.span;
    let target = match statement.node {
        Node::Assign(id) => Expr::variable(id, span),
        Node::Op(Op::SetItem) => Expr::op(Op::Item, statement.parts[1..].to_vec(), span),
        Node::Op(Op::SetEntry) => Expr::op(Op::Entry, statement.parts[1..].to_vec(), span),
        _ => return None,
    };
    Some((target, &statement.parts[0]))
}

/// The sign and the operand, if assigning the value is `target op= operand` whichever side of
/// that is evaluated first.
pub fn update(program: &Program, target: &Expr, value: &Expr) -> Option<(char, Expr)> {
    let sign = match value.node {
        Node::Op(Op::Add | Op::Concat) => '+',
        Node::Op(Op::Subtract) => '-',
        Node::Op(Op::Multiply) => '*',
        _ => return None,
    };
    let (first, rest) = value.parts.split_first()?;
    let mut may_change =
        |part: &Expr| part.is_call() || part.is_op(Op::Pop) || part.is_op(Op::Shift);
    let is_local = target
        .as_variable()
        .is_some_and(|id| !program.variable(id).global);
    if first != target || rest.is_empty() || !is_local && value.any(&mut may_change) {
        return None;
    }
    let operand = match rest {
        [only] => only.clone(),
        _ => Expr::op(Op::Concat, rest.to_vec(), value.span),
    };
    Some((sign, operand))
}
