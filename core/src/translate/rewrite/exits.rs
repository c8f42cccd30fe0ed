//! Jumps for a target that can only leave or continue its innermost loop.

use crate::translate::Job;
use crate::translate::portable::{Expr, Label, Node, Program, Role};
use crate::translate::specialise::opposite;

/// Removes each `Labeled` from a flattened program, and each jump past the innermost loop.
pub fn single_exits(job: &mut Job) {
    job.program.rewrite_bodies(|program, id, body| {
        body.rewrite(&mut continue_at_end);
        body.rewrite(&mut |block| {
            if block.node == Node::Block {
                block.parts = std::mem::take(&mut block.parts)
                    .into_iter()
                    .flat_map(unlabel)
                    .collect();
            }
        });
        body.rewrite(&mut |block| {
            if block.node == Node::Block {
                let statements = std::mem::take(&mut block.parts).into_iter();
                block.parts = statements
                    .flat_map(|statement| relay_jumps(program, statement))
                    .collect();
            }
        });
        body.rewrite(&mut drop_last_continue);
        body.rewrite(&mut tidy_branch);
        guard_clauses(body, program.function(id).role != Role::Script, false);
    });
    job.infer();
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
    let mut branched = body.clone();
    if skip_by_branching(&mut branched.parts, label) {
        return branched.parts;
    }
    if !body.diverts() {
        let end = crate::source::Span::new(span.end, span.end);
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
    let mut inner = Vec::new();
    statement.walk(&mut |expr| inner.extend(expr.node.loop_label()));
    let mut flags = Vec::new();
    statement.rewrite(&mut |block| {
        let Some(jump) = block.parts.last_mut().filter(|_| block.node == Node::Block) else { return };
        if !matches!(jump.node, Node::Break(label) | Node::Continue(label) if !inner.contains(&label)) {
            return;
        }
        let (span, node) = (jump.span, std::mem::replace(&mut jump.node, Node::Break(own)));
        let flag = flags.iter().find(|(known, _)| *known == node).map(|&(_, flag)| flag).unwrap_or_else(|| {
            let flag = program.add_temporary("leaving");
            flags.push((node, flag));
            flag
        });
        block.parts.insert(block.parts.len() - 1, Expr::assign(flag, Expr::bool(true, span), span));
    });
    let (span, end) = (
        statement.span,
        crate::source::Span::new(statement.span.end, statement.span.end),
    );
    let mut statements: Vec<Expr> = flags
        .iter()
        .map(|&(_, flag)| Expr::assign(flag, Expr::bool(false, span), span))
        .collect();
    statements.push(statement);
    let relay = |(node, flag)| {
        Expr::when(
            Expr::variable(flag, end),
            Expr::block(vec![Expr::leaf(node, end)], end),
            end,
        )
    };
    statements.extend(flags.into_iter().map(relay));
    statements
}

/// Puts a branch that does nothing last, and ends each block where it stops.
fn tidy_branch(expr: &mut Expr) {
    let is_empty = |block: &Expr| block.node == Node::Block && block.parts.is_empty();
    if expr.node == Node::If && is_empty(&expr.parts[1]) && !is_empty(&expr.parts[2]) {
        expr.parts[0] = opposite(expr.parts[0].take());
        expr.parts.swap(1, 2);
    }
    if let Some(last) = expr
        .parts
        .iter()
        .position(Expr::diverts)
        .filter(|_| expr.node == Node::Block)
    {
        expr.parts.truncate(last + 1);
    }
}

/// Writes `if c { rest } else { throw }` as `if !c { throw }; rest`. A helper loses every `else`
/// that follows a branch which does not come back, but the script's own chains keep their shape.
fn guard_clauses(block: &mut Expr, is_helper: bool, is_chained: bool) {
    let mut position = 0;
    while let Some(statement) = block.parts.get_mut(position) {
        position += 1;
        let mut rest = Vec::new();
        if statement.node == Node::If {
            let is_exit = |branch: &Expr| matches!(branch.parts.as_slice(), [only] if matches!(only.node, Node::Throw | Node::Break(_) | Node::Continue(_)));
            if is_exit(&statement.parts[2]) && !is_exit(&statement.parts[1]) && !is_chained {
                statement.parts[0] = opposite(statement.parts[0].take());
                statement.parts.swap(1, 2);
            }
            let is_chain = is_chained
                || matches!(statement.parts[2].parts.as_slice(), [only] if only.node == Node::If);
            if is_helper && statement.parts[1].diverts()
                || is_exit(&statement.parts[1]) && !is_chain
            {
                rest = std::mem::take(&mut statement.parts[2].parts);
            }
        }
        let is_choice = statement.node == Node::If;
        for (index, inner) in statement.blocks_mut().enumerate() {
            guard_clauses(
                inner,
                is_helper,
                is_choice && index == 1 && inner.parts.len() == 1,
            );
        }
        block.parts.splice(position..position, rest);
    }
}
