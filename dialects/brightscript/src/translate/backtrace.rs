//! The call stack, which a translation keeps only if a handler reads a backtrace.

use rethrow_core::translate::portable::{Expr, Literal, Node};
use rethrow_core::translate::read::Reader;
use rethrow_core::tree::{self, ExprKind, FunctionKind};

/// The line of an operation, a blank, and the prototype of the function that it is in.
pub(super) fn site(reader: &Reader, expr: &tree::Expr, _is_operand: bool) -> Literal {
    if !reader.program.flag("backtraces") {
        return Literal::Nil;
    }
    let prototype = reader.function().signature.as_deref().unwrap_or_default();
    Literal::Text(format!("{} {prototype}", reader.sources.line(expr.focus)).into())
}

/// Has a call note where it is made, and a handler forget the calls that its exception has left.
pub(super) fn keep_track(reader: &mut Reader, expr: &tree::Expr, read: &mut Expr) {
    let span = expr.span;
    match expr.kind {
        _ if reader.function().kind == FunctionKind::Hidden => {}
        ExprKind::Call(_) | ExprKind::MethodCall(_) => {
            reader.wrap_calls(read, &|reader, call, _| {
                let mut steps = vec![reader.call("enter", Vec::new(), span)];
                let result = reader.hold("result", call, &mut steps);
                steps.push(reader.call("leave", Vec::new(), span));
                Expr::sequence(steps, result, span)
            })
        }
        ExprKind::Try(_) if read.node == Node::Try => {
            let mut steps = Vec::new();
            let depth = reader.call("call_depth", Vec::new(), span);
            let depth = reader.hold("depth", depth, &mut steps);
            let handler = read.parts[2].take();
            read.parts[2] = Expr::sequence(
                vec![reader.call("unwind", vec![depth], handler.span)],
                handler,
                span,
            );
            *read = Expr::sequence(steps, read.take(), span);
        }
        _ => {}
    }
}
