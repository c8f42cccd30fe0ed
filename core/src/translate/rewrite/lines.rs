//! Output for a script that asks for its column, and for a target that can only print whole lines.

use crate::translate::portable::{Expr, Node, Op, Program};
use crate::translate::{Job, Stop};

const PRELUDE: &str = include_str!("lines.prelude");

/// The text of an `Op::Write` without its line end, if it is seen to have one.
pub fn line_text(text: &Expr) -> Option<Expr> {
    let mut parts = text.pieces().to_vec();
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
            Node::Op(Op::Write) => redirect(program, expr, "put"),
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
            let mut steps = match expr.node {
                Node::Op(Op::Write) => return redirect(program, expr, "write"),
                Node::Op(Op::Exit | Op::Abort) => Vec::new(),
                Node::Return if id == Program::MAIN => vec![expr.parts[0].take()],
                _ => return,
            };
            let span = expr.span;
            steps.push(program.call("flush", Vec::new(), span));
            *expr = Expr::sequence(steps, expr.take(), span);
        });
        if id == Program::MAIN {
            *body = then_flush(program, body.take());
        }
    });
    job.specialise()
}

/// Makes a write a call of the helper, or of its twin for a whole line.
fn redirect(program: &mut Program, write: &mut Expr, helper: &str) {
    *write = match line_text(&write.parts[0]) {
        Some(line) => program.call(&format!("{helper}_line"), vec![line], write.span),
        None => program.call(helper, std::mem::take(&mut write.parts), write.span),
    };
}

/// The top level, after which an unfinished line is printed even if it throws.
fn then_flush(program: &mut Program, body: Expr) -> Expr {
    let whole = body.span;
    let end = body.span.foot();
    let start = body.statements().first().map_or(whole, |first| first.span);
    let caught = program.add_temporary("error");
    let flush = program.call("flush", Vec::new(), end);
    let again = Expr::variable(caught, end).inside(Node::Throw);
    let handler = Expr::block(vec![flush.clone(), again], end);
    let attempt = Expr::attempt(body, caught, handler, start.to(end));
    Expr::block(vec![attempt, flush], whole)
}
