//! Loops and stores for targets with less of a `for`. Run these last before flattening, since
//! specialising would undo them.

use crate::analysis::{Kinds, Summaries};
use crate::source::Span;
use crate::translate::Job;
use crate::translate::portable::{Expr, Node, Op, Program};
use crate::translate::read::sequence;

/// Turns each `Each` over a list that `picks` into a `Count` of its positions. The lists must be
/// stable.
pub fn indexed_loops(job: &mut Job, picks: impl Fn(&Expr) -> bool) {
    let summaries = Summaries::new(&job.program);
    job.program.rewrite(|program, expr| {
        let (&Node::Each { label, .. }, span) = (&expr.node, expr.span) else {
            return;
        };
        if !picks(&expr.parts[1]) {
            return;
        }
        let assigned = summaries.of(expr).assigns;
        let [variable, mut list, body] = expr.take_parts();
        let mut steps = Vec::new();
        if list.as_variable().is_none_or(|id| assigned.contains(&id)) {
            hold(program, "items", &mut list, &mut steps, span);
        }
        let position = Expr::variable(program.add_temporary("index"), span);
        let item = Expr::op(Op::Item, vec![list.clone(), position.clone()], span);
        let count = Expr::op(Op::Count, vec![list], span);
        let last = Expr::op(Op::Subtract, vec![count, Expr::int(1, span)], span);
        let id = variable.as_variable().expect("a loop has a variable");
        let body = match body.statements() {
            // The script's own variable can take the item directly.
            [first, rest @ ..]
                if let Node::Assign(own) = first.node
                    && first.parts[0] == variable
                    && !rest.iter().any(|statement| statement.mentions(id)) =>
            {
                let statements = [&[Expr::assign(own, item, span)], rest].concat();
                Expr::block(statements, body.span)
            }
            _ => sequence(vec![Expr::assign(id, item, span)], body, span),
        };
        let parts = vec![position, Expr::int(0, span), last, body];
        *expr = sequence(steps, Expr::new(Node::Count(label, 1), parts, span), span);
    });
    job.infer();
}

/// Makes the last bound of each `Count` one that can be evaluated again before every pass.
pub fn steady_limits(job: &mut Job) {
    let summaries = Summaries::new(&job.program);
    job.program.rewrite(|program, expr| {
        let (Node::Count(..), span) = (&expr.node, expr.span) else {
            return;
        };
        let limit = summaries.of(&expr.parts[2]);
        let calls = expr.parts[2].any(&mut |part| matches!(part.node, Node::Call(_)));
        if limit.is_pure() && !calls && !summaries.of(expr).disturbs(&limit) {
            return;
        }
        let mut steps = Vec::new();
        if !summaries.of(&expr.parts[1]).commutes_with(&limit) {
            hold(program, "first", &mut expr.parts[1], &mut steps, span);
        }
        hold(program, "last", &mut expr.parts[2], &mut steps, span);
        *expr = sequence(steps, expr.take(), span);
    });
    job.infer();
}

/// Turns each `Count` into a `While`.
pub fn while_loops(job: &mut Job) {
    steady_limits(job);
    job.program.rewrite(|_, expr| {
        let (&Node::Count(label, step), span) = (&expr.node, expr.span) else {
            return;
        };
        let [counter, first, last, mut body] = expr.take_parts();
        let id = counter.as_variable().expect("a loop has a variable");
        let advance = |span| {
            let (op, amount) = match step.checked_neg() {
                Some(down) if step < 0 => (Op::Subtract, down),
                _ => (Op::Add, step),
            };
            let next = Expr::op(op, vec![counter.clone(), Expr::int(amount, span)], span);
            Expr::assign(id, next, span)
        };
        body.rewrite(&mut |jump| {
            if jump.node == Node::Continue(label) {
                let span = jump.span;
                *jump = sequence(vec![advance(span)], jump.take(), span);
            }
        });
        let body = sequence(vec![body], advance(span), span);
        let (op, bound) = match (step > 0, last.parts.as_slice()) {
            (true, [end, one]) if last.is_op(Op::Subtract) && one.as_int() == Some(1) => {
                (Op::Less, end.clone())
            }
            (true, _) => (Op::LessOrEqual, last),
            (false, _) => (Op::GreaterOrEqual, last),
        };
        let goes_on = Expr::op(op, vec![counter, bound], span);
        let repeat = Expr::new(Node::While(label), vec![goes_on, body], span).typed(Kinds::NIL);
        *expr = sequence(vec![Expr::assign(id, first, span)], repeat, span);
    });
    job.infer();
}

/// Lets a store into a container evaluate its value after the container and the key.
pub fn late_values(job: &mut Job) {
    let summaries = Summaries::new(&job.program);
    job.program.rewrite(|program, expr| {
        let (Node::Op(Op::SetItem | Op::SetEntry), span) = (&expr.node, expr.span) else {
            return;
        };
        let value = summaries.of(&expr.parts[0]);
        let commutes = |part: &Expr| summaries.of(part).commutes_with(&value);
        // A map that loses a key is rebuilt, so a value that changes the map has to come first.
        let changes_it = (expr.parts[1].ty.sites()).any(|site| value.changes.contains(&site));
        if changes_it || !expr.parts[1..].iter().all(commutes) {
            let mut steps = Vec::new();
            hold(program, "value", &mut expr.parts[0], &mut steps, span);
            *expr = sequence(steps, expr.take(), span);
        }
    });
    job.infer();
}

/// Evaluates the value among `steps`, and leaves a variable in its place.
fn hold(program: &mut Program, name: &str, value: &mut Expr, steps: &mut Vec<Expr>, span: Span) {
    let id = program.add_temporary(name);
    let held = Expr::variable(id, span).typed(value.ty.clone());
    steps.push(Expr::assign(id, std::mem::replace(value, held), span));
}
