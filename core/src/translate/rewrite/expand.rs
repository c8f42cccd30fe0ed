//! Replaces operations that a target lacks by helpers.

use crate::analysis::Kinds;
use crate::translate::portable::{Expr, Node, Op, Program};
use crate::translate::read::sequence;
use crate::translate::{Job, Stop};

/// Replaces each operation that `lacks` picks by the helper `@name` of the target's prelude or the
/// standard one. The helper may use other operations, but not the one that it stands for.
pub fn expand(job: &mut Job, lacks: impl Fn(Op, &Expr) -> bool) -> Result<(), Stop> {
    let is_lacking = |expr: &Expr| matches!(expr.node, Node::Op(op) if lacks(op, expr));
    while job.program.any(is_lacking) {
        let mut places = foldhash::HashMap::default();
        job.program
            .walk(|expr| places.extend(is_lacking(expr).then(|| (expr.id, job.blame(expr)))));
        job.program.rewrite(|program, expr| {
            if let (Node::Op(op), Some(&place)) = (&expr.node, places.get(&expr.id)) {
                let name = format!("@{}", op.name());
                *expr = match program.link(&name, expr.parts.len()) {
                    Some(id) => {
                        Expr::new(Node::Call(id), std::mem::take(&mut expr.parts), expr.span)
                    }
                    None => {
                        let reason =
                            format!("the target has nothing for the operation `{}`", op.name());
                        Expr::refusal(
                            &reason,
                            "take this step out, translate the rest, and port the step by hand",
                            place,
                        )
                    }
                };
            }
        });
        job.specialise()?;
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
    let (yes, no) = (subject.ty.kinds & kinds, subject.ty.kinds - kinds);
    let is_inverted = no == Kinds::NIL || no.each().count() < yes.each().count();
    let tested = if is_inverted { no } else { yes };
    let mut steps = Vec::new();
    let mut value = subject;
    if tested.each().count() != 1 && value.as_variable().is_none() {
        let held = program.add_temporary("value");
        steps.push(Expr::assign(held, value, span));
        value = Expr::variable(held, span);
    }
    let tests = tested
        .each()
        .map(|kind| value.clone().inside(Node::Is(kind)));
    let test = tests.reduce(Expr::or).unwrap_or(Expr::bool(false, span));
    let test = if is_inverted { test.negated() } else { test };
    if steps.is_empty() {
        test
    } else {
        sequence(steps, test, span)
    }
}
