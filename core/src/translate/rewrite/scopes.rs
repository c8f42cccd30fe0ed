//! Finds where each local variable of a flattened program begins.

use std::collections::BTreeSet;

use foldhash::HashMap;

use crate::translate::Job;
use crate::translate::portable::{Expr, Literal, Node, Program, VarId};

/// Whether a statement only marks where a variable begins. A target without declarations skips it.
pub fn is_declaration(statement: &Expr) -> bool {
    matches!(statement.node, Node::Assign(_))
        && statement.parts[0].node == Node::Literal(Literal::Unset)
}

/// Makes each local a parameter, or the variable of a loop or handler and mentioned only inside it,
/// or else first assigned by a statement of a block that holds all its later uses.
pub fn declare(job: &mut Job) {
    job.program
        .rewrite_bodies(|program, _, body| bind_directly(program, body));
    job.infer();
    job.program.rewrite_bodies(|program, id, body| {
        let mut locals = BTreeSet::new();
        body.walk(&mut |expr| {
            locals.extend(expr.mentioned().filter(|&id| !program.variable(id).global))
        });
        locals.retain(|local| !program.function(id).parameters.contains(local));
        for local in locals {
            if !is_closed(body, local) {
                introduce(body, local);
            }
        }
    });
}

/// The variable that a loop or a handler assigns its own to at once.
fn alias(expr: &Expr) -> Option<VarId> {
    let binder = expr.parts[expr.node.binder()?].as_variable();
    let body = expr.parts.last()?;
    let first = body.parts.first()?;
    match first.node {
        Node::Assign(id)
            if first.parts[0].as_variable() == binder
                && body.count(|part| part.node == first.node) == 1 =>
        {
            Some(id)
        }
        _ => None,
    }
}

/// Lets a loop or a handler bind the script's own variable, if nothing else mentions that.
fn bind_directly(program: &Program, body: &mut Expr) {
    let mut outside: HashMap<VarId, isize> = HashMap::default();
    body.walk(&mut |expr| {
        if let Some(id) = expr.mentioned() {
            *outside.entry(id).or_default() += 1;
        }
        if let Some((id, inside)) = alias(expr).zip(expr.parts.last()) {
            *outside.entry(id).or_default() -=
                inside.count(|part| part.mentioned() == Some(id)) as isize;
        }
    });
    body.rewrite(&mut |expr| {
        let (Some(id), Some(binder)) = (alias(expr), expr.node.binder()) else {
            return;
        };
        if outside[&id] == 0 && !program.variable(id).global {
            let own = expr.parts[binder].as_variable();
            expr.parts
                .last_mut()
                .expect("it has a body")
                .parts
                .remove(0);
            expr.rename(|mentioned| {
                if Some(mentioned) == own {
                    id
                } else {
                    mentioned
                }
            });
        }
    });
}

fn starts(statement: &Expr, id: VarId) -> bool {
    statement.node == Node::Assign(id) && !statement.parts[0].mentions(id)
}

/// Whether the statement mentions the variable outside its blocks.
fn heading_mentions(statement: &Expr, id: VarId) -> bool {
    let binder = statement.node.binder();
    let mut heading = statement
        .parts
        .iter()
        .enumerate()
        .filter(|(index, part)| part.node != Node::Block && Some(*index) != binder);
    statement.mentioned() == Some(id) || heading.any(|(_, part)| part.mentions(id))
}

/// Whether every read in the block comes after an assignment in the same block or one around it.
fn is_closed(block: &Expr, id: VarId) -> bool {
    block
        .parts
        .iter()
        .take_while(|statement| !starts(statement, id))
        .all(|statement| {
            let binds = statement
                .node
                .binder()
                .is_some_and(|binder| statement.parts[binder].mentions(id));
            let unbound = &statement.parts[..statement.parts.len() - usize::from(binds)];
            !heading_mentions(statement, id)
                && unbound
                    .iter()
                    .filter(|part| part.node == Node::Block)
                    .all(|inner| is_closed(inner, id))
        })
}

/// Whether every way through the statement that comes out assigns the variable before reading it.
fn assigns_first(statement: &Expr, id: VarId) -> bool {
    let does = |block: &Expr| match block.parts.iter().find(|inner| inner.mentions(id)) {
        Some(first) => assigns_first(first, id),
        None => block.diverts(),
    };
    let branches =
        matches!(statement.node, Node::If | Node::Try) && !heading_mentions(statement, id);
    starts(statement, id) || branches && statement.blocks().all(does)
}

/// Declares the variable as deep in the block as its uses allow.
fn introduce(block: &mut Expr, id: VarId) {
    let Some(first) = block
        .parts
        .iter()
        .position(|statement| statement.mentions(id))
    else {
        return;
    };
    let is_alone = !block.parts[first + 1..]
        .iter()
        .any(|statement| statement.mentions(id));
    let statement = &mut block.parts[first];
    if is_alone
        && !heading_mentions(statement, id)
        && statement
            .blocks()
            .filter(|inner| inner.mentions(id))
            .count()
            == 1
    {
        let is_loop = statement.node.loop_label().is_some();
        let inner = statement
            .blocks_mut()
            .find(|inner| inner.mentions(id))
            .expect("one block mentions it");
        // One pass of a loop may read what the last one left.
        if !is_loop
            || inner
                .parts
                .iter()
                .find(|inner| inner.mentions(id))
                .is_some_and(|first| assigns_first(first, id))
        {
            return introduce(inner, id);
        }
    }
    let span = block.parts[first].span;
    block.parts.insert(
        first,
        Expr::assign(id, Expr::literal(Literal::Unset, span), span),
    );
}
