//! Gives each call its own copy of a helper that cannot serve them all.
//!
//! A helper that is shared tests the kinds of its arguments at run time, which cannot be done for
//! flavours, nor for the number of a function's parameters.

use foldhash::{HashMap, HashSet};

use super::copies::Copies;
use crate::translate::analysis::CallGraph;
use crate::translate::portable::{Expr, FunctionId, Kinds, Node, Op, Program, Role};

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

/// Tells whether it made any copy.
pub(super) fn split_helpers(program: &mut Program) -> bool {
    let troubled = troubled_helpers(program);
    let groups: HashMap<FunctionId, Vec<FunctionId>> = troubled
        .iter()
        .map(|&id| (id, group(program, id, &troubled)))
        .collect();
    let functions = program.functions.len();
    let mut entered = HashSet::default();
    program.rewrite_bodies(|program, caller, body| {
        // Only calls from outside the troubled helpers count, so that a recursion is copied whole.
        if troubled.contains(&caller) {
            return;
        }
        body.rewrite(&mut |expr| {
            if let Node::Call(id) = &mut expr.node
                && let Some(group) = groups.get(id)
            {
                let is_taken = group.iter().any(|member| entered.contains(member));
                entered.extend(group.iter().copied());
                if is_taken && program.functions.len() < MAX_FUNCTIONS {
                    *id = copy_group(program, group);
                }
            }
        });
    });
    program.functions.len() > functions
}

/// The helpers that ask what cannot be told at run time, and the helpers that lead to those.
fn troubled_helpers(program: &Program) -> HashSet<FunctionId> {
    let mut is_trouble = |expr: &Expr| {
        expr.is_op(Op::Arity) || !(confused_kinds(expr) - Kinds::STR - Kinds::MAP).is_empty()
    };
    let mut calls = Vec::new();
    let mut troubled = Vec::new();
    for (id, helper) in program
        .live()
        .filter(|(_, function)| function.role != Role::Script)
    {
        helper.body.walk(&mut |expr| {
            if let Node::Call(callee) = expr.node {
                calls.push((id, callee));
            }
        });
        if helper.body.any(&mut is_trouble) {
            troubled.push(id);
        }
    }
    let graph = CallGraph::new(program, calls);
    graph.leading_to(troubled.into_iter()).into_iter().collect()
}

/// Copies some helpers, which then call each other's copies. Gives the copy of the first.
fn copy_group(program: &mut Program, group: &[FunctionId]) -> FunctionId {
    let first = program.functions.len();
    for &member in group {
        let mut copy = program.function(member).clone();
        copy.body.rewrite(&mut |expr| {
            if let Node::Call(callee) = &mut expr.node
                && let Some(place) = group.iter().position(|member| member == callee)
            {
                *callee = FunctionId(first + place);
            }
        });
        let mut variables = Copies::default();
        for parameter in &mut copy.parameters {
            *parameter = variables.of(program, *parameter);
        }
        copy.body.rename(|id| variables.of(program, id));
        program.add_function(copy);
    }
    FunctionId(first)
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
