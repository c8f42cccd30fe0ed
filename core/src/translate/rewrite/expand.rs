//! Replaces operations that a target lacks by helpers.

use foldhash::HashMap;

use super::twins::merge_twins;
use crate::translate::portable::{Expr, Kinds, Node, Obstacle, Op, Program};
use crate::translate::{Job, Stop};

/// Replaces each operation that `lacks` picks by the helper `@name` of the target's prelude or the
/// standard one. The helper may use other operations, but not the one that it stands for.
pub fn expand(job: &mut Job, lacks: impl Fn(Op, &Expr) -> bool) -> Result<(), Stop> {
    let is_lacking = |expr: &Expr| matches!(expr.node, Node::Op(op) if lacks(op, expr));
    while job.program.any(is_lacking) {
        let mut places = HashMap::default();
        job.program.walk(|expr| {
            if is_lacking(expr) {
                places.insert(expr.id, job.blame(expr));
            }
        });
        job.program.rewrite(|program, expr| {
            let (&Node::Op(op), Some(&place)) = (&expr.node, places.get(&expr.id)) else {
                return;
            };
            let name = op.name();
            *expr = match program.link(&format!("@{name}"), expr.parts.len()) {
                Some(id) => Expr::new(Node::Call(id), std::mem::take(&mut expr.parts), expr.span),
                None => {
                    let reason = format!("the target has nothing for the operation `{name}`");
                    Expr::refusal(&reason, Obstacle::PORT_BY_HAND, place)
                }
            };
        });
        job.specialise()?;
        merge_twins(job);
    }
    Ok(())
}

/// Leaves only tests of one plain kind, and as few of them as the subject's type allows.
pub fn single_tests(job: &mut Job) {
    job.program.rewrite(|program, expr| {
        if let Node::Is(kinds) = expr.node {
            let [subject] = expr.take_parts();
            *expr = single_test(program, subject, kinds);
        } else if expr.is_op(Op::Not) && expr.parts[0].is_op(Op::Not) {
            *expr = expr.parts[0].parts[0].take();
        }
    });
    job.infer();
}

fn single_test(program: &mut Program, subject: Expr, kinds: Kinds) -> Expr {
    let span = subject.span;
    let yes = subject.ty.kinds & kinds;
    let no = subject.ty.kinds - kinds;
    let is_inverted = no == Kinds::NIL || no.each().count() < yes.each().count();
    let tested = if is_inverted { no } else { yes };
    let mut steps = Vec::new();
    let mut value = subject;
    if tested.each().count() != 1 && value.as_variable().is_none() {
        value = program.hold("value", value, &mut steps);
    }
    let tests = tested
        .each()
        .map(|kind| value.clone().inside(Node::Is(kind)));
    let test = tests.reduce(Expr::or).unwrap_or(Expr::bool(false, span));
    let test = if is_inverted { test.negated() } else { test };
    if steps.is_empty() {
        test
    } else {
        Expr::sequence(steps, test, span)
    }
}
