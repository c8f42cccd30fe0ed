//! Simpler homes for what a script keeps globally.

use foldhash::HashMap;

use crate::translate::analysis::{Effects, Summaries, callees, read_unassigned};
use crate::translate::portable::{Expr, FunctionId, Literal, Node, Op, Program, VarId};

/// Makes a global a local of the one function that mentions it, if no call needs what it held.
/// Tells whether there was any.
pub(super) fn localise(program: &mut Program, summaries: &Summaries) -> bool {
    let mut localised = false;
    for (id, mut globals) in sole_users(program) {
        // A prelude's global may yet be mentioned by a helper that is linked later.
        globals.retain(|&global| {
            program.prelude_global(&program.variable(global).name) != Some(global)
        });
        if id != Program::MAIN {
            let body = &program.function(id).body;
            let unassigned = read_unassigned(body);
            let mut of_calls = Effects::default();
            body.walk(&mut |expr| {
                for callee in callees(expr) {
                    of_calls.add(summaries.function(callee));
                }
            });
            globals.retain(|&global| {
                !unassigned.contains(&global) && !of_calls.assigns.contains(global)
            });
        }
        for global in globals {
            program.variable_mut(global).global = false;
            localised = true;
        }
    }
    localised
}

/// For each function, the globals that no other mentions.
fn sole_users(program: &Program) -> HashMap<FunctionId, Vec<VarId>> {
    let mut users: HashMap<VarId, Option<FunctionId>> = HashMap::default();
    for (id, function) in program.live() {
        function.body.walk(&mut |expr| {
            if let Some(global) = expr.mentioned().filter(|&own| program.variable(own).global) {
                let user = users.entry(global).or_insert(Some(id));
                user.take_if(|other| *other != id);
            }
        });
    }
    let mut globals: HashMap<FunctionId, Vec<VarId>> = HashMap::default();
    for (global, user) in users {
        if let Some(id) = user {
            globals.entry(id).or_default().push(global);
        }
    }
    globals
}

/// Makes a global of each key of the receiver of plain calls, if only its keys are ever used.
pub(super) fn split_receiver(program: &mut Program) {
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
