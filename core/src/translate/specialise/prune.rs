//! Removes the variables, results and parameters that nothing uses.

use foldhash::HashSet;

use super::globals::{localise, split_receiver};
use super::unused::{drop_unused, wanted_results};
use crate::translate::analysis::{Summaries, Uses};
use crate::translate::portable::{Expr, FunctionId, Kinds, Node, Program, Role, VarId};

/// Tells whether it changed anything besides the bodies of functions.
pub(super) fn prune(program: &mut Program, summaries: &Summaries) -> bool {
    let localised = localise(program, summaries);
    call_directly(program);
    let uses = Uses::in_program(program);
    let wanted = wanted_results(program);
    program.rewrite_bodies(|program, id, body| {
        body.rewrite(&mut |expr| match expr.node {
            Node::Assign(id)
                if uses.reads(id) == 0 && is_disposable(program, id, &expr.parts[0]) =>
            {
                *expr = Expr::block(vec![expr.parts[0].take(), Expr::nil(expr.span)], expr.span);
            }
            Node::Return if !wanted.contains(&id) && !expr.parts[0].is_nothing() => {
                let value = std::mem::replace(&mut expr.parts[0], Expr::nil(expr.span));
                *expr = Expr::block(vec![value, expr.take()], expr.span);
            }
            _ => {}
        });
        drop_unused(body, false, summaries);
    });
    split_receiver(program);
    drop_unread_parameters(program, &uses) | localised
}

fn is_disposable(program: &Program, id: VarId, value: &Expr) -> bool {
    let variable = program.variable(id);
    variable.temporary
        || matches!(value.node, Node::Function(_))
        || !variable.ty.is_never() && variable.ty.is(Kinds::FUNCTION)
}

/// Calls by name the functions that a script defines by assignment, or keeps as methods.
fn call_directly(program: &mut Program) {
    let mut assigned = HashSet::default();
    program.walk(|expr| {
        if let Node::Assign(id) = expr.node
            && matches!(expr.parts[0].node, Node::Function(_))
        {
            assigned.insert(id);
        }
    });
    program.rewrite(|program, expr| {
        let only_function = |value: &Expr| match value.ty.functions().collect::<Vec<_>>()[..] {
            [id] if value.ty.kinds == Kinds::FUNCTION => Some(id),
            _ => None,
        };
        match expr.node {
            Node::Variable(id)
                if assigned.contains(&id) && program.variable(id).ty.functions().count() == 1 =>
            {
                if let Some(function) = only_function(expr) {
                    expr.node = Node::Function(function);
                }
            }
            Node::CallValue
                if expr.parts[0]
                    .as_variable()
                    .is_none_or(|id| program.variable(id).temporary) =>
            {
                let fits = |id: &FunctionId| {
                    program.function(*id).parameters.len() + 1 == expr.parts.len()
                };
                if let Some(function) = only_function(&expr.parts[0]).filter(fits) {
                    let callee = expr.parts.remove(0);
                    let span = expr.span;
                    expr.node = Node::Call(function);
                    *expr = Expr::block(vec![callee, expr.take()], span);
                }
            }
            _ => {}
        }
    });
}

/// Drops a helper's parameter that it never reads, if every call passes a plain value for it.
fn drop_unread_parameters(program: &mut Program, uses: &Uses) -> bool {
    let mut unread: HashSet<(FunctionId, usize)> = HashSet::default();
    for (id, function) in program
        .live()
        .filter(|(_, function)| function.role != Role::Script)
    {
        let parameters = function.parameters.iter().enumerate();
        unread.extend(
            parameters
                .filter(|(_, parameter)| uses.reads(**parameter) == 0)
                .map(|(index, _)| (id, index)),
        );
    }
    program.walk(|expr| {
        if let Node::Call(id) = expr.node {
            for (index, argument) in expr.parts.iter().enumerate() {
                if !argument.parts.is_empty() {
                    unread.remove(&(id, index));
                }
            }
        }
    });

    program.rewrite(|_, expr| {
        if let Node::Call(id) = expr.node {
            keep(&mut expr.parts, id, &unread);
        }
    });
    for id in program.live_ids() {
        keep(&mut program.function_mut(id).parameters, id, &unread);
    }
    !unread.is_empty()
}

/// Takes what is unread out of a function's parameters, or the arguments of a call of it.
fn keep<T>(items: &mut Vec<T>, id: FunctionId, unread: &HashSet<(FunctionId, usize)>) {
    let mut index = 0;
    items.retain(|_| {
        index += 1;
        !unread.contains(&(id, index - 1))
    });
}
