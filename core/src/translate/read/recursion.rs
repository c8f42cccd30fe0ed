//! Refuses a function that calls itself with nothing to stop it. What happens then is the
//! dialect's own affair: a fault that can be caught in some, and a limit in others.

use crate::translate::analysis::CallGraph;
use crate::translate::portable::{Expr, FunctionId, Node, Program, Role};

pub(super) fn refuse_endless(program: &mut Program) {
    let mut calls = Vec::new();
    for (index, function) in program.functions.iter().enumerate() {
        certain_calls(&function.body, &mut |callee| {
            if program.function(callee).role == Role::Script {
                calls.push((FunctionId(index), callee));
            }
        });
    }
    for id in CallGraph::new(program, calls).recursive() {
        let function = program.function_mut(id);
        function.body = Expr::refusal(
            "this function calls itself without end, and the depth limit is not translated",
            "give the recursion a condition that stops it",
            function.span,
        );
    }
}

/// Visits the calls that are made before any choice, and tells whether control is sure to go on.
fn certain_calls(expr: &Expr, visit: &mut impl FnMut(FunctionId)) -> bool {
    let chooses = matches!(expr.node, Node::If | Node::And | Node::Or | Node::Try)
        || expr.node.loop_label().is_some();
    let certain = if chooses {
        &expr.parts[..1]
    } else {
        &expr.parts
    };
    if !certain.iter().all(|part| certain_calls(part, visit)) {
        return false;
    }
    if let Node::Call(id) = expr.node {
        visit(id);
    }
    !chooses && !expr.diverts()
}
