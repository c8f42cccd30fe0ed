//! Makes one of the copies of a helper that have come out alike.

use foldhash::HashMap;

use crate::translate::Job;
use crate::translate::portable::{
    Expr, Function, FunctionId, Kinds, Label, Node, Program, Role, VarId,
};

pub(super) fn merge_twins(job: &mut Job) {
    while call_first_twins(&mut job.program) {
        job.infer();
    }
}

/// Tells whether there were any.
fn call_first_twins(program: &mut Program) -> bool {
    // The distinct bodies of the helpers that are alike from outside.
    let mut seen: HashMap<_, Vec<(FunctionId, Expr)>> = HashMap::default();
    let mut twins = HashMap::default();
    for (id, helper) in program
        .live()
        .filter(|(_, function)| function.role != Role::Script)
    {
        let kinds: Vec<Kinds> = helper
            .parameters
            .iter()
            .map(|&id| program.variable(id).ty.kinds)
            .collect();
        let namesakes = seen
            .entry((&helper.name, &helper.summary, kinds))
            .or_default();
        let body = canonical(program, id, helper);
        if let Some(&(earlier, _)) = namesakes.iter().find(|(_, other)| *other == body) {
            twins.insert(id, earlier);
        } else {
            namesakes.push((id, body));
        }
    }
    program.rewrite(|_, expr| {
        if let Node::Call(id) = &mut expr.node {
            *id = twins.get(id).copied().unwrap_or(*id);
        }
    });
    !twins.is_empty()
}

/// A function's body with its own variables and labels numbered in the order of their first use.
fn canonical(program: &Program, own: FunctionId, function: &Function) -> Expr {
    let mut variables = function.parameters.clone();
    let mut labels = Vec::new();
    let mut body = function.body.clone();
    body.rename(|id| {
        if program.variable(id).global {
            id
        } else {
            VarId(usize::MAX - position_or_push(&mut variables, id))
        }
    });
    body.rewrite(&mut |expr| {
        if let Some(label) = expr.node.label_mut() {
            *label = Label(position_or_push(&mut labels, *label));
        } else if expr.node == Node::Call(own) {
            expr.node = Node::Call(Program::MAIN);
        }
    });
    body
}

fn position_or_push<T: PartialEq>(seen: &mut Vec<T>, item: T) -> usize {
    seen.iter()
        .position(|known| *known == item)
        .unwrap_or_else(|| {
            seen.push(item);
            seen.len() - 1
        })
}
