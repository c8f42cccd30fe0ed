//! Loops that every target can write as its own `for`.

use foldhash::HashMap;

use crate::translate::analysis::{Summaries, Uses};
use crate::translate::portable::{Expr, Kinds, Label, Node, Obstacle, Op, Program, Role, VarId};

use crate::translate::{Job, Stop};

/// Turns `i = a; while i <= b { ...; i = i + 1 }` into a `Count`, where nothing can tell.
pub fn counting_loops(job: &mut Job) -> Result<(), Stop> {
    let summaries = Summaries::new(&job.program);
    let mut changed = false;
    job.program.rewrite_bodies(|program, _, body| {
        let uses = Uses::of(body, &[]);
        let mut reads_inside: HashMap<VarId, usize> = HashMap::default();
        body.walk(&mut |block| {
            for pair in block.parts.windows(2).filter(|_| block.node == Node::Block) {
                if let Some((counter, _)) = counts(program, &summaries, &pair[0], &pair[1]) {
                    *reads_inside.entry(counter).or_default() +=
                        Uses::of(&pair[1], &[]).reads(counter);
                }
            }
        });
        body.rewrite(&mut |block| {
            if block.node != Node::Block {
                return;
            }
            for position in (1..block.parts.len()).rev() {
                let Some((counter, step)) = counts(
                    program,
                    &summaries,
                    &block.parts[position - 1],
                    &block.parts[position],
                ) else {
                    continue;
                };
                if reads_inside.get(&counter) != Some(&uses.reads(counter)) {
                    continue;
                }
                let [first] = block.parts[position - 1].take().take_parts();
                let repeat = &mut block.parts[position];
                let [mut condition, mut pass] = repeat.take_parts();
                let [variable, last] = condition.take_parts();
                pass.parts.pop();
                repeat.node = Node::Count(repeat.node.loop_label().expect("it is a loop"), step);
                repeat.parts = vec![variable, first, last, pass];
                changed = true;
            }
        });
    });
    if changed { job.specialise() } else { Ok(()) }
}

/// The counter and the step, if these two statements are a loop that counts.
fn counts(
    program: &Program,
    summaries: &Summaries,
    start: &Expr,
    repeat: &Expr,
) -> Option<(VarId, i64)> {
    let (&Node::Assign(counter), &Node::While(label), [condition, pass]) =
        (&start.node, &repeat.node, repeat.parts.as_slice())
    else {
        return None;
    };
    let (advance, body) = pass
        .parts
        .split_last()
        .filter(|_| pass.node == Node::Block)?;
    let next = advance
        .parts
        .first()
        .filter(|_| advance.node == start.node)?;
    let ([current, stride], [tested, limit]) = (next.parts.as_slice(), condition.parts.as_slice())
    else {
        return None;
    };
    let step = match next.node {
        Node::Op(Op::Add) => stride.as_int()?,
        Node::Op(Op::Subtract) => stride.as_int()?.checked_neg()?,
        _ => return None,
    };
    let is_counter =
        |expr: &Expr| expr.as_variable() == Some(counter) && expr.ty.kinds == Kinds::INT;
    let is_plain = |statement: &Expr| {
        !statement.contains(&Node::Continue(label))
            && !summaries.of(statement).assigns.contains(counter)
    };
    let bound = summaries.of(limit);
    let fits = step != 0
        && condition.is_op(if step > 0 {
            Op::LessOrEqual
        } else {
            Op::GreaterOrEqual
        })
        && is_counter(current)
        && is_counter(tested)
        && !program.variable(counter).global
        && body.iter().all(is_plain)
        && bound.is_pure()
        && !summaries.of(pass).disturbs(&bound);
    fits.then_some((counter, step))
}

/// Leaves no `Each` whose body may change its list, so that it is the same whether live or not.
pub fn stable_lists(job: &mut Job) -> Result<(), Stop> {
    let summaries = Summaries::new(&job.program);
    let mut changed = false;
    job.program.rewrite(|program, expr| {
        let (Node::Each { label, live }, span) = (expr.node.clone(), expr.span) else {
            return;
        };
        let changes = summaries.of(&expr.parts[2]).changes;
        if !expr.parts[1].ty.sites().any(|site| changes.contains(site)) {
            return;
        }
        changed = true;
        if !live {
            expr.parts[1] = program.call("snapshot", vec![expr.parts[1].take()], span);
            return;
        }
        *expr = by_position(program, expr.take(), label);
    });
    if changed { job.specialise() } else { Ok(()) }
}

/// An `Each` as a `While` that looks at the list afresh for every pass.
fn by_position(program: &mut Program, mut each: Expr, label: Label) -> Expr {
    let span = each.span;
    let item = each.bound_variable().expect("a loop has a variable");
    let [_, source, body] = each.take_parts();
    let mut steps = Vec::new();
    let list = program.hold("items", source, &mut steps);
    let counter = program.add_temporary("position");
    steps.push(Expr::assign(counter, Expr::int(0, span), span));

    let position = Expr::variable(counter, span);
    let current = Expr::op(Op::Item, vec![list.clone(), position.clone()], span);
    let next = Expr::op(Op::Add, vec![position.clone(), Expr::int(1, span)], span);
    let pass = vec![
        Expr::assign(item, current, span),
        Expr::assign(counter, next, span),
        body,
    ];
    let count = Expr::op(Op::Count, vec![list], span);
    let goes_on = Expr::op(Op::Less, vec![position, count], span);
    let parts = vec![goes_on, Expr::block(pass, span)];
    Expr::sequence(steps, Expr::new(Node::While(label), parts, span), span)
}

/// A live loop over a map goes through a list of its keys or pairs, which misses later changes.
pub(in crate::translate) fn refuse_changing_maps(job: &Job) -> Result<(), Stop> {
    let program = &job.program;
    let summaries = Summaries::new(&job.program);
    job.refuse_where(|expr| {
        let (Node::Each { live: true, .. }, [_, list, body]) = (&expr.node, &expr.parts[..]) else {
            return None;
        };
        let is_made = match list.node {
            Node::Call(id) => program.function(id).role != Role::Script,
            _ => list.is_op(Op::Keys),
        };
        let map = &list.parts.first().filter(|_| is_made)?.ty;
        let has_pairs = program
            .sites_of(&list.ty)
            .any(|site| site.items.may_be(Kinds::LIST));
        let changes = summaries.of(body).changes;
        let is_unstable =
            |site| changes.contains(site) && (has_pairs || program.sites[site].shrinks);
        let reason = "this loop changes the map that it goes through";
        map.origins_of(Kinds::MAP)
            .any(is_unstable)
            .then(|| Obstacle::new(reason, "go through a list of the keys"))
    })
}
