//! Maps for targets whose keys are only strings, or are kept in an order of their own.

use std::collections::BTreeSet;

use super::sites::spread;
use crate::translate::portable::{Expr, Key, Kinds, Node, Obstacle, Op, Program};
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
            *expr = Expr::sequence(std::mem::take(&mut expr.parts), keys, expr.span);
        }
    });
    let mut ordered = BTreeSet::new();
    program.walk(|expr| {
        if expr.is_op(Op::Keys) {
            ordered.extend(expr.parts[0].ty.sites());
        }
    });
    spread(program, &mut ordered);
    let is_ordered = |map: &Expr| {
        map.ty
            .origins_of(Kinds::MAP)
            .any(|site| ordered.contains(&site))
    };
    program.rewrite(|program, expr| {
        let ty = expr.ty.clone();
        match expr.node {
            Node::Map if is_ordered(expr) => *expr = with_order(expr.take()),
            Node::Op(op)
                if let Some(map) = op.container()
                    && is_ordered(&expr.parts[map]) =>
            {
                on_ordered_map(program, op, expr)
            }
            _ => {}
        }
        expr.ty = ty;
    });
    job.specialise()
}

fn with_order(map: Expr) -> Expr {
    let span = map.span;
    let keys = map.parts.iter().step_by(2).cloned().collect();
    let parts = vec![
        Expr::text("order", span),
        Expr::new(Node::List, keys, span),
        Expr::text("entries", span),
        map,
    ];
    Expr::new(Node::Map, parts, span)
}

fn on_ordered_map(program: &mut Program, op: Op, expr: &mut Expr) {
    let span = expr.span;
    match op {
        Op::Copy => {}
        Op::SetEntry | Op::Remove | Op::Clear | Op::Keys => {
            let helper = format!("ordered_{}", op.name());
            *expr = program.call(&helper, std::mem::take(&mut expr.parts), span);
        }
        _ => {
            let operands = vec![expr.parts[0].take(), Expr::text("entries", span)];
            expr.parts[0] = Expr::op(Op::Entry, operands, span);
        }
    }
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
