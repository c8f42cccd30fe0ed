//! Jumps for a target that can only leave or continue its innermost loop.

use super::flatten::drop_unreached;
use crate::translate::Job;
use crate::translate::portable::{Expr, Label, Node, Program, Role, VarId};

/// A block that is left from more places than this becomes a loop, as branches would nest deeply.
const MAX_BRANCHES: usize = 40;

/// Removes each `Labeled` from a flattened program, and each jump past the innermost loop.
pub fn single_exits(job: &mut Job) {
    job.program.rewrite_bodies(|program, id, body| {
        body.rewrite(&mut continue_at_end);
        replace_statements(body, unlabel);
        replace_statements(body, |statement| relay_jumps(program, statement));
        body.rewrite(&mut drop_last_continue);
        body.rewrite(&mut tidy_branch);
        guard_clauses(body, program.function(id).role != Role::Script, false);
    });
    job.infer();
}

fn replace_statements(body: &mut Expr, mut replace: impl FnMut(Expr) -> Vec<Expr>) {
    body.rewrite(&mut |block| {
        if block.node == Node::Block {
            let statements = std::mem::take(&mut block.parts).into_iter();
            block.parts = statements.flat_map(&mut replace).collect();
        }
    });
}

/// Leaving a block at the end of a loop's body is going on to the next pass.
fn continue_at_end(expr: &mut Expr) {
    let Some(own) = expr.node.loop_label() else {
        return;
    };
    let Some(last) = expr.parts.last_mut().and_then(|body| body.parts.last_mut()) else {
        return;
    };
    if let Node::Labeled(label) = last.node {
        last.rewrite(&mut |jump| {
            if jump.node == Node::Break(label) {
                jump.node = Node::Continue(own);
            }
        });
    }
}

/// A handler that ends a loop's body goes on to the next pass without being told to.
fn drop_last_continue(expr: &mut Expr) {
    if let Some(own) = expr.node.loop_label()
        && let Some(last) = expr.parts.last_mut().and_then(|body| body.parts.last_mut())
        && last.node == Node::Try
    {
        last.parts[2]
            .parts
            .pop_if(|jump| jump.node == Node::Continue(own));
    }
}

/// The statements of a block that is left early: by branching if that will do, or in a loop.
fn unlabel(mut statement: Expr) -> Vec<Expr> {
    let (Node::Labeled(label), span) = (&statement.node, statement.span) else {
        return vec![statement];
    };
    let label = *label;
    let [mut body] = statement.take_parts();
    if body.count(|expr| expr.node == Node::Break(label)) <= MAX_BRANCHES {
        let mut branched = body.parts.clone();
        if skip_by_branching(&mut branched, label) {
            return branched;
        }
    }
    if !body.diverts() {
        let end = span.foot();
        body.parts.push(Expr::leaf(Node::Break(label), end));
    }
    vec![Expr::forever(label, body, span)]
}

fn skip_by_branching(statements: &mut Vec<Expr>, label: Label) -> bool {
    let jump = Node::Break(label);
    let Some(position) = statements
        .iter()
        .position(|statement| statement.contains(&jump))
    else {
        return true;
    };
    let rest = statements.split_off(position + 1);
    let statement = &mut statements[position];
    match statement.node {
        Node::Break(_) => {
            statements.pop();
            return true;
        }
        Node::If | Node::Try if rest.is_empty() => {}
        Node::If if statement.parts[1].diverts() => statement.parts[2].parts.extend(rest),
        Node::If if statement.parts[2].diverts() => statement.parts[1].parts.extend(rest),
        _ => return false,
    }
    statement
        .blocks_mut()
        .all(|block| skip_by_branching(&mut block.parts, label))
}

/// A jump out of this loop to an outer one sets a flag, which is tested just after this loop.
fn relay_jumps(program: &mut Program, mut statement: Expr) -> Vec<Expr> {
    let Some(own) = statement.node.loop_label() else {
        return vec![statement];
    };
    let inner = statement.labels();
    let mut flags: Vec<(Node, VarId)> = Vec::new();
    statement.rewrite(&mut |block| {
        if block.node != Node::Block {
            return;
        }
        let Some(mut jump) = block.parts.pop_if(|last| last.jumps_out_of(&inner)) else {
            return;
        };
        let span = jump.span;
        let node = std::mem::replace(&mut jump.node, Node::Break(own));
        let known = flags
            .iter()
            .find(|(other, _)| *other == node)
            .map(|&(_, flag)| flag);
        let flag = known.unwrap_or_else(|| program.add_temporary("leaving"));
        if known.is_none() {
            flags.push((node, flag));
        }
        block
            .parts
            .extend([Expr::assign(flag, Expr::bool(true, span), span), jump]);
    });
    let span = statement.span;
    let end = statement.span.foot();
    let reset = |&(_, flag): &(Node, VarId)| Expr::assign(flag, Expr::bool(false, span), span);
    let mut statements: Vec<Expr> = flags.iter().map(reset).collect();
    statements.push(statement);
    for (node, flag) in flags {
        let jump = Expr::block(vec![Expr::leaf(node, end)], end);
        statements.push(Expr::when(Expr::variable(flag, end), jump, end));
    }
    statements
}

/// Puts a branch that does nothing last, and ends each block where it stops.
fn tidy_branch(expr: &mut Expr) {
    let is_empty = |block: &Expr| block.node == Node::Block && block.parts.is_empty();
    if expr.node == Node::If && is_empty(&expr.parts[1]) && !is_empty(&expr.parts[2]) {
        swap_branches(expr);
    }
    if expr.node == Node::Block {
        drop_unreached(&mut expr.parts);
    }
}

/// Writes `if c { rest } else { throw }` as `if !c { throw }; rest`. A helper loses every `else`
/// that follows a branch which does not come back, but the script's own chains keep their shape.
fn guard_clauses(block: &mut Expr, is_helper: bool, is_chained: bool) {
    let mut pending = std::mem::take(&mut block.parts);
    pending.reverse();
    while let Some(mut statement) = pending.pop() {
        let is_choice = statement.node == Node::If;
        if is_choice {
            if is_exit(&statement.parts[2]) && !is_exit(&statement.parts[1]) && !is_chained {
                swap_branches(&mut statement);
            }
            let [_, then, otherwise] = &mut statement.parts[..] else {
                unreachable!("an `If` has three parts")
            };
            let is_chain =
                is_chained || matches!(&otherwise.parts[..], [only] if only.node == Node::If);
            if is_helper && then.diverts() || is_exit(then) && !is_chain {
                pending.extend(otherwise.parts.drain(..).rev());
            }
        }
        for (index, inner) in statement.blocks_mut().enumerate() {
            let is_chained = is_choice && index == 1 && inner.parts.len() == 1;
            guard_clauses(inner, is_helper, is_chained);
        }
        block.parts.push(statement);
    }
}

/// Whether a branch only throws or jumps.
fn is_exit(branch: &Expr) -> bool {
    let [only] = &branch.parts[..] else {
        return false;
    };
    matches!(only.node, Node::Throw | Node::Break(_) | Node::Continue(_))
}

fn swap_branches(choice: &mut Expr) {
    choice.parts[0] = choice.parts[0].take().opposite();
    choice.parts.swap(1, 2);
}
