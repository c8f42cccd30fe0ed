//! Removes values that nothing uses.

use foldhash::{HashMap, HashSet};

use super::forward::Uses;
use crate::analysis::{Kinds, Summaries, callees};
use crate::translate::portable::{
    Action, Expr, FunctionId, Literal, Node, Op, Program, Role, VarId,
};

/// Tells whether it changed anything besides the bodies of functions.
pub(super) fn prune(program: &mut Program, summaries: &Summaries) -> bool {
    let localised = localise(program, summaries);
    call_directly(program);
    let mut uses = Uses::default();
    program
        .live()
        .for_each(|(_, function)| uses.add(&function.body));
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

/// Makes a global a local of the one function that mentions it, if no call needs what it held.
fn localise(program: &mut Program, summaries: &Summaries) -> bool {
    let mut users: HashMap<VarId, Option<FunctionId>> = HashMap::default();
    for (id, function) in program.live() {
        function.body.walk(&mut |expr| {
            if let Some(global) = expr.mentioned().filter(|&own| program.variable(own).global) {
                users
                    .entry(global)
                    .and_modify(|user| *user = user.filter(|&other| other == id))
                    .or_insert(Some(id));
            }
        });
    }
    users.retain(|&global, user| {
        // A prelude's global may yet be mentioned by a helper that is linked later.
        let is_scripts = program.prelude_global(&program.variable(global).name) != Some(global);
        is_scripts
            && user.is_some_and(|id| {
                id == Program::MAIN || is_private(&program.function(id).body, global, summaries)
            })
    });
    users
        .keys()
        .for_each(|&id| program.variable_mut(id).global = false);
    !users.is_empty()
}

/// Whether a function assigns the variable before each read, and calls nothing that does too.
fn is_private(body: &Expr, id: VarId, summaries: &Summaries) -> bool {
    fn assigns_first(expr: &Expr, id: VarId) -> bool {
        let starts = |item: &&Expr| {
            expr.node == Node::Block && item.node == Node::Assign(id) && !item.parts[0].mentions(id)
        };
        expr.as_variable() != Some(id)
            && expr
                .parts
                .iter()
                .take_while(|item| !starts(item))
                .all(|item| assigns_first(item, id))
    }
    let reenters = |expr: &Expr| {
        callees(expr)
            .iter()
            .any(|&callee| summaries.function(callee).assigns.contains(&id))
    };
    assigns_first(body, id) && !body.any(&mut &reenters)
}

/// Makes a global of each key of the receiver of plain calls, if only its keys are ever used.
fn split_receiver(program: &mut Program) {
    let mut ids = (0..program.variables.len()).map(VarId);
    let Some(receiver) =
        ids.find(|&id| program.variable(id).global && program.variable(id).temporary)
    else {
        return;
    };
    let key_of = |expr: &Expr| match expr.node {
        Node::Op(op @ (Op::Lookup | Op::SetEntry))
            if expr.parts[op.container()?].as_variable() == Some(receiver) =>
        {
            expr.parts[op.key()?].as_text().map(str::to_owned)
        }
        _ => None,
    };
    let mut other_uses = 0;
    program.walk(|expr| {
        other_uses +=
            i64::from(expr.as_variable() == Some(receiver)) - i64::from(key_of(expr).is_some())
    });
    if other_uses > 0 {
        return;
    }
    let mut globals = HashMap::default();
    program.rewrite(|program, expr| {
        if let Some(key) = key_of(expr) {
            let id = *globals
                .entry(key)
                .or_insert_with_key(|key| program.add_global(key, Literal::Nil));
            expr.parts.truncate(usize::from(expr.is_op(Op::SetEntry)));
            expr.node = if expr.parts.is_empty() {
                Node::Variable(id)
            } else {
                Node::Assign(id)
            };
        }
    });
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
                    let (callee, span) = (expr.parts.remove(0), expr.span);
                    expr.node = Node::Call(function);
                    *expr = Expr::block(vec![callee, expr.take()], span);
                }
            }
            _ => {}
        }
    });
}

/// The functions whose results something may use.
fn wanted_results(program: &Program) -> HashSet<FunctionId> {
    fn scan(expr: &Expr, is_used: bool, wanted: &mut HashSet<FunctionId>) {
        if is_used {
            wanted.extend(callees(expr));
        }
        for (index, part) in expr.parts.iter().enumerate() {
            scan(part, uses_part(expr, index, is_used), wanted);
        }
    }
    let mut wanted = HashSet::default();
    program
        .live()
        .for_each(|(_, function)| scan(&function.body, false, &mut wanted));
    wanted
}

/// Whether a node uses the value of one of its parts.
fn uses_part(expr: &Expr, index: usize, is_used: bool) -> bool {
    let is_last = index + 1 == expr.parts.len();
    match expr.node {
        Node::Block => is_last && is_used,
        Node::If => index == 0 || is_used,
        Node::Try => index == 1 || is_used,
        Node::While(_) | Node::Count(..) | Node::Each { .. } | Node::Labeled(_) => !is_last,
        _ => true,
    }
}

/// Leaves only the effects of each expression whose value is not used.
pub(super) fn drop_unused(expr: &mut Expr, is_used: bool, summaries: &Summaries) {
    let span = expr.span;
    if !is_used {
        let only_computes = match &expr.node {
            Node::Op(op) => {
                matches!(op.action(), Action::Computes | Action::Inspects) && !expr.ty.is_never()
            }
            Node::Call(_) => {
                let mut own = Default::default();
                summaries.add_own(expr, &mut own);
                own.is_pure()
            }
            Node::And | Node::Or | Node::CallValue => false,
            node => node.is_operand(),
        };
        if only_computes {
            *expr = Expr::block(std::mem::take(&mut expr.parts), span);
        } else if matches!(expr.node, Node::And | Node::Or) {
            let [left, right] = expr.take_parts();
            *expr = Expr::when(
                if expr.node == Node::And {
                    left
                } else {
                    left.negated()
                },
                right,
                span,
            );
        }
    }
    for index in 0..expr.parts.len() {
        let is_used = uses_part(expr, index, is_used);
        drop_unused(&mut expr.parts[index], is_used, summaries);
    }
    if !is_used {
        match expr.node {
            Node::Block => expr.parts.retain(|item| !item.is_nothing()),
            Node::If if expr.parts[1].is_nothing() && expr.parts[2].is_nothing() => {
                *expr = expr.parts[0].take();
                drop_unused(expr, false, summaries);
            }
            _ => {}
        }
    }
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
            for (index, _) in expr
                .parts
                .iter()
                .enumerate()
                .filter(|(_, argument)| !argument.parts.is_empty())
            {
                unread.remove(&(id, index));
            }
        }
    });
    fn keep<T>(items: &mut Vec<T>, id: FunctionId, unread: &HashSet<(FunctionId, usize)>) {
        let mut indexes = 0..;
        items.retain(|_| {
            indexes
                .next()
                .is_some_and(|index| !unread.contains(&(id, index)))
        });
    }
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
