//! Output for a script that asks for its column, and for a target that can only print whole lines.

use crate::translate::portable::{Expr, Node, Op, Program};
use crate::translate::read::sequence;
use crate::translate::{Job, Stop};

const PRELUDE: &str = include_str!("lines.prelude");

/// The text of an `Op::Write` without its line end, if it is seen to have one.
pub fn line_text(text: &Expr) -> Option<Expr> {
    let mut parts = if text.is_op(Op::Concat) {
        text.parts.clone()
    } else {
        vec![text.clone()]
    };
    let last = parts.pop()?;
    let rest = last.as_text()?.strip_suffix('\n')?;
    if !rest.is_empty() || parts.is_empty() {
        parts.push(Expr::text(rest, last.span));
    }
    Some(if parts.len() == 1 {
        parts.remove(0)
    } else {
        Expr::op(Op::Concat, parts, text.span)
    })
}

/// Removes `Op::Column`, by counting what is printed.
pub(in crate::translate) fn count_columns(job: &mut Job) -> Result<(), Stop> {
    if !job.program.any(|expr| expr.is_op(Op::Column)) {
        return Ok(());
    }
    job.program.load(PRELUDE);
    job.program.rewrite(|program, expr| {
        let span = expr.span;
        match expr.node {
            Node::Op(Op::Column) => *expr = program.call("current_column", Vec::new(), span),
            Node::Op(Op::Write) => {
                *expr = match line_text(&expr.parts[0]) {
                    Some(line) => program.call("put_line", vec![line], span),
                    None => program.call("put", std::mem::take(&mut expr.parts), span),
                };
            }
            _ => {}
        }
    });
    job.specialise()
}

/// Makes every `Op::Write` end a line, by keeping an unfinished one until the script ends.
pub fn whole_lines(job: &mut Job) -> Result<(), Stop> {
    let program = &mut job.program;
    if !program.any(|expr| expr.is_op(Op::Write) && line_text(&expr.parts[0]).is_none()) {
        return Ok(());
    }
    program.load(PRELUDE);
    program.rewrite_bodies(|program, id, body| {
        body.rewrite(&mut |expr| {
            let span = expr.span;
            match expr.node {
                Node::Op(Op::Write) => {
                    *expr = match line_text(&expr.parts[0]) {
                        Some(line) => program.call("write_line", vec![line], span),
                        None => program.call("write", std::mem::take(&mut expr.parts), span),
                    };
                }
                Node::Op(Op::Exit | Op::Abort) => {
                    *expr = sequence(
                        vec![program.call("flush", Vec::new(), span)],
                        expr.take(),
                        span,
                    )
                }
                Node::Return if id == Program::MAIN => {
                    let steps = vec![
                        expr.parts[0].take(),
                        program.call("flush", Vec::new(), span),
                    ];
                    *expr = sequence(steps, expr.take(), span);
                }
                _ => {}
            }
        });
        if id == Program::MAIN {
            let (whole, caught) = (body.span, program.add_temporary("error"));
            let (start, end) = (
                body.statements().first().map_or(whole, |first| first.span),
                crate::source::Span::new(whole.end, whole.end),
            );
            let flush = program.call("flush", Vec::new(), end);
            let handler = sequence(
                vec![flush.clone()],
                Expr::variable(caught, end).inside(Node::Throw),
                end,
            );
            *body = sequence(
                vec![Expr::attempt(body.take(), caught, handler, start.to(end))],
                flush,
                whole,
            );
        }
    });
    job.specialise()
}
