//! Maps for targets whose keys are only strings, or are kept in an order of their own.

use std::collections::BTreeSet;

use crate::analysis::{Key, Kinds};
use crate::translate::portable::{Expr, Node, Obstacle, Op, Program};
use crate::translate::read::sequence;
use crate::translate::{Job, Stop};

/// Writes integer keys as text, with a mark if they could meet strings.
pub fn string_keys(job: &mut Job) -> Result<(), Stop> {
    job.refuse_where(|expr| {
        let odd = keys_of(expr).fold(Kinds::NONE, |all, key| all | expr.parts[key].ty.kinds)
            - Kinds::STR
            - Kinds::INT;
        let reason = format!("a map's key may be {odd} here, but the target's keys are strings");
        (!odd.is_empty()).then(|| Obstacle::new(&reason, "use strings or integers as keys"))
    })?;
    let program = &mut job.program;
    let listed = |program: &Program, expr: &Expr| match expr.node {
        Node::Op(Op::Keys) => program
            .sites_of(&expr.parts[0].ty)
            .fold(Kinds::NONE, |all, site| all | site.keys.kinds),
        _ => Kinds::NONE,
    };
    let mixed = Kinds::STR | Kinds::INT;
    let is_marked = program
        .sites
        .iter()
        .any(|site| (site.keys.kinds | site.asked.kinds).contains(mixed))
        || program.any(|expr| listed(program, expr) == mixed);
    let (encode, decode) = if is_marked {
        ("marked_key", "unmarked_keys")
    } else {
        ("key_text", "integer_keys")
    };
    let mut changed = false;
    program.rewrite(|program, expr| {
        let span = expr.span;
        for key in keys_of(expr).collect::<Vec<_>>() {
            if expr.parts[key].ty.may_be(Kinds::INT) {
                expr.parts[key] = program.call(encode, vec![expr.parts[key].take()], span);
                changed = true;
            }
        }
        if listed(program, expr).meets(Kinds::INT) {
            *expr = program.call(decode, vec![expr.take()], span);
        }
    });
    if changed { job.specialise() } else { Ok(()) }
}

/// Which parts of a node are keys of a map.
fn keys_of(expr: &Expr) -> impl Iterator<Item = usize> {
    match expr.node {
        Node::Map => 0..expr.parts.len(),
        Node::Op(op) => op.key().map_or(0..0, |key| key..key + 1),
        _ => 0..0,
    }
    .step_by(2)
}

/// Removes `Op::Keys`. A map whose keys are listed becomes `{order: [key...], entries: map}`.
pub fn remember_key_order(job: &mut Job) -> Result<(), Stop> {
    let program = &mut job.program;
    if !program.any(|expr| expr.is_op(Op::Keys)) {
        return Ok(());
    }
    program.rewrite(|program, expr| {
        if let Some(keys) = fixed_keys(program, expr) {
            *expr = sequence(std::mem::take(&mut expr.parts), keys, expr.span);
        }
    });
    let mut ordered = BTreeSet::new();
    program.walk(|expr| {
        ordered.extend(
            expr.is_op(Op::Keys)
                .then(|| expr.parts[0].ty.sites())
                .into_iter()
                .flatten(),
        )
    });
    spread(program, &mut ordered);
    let is_ordered = |map: &Expr| {
        map.ty
            .origins_of(Kinds::MAP)
            .any(|site| ordered.contains(&site))
    };
    program.rewrite(|program, expr| {
        let (span, ty) = (expr.span, expr.ty.clone());
        match expr.node {
            Node::Map if is_ordered(expr) => {
                let order = Expr::new(
                    Node::List,
                    expr.parts.iter().step_by(2).cloned().collect(),
                    span,
                );
                *expr = Expr::new(
                    Node::Map,
                    vec![
                        Expr::text("order", span),
                        order,
                        Expr::text("entries", span),
                        expr.take(),
                    ],
                    span,
                );
            }
            Node::Op(op)
                if op
                    .container()
                    .is_some_and(|map| is_ordered(&expr.parts[map])) =>
            {
                match op {
                    Op::Copy => {}
                    Op::SetEntry | Op::Remove | Op::Clear | Op::Keys => {
                        *expr = program.call(
                            &format!("ordered_{}", op.name()),
                            std::mem::take(&mut expr.parts),
                            span,
                        );
                    }
                    _ => {
                        expr.parts[0] = Expr::op(
                            Op::Entry,
                            vec![expr.parts[0].take(), Expr::text("entries", span)],
                            span,
                        )
                    }
                }
            }
            _ => {}
        }
        expr.ty = ty;
    });
    job.specialise()
}

/// The keys of maps that are all made with the same ones, and never gain or lose any.
fn fixed_keys(program: &Program, expr: &Expr) -> Option<Expr> {
    let map = expr.parts.first().filter(|_| expr.is_op(Op::Keys))?;
    let shape = program.sites_of(&map.ty).next()?.shape.as_ref()?;
    if !program
        .sites_of(&map.ty)
        .all(|site| !site.reshaped && site.shape.as_ref() == Some(shape))
    {
        return None;
    }
    let keys = shape.iter().map(|key| match key {
        Key::Text(_, text) => Expr::text(text, expr.span),
        Key::Int(_, number) => Expr::int(*number, expr.span),
    });
    Some(Expr::new(Node::List, keys.collect(), expr.span))
}

/// Adds to some sites all those that one piece of code has to treat as it treats them.
pub(super) fn spread(program: &Program, sites: &mut BTreeSet<usize>) {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    program.walk(|expr| {
        let containers: Vec<&Expr> = match expr.node {
            Node::List | Node::Map | Node::Op(Op::Filled | Op::Split | Op::Characters) => {
                vec![expr]
            }
            Node::Each { .. } => vec![&expr.parts[1]],
            Node::Op(Op::Copy) => Vec::new(),
            Node::Op(Op::Keys | Op::SortedKeys) => vec![expr, &expr.parts[0]],
            Node::Op(Op::Append) => expr.parts.iter().collect(),
            Node::Op(op) => op
                .container()
                .map(|container| &expr.parts[container])
                .into_iter()
                .collect(),
            _ => Vec::new(),
        };
        groups.extend(
            containers
                .into_iter()
                .map(|container| container.ty.sites().collect()),
        );
    });
    loop {
        let before = sites.len();
        for group in &groups {
            if group.iter().any(|site| sites.contains(site)) {
                sites.extend(group);
            }
        }
        if sites.len() == before {
            return;
        }
    }
}
