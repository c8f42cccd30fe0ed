//! Gives each call its own copy of a helper that cannot serve them all.
//!
//! A helper that is shared tests the kinds of its arguments at run time, which cannot be done for
//! flavours, nor for the number of a function's parameters.

use foldhash::{HashMap, HashSet};

use crate::analysis::Kinds;
use crate::translate::portable::{Expr, FunctionId, Node, Op, Program, Role};

/// Copies are made only while the program has fewer functions than this.
const MAX_FUNCTIONS: usize = 20_000;

/// The plain kinds whose flavours this node has to tell apart.
pub(crate) fn confused_kinds(expr: &Expr) -> Kinds {
    let Node::Is(kinds) = expr.node else {
        return Kinds::NONE;
    };
    let subject = expr.parts[0].ty.kinds;
    (subject & kinds).plain() & (subject - kinds).plain()
}

pub(super) fn split_helpers(program: &mut Program) -> bool {
    let mut calls: HashMap<FunctionId, Vec<FunctionId>> = HashMap::default();
    let mut pending = Vec::new();
    for (id, function) in program.live() {
        function.body.walk(&mut |expr| {
            if let Node::Call(callee) = expr.node {
                calls.entry(callee).or_default().push(id);
            }
            if expr.is_op(Op::Arity) || !(confused_kinds(expr) - Kinds::STR - Kinds::MAP).is_empty()
            {
                pending.push(id);
            }
        });
    }
    let mut troubled = HashSet::default();
    while let Some(id) = pending.pop() {
        if program.function(id).role != Role::Script && troubled.insert(id) {
            pending.extend(calls.get(&id).into_iter().flatten());
        }
    }
    // Only calls from outside the troubled helpers count, so that a recursion is copied whole.
    let mut entered = HashSet::default();
    let mut changed = false;
    let groups: HashMap<FunctionId, Vec<FunctionId>> = troubled
        .iter()
        .map(|&id| (id, group(program, id, &troubled)))
        .collect();
    let originals = program.functions.clone();
    program.rewrite_bodies(|program, caller, body| {
        body.rewrite(&mut |expr| {
            let Node::Call(id) = &mut expr.node else {
                return;
            };
            let Some(group) = groups.get(id).filter(|_| !troubled.contains(&caller)) else {
                return;
            };
            let is_taken = group
                .iter()
                .fold(false, |taken, member| !entered.insert(*member) | taken);
            if is_taken && program.functions.len() < MAX_FUNCTIONS {
                let first = program.functions.len();
                let copy_of = |id: FunctionId| {
                    group
                        .iter()
                        .position(|member| *member == id)
                        .map_or(id, |at| FunctionId(first + at))
                };
                for member in group {
                    let mut copy = originals[member.0].clone();
                    copy.body.rewrite(&mut |inner| {
                        if let Node::Call(callee) = &mut inner.node {
                            *callee = copy_of(*callee);
                        }
                    });
                    let mut variables = HashMap::default();
                    let mut own = |id| match program.variable(id).global {
                        true => id,
                        false => *variables.entry(id).or_insert_with(|| program.duplicate(id)),
                    };
                    copy.parameters
                        .iter_mut()
                        .for_each(|parameter| *parameter = own(*parameter));
                    copy.body.rename(own);
                    program.add_function(copy);
                }
                *id = copy_of(*id);
                changed = true;
            }
        });
    });
    changed
}

/// A helper, and the troubled helpers that it leads to.
fn group(program: &Program, first: FunctionId, troubled: &HashSet<FunctionId>) -> Vec<FunctionId> {
    let mut members = vec![first];
    let mut next = 0;
    while let Some(&id) = members.get(next) {
        program.function(id).body.walk(&mut |expr| match expr.node {
            Node::Call(callee) if troubled.contains(&callee) && !members.contains(&callee) => {
                members.push(callee)
            }
            _ => {}
        });
        next += 1;
    }
    members
}
