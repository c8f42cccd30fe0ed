//! Loops and stores for targets with less of a `for`. Run these last before flattening, since
//! specialising would undo them.

use crate::translate::analysis::Summaries;

use crate::translate::Job;
use crate::translate::portable::{Expr, Kinds, Node, Op};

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
        if list.as_variable().is_none_or(|id| assigned.contains(id)) {
            list = program.hold("items", list.take().spanning(span), &mut steps);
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
            _ => Expr::sequence(vec![Expr::assign(id, item, span)], body, span),
        };
        let parts = vec![position, Expr::int(0, span), last, body];
        *expr = Expr::sequence(steps, Expr::new(Node::Count(label, 1), parts, span), span);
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
            expr.parts[1] = program.hold("first", expr.parts[1].take().spanning(span), &mut steps);
        }
        expr.parts[2] = program.hold("last", expr.parts[2].take().spanning(span), &mut steps);
        *expr = Expr::sequence(steps, expr.take(), span);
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
                *jump = Expr::sequence(vec![advance(span)], jump.take(), span);
            }
        });
        let body = Expr::sequence(vec![body], advance(span), span);
        let (op, bound) = match last.as_one_less() {
            _ if step < 0 => (Op::GreaterOrEqual, last),
            Some(end) => (Op::Less, end.clone()),
            None => (Op::LessOrEqual, last),
        };
        let goes_on = Expr::op(op, vec![counter, bound], span);
        let repeat = Expr::new(Node::While(label), vec![goes_on, body], span).typed(Kinds::NIL);
        *expr = Expr::sequence(vec![Expr::assign(id, first, span)], repeat, span);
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
        let changes_it = (expr.parts[1].ty.sites()).any(|site| value.changes.contains(site));
        if changes_it || !expr.parts[1..].iter().all(commutes) {
            let mut steps = Vec::new();
            expr.parts[0] = program.hold("value", expr.parts[0].take().spanning(span), &mut steps);
            *expr = Expr::sequence(steps, expr.take(), span);
        }
    });
    job.infer();
}
