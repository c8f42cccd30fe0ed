//! The parts of a script that the prelude alone cannot explain.

use rethrow_core::translate::portable::{Expr, Node};
use rethrow_core::translate::read::{Reader, native_call};
use rethrow_core::tree::{self, Callee, ExprKind};
use rethrow_core::value::Value;

use crate::semantics::bytes;

pub(super) fn special(reader: &mut Reader, expr: &tree::Expr) -> Option<Expr> {
    let span = expr.span;
    if let ExprKind::Constant(Value::Str(string)) = &expr.kind
        && !string.is_ascii()
    {
        return Some(match String::from_utf8(bytes::of(string).into_owned()) {
            Ok(text) if reader.program.flag("unicode") => Expr::text(&text, span),
            Ok(_) => Expr::leaf(Node::Need("unicode".into()), span),
            Err(_) => Expr::refusal(
                "this string is not UTF-8",
                "leave out the bytes above 127",
                span,
            ),
        });
    }
    if reader.program.flag("lines")
        && matches!(&expr.kind, ExprKind::Call(call) if matches!(call.callee, Callee::Function(_)))
    {
        return Some(keeping_line(reader, expr));
    }
    if let Some((name @ ("err" | "err_name" | "erl"), _)) = native_call(expr)
        && let Some([kind, line]) = reader.handled_trap(span)
    {
        return Some(match name {
            "err" => reader.call("trap_number", vec![kind], span),
            "erl" => reader.call("noted_line", vec![line], span),
            _ => kind,
        });
    }
    if let Some((reason, way_round)) = obstacle(native_call(expr)?.0) {
        return Some(Expr::refusal(reason, way_round, span));
    }
    let (name @ ("print" | "print_line"), items) = native_call(expr)? else {
        return None;
    };
    let texts: Vec<Expr> = items
        .iter()
        .map(|item| reader.helper_of("text", &[item], item.span))
        .collect();
    Some(reader.write(texts, name == "print_line", span))
}

/// Why a function of the library has no translation, and what to do instead.
fn obstacle(name: &str) -> Option<(&'static str, &'static str)> {
    Some(match name {
        "input_line" | "split_fields" | "first_field" | "to_integer" | "to_double" => (
            "input has no translation",
            "assign the values in the script",
        ),
        "open" | "seek" | "print_file" | "print_file_line" | "write_record" | "read_line"
        | "eof" | "lof" | "loc" => (
            "files have no translation",
            "keep the data in an array, and print the results",
        ),
        "argc" | "arg" | "command" => (
            "the command line has no translation",
            "assign the values in the script",
        ),
        "timer" => ("the clock has no translation", "count steps instead"),
        _ => return None,
    })
}

/// A call, after which the line that is running is the caller's again.
fn keeping_line(reader: &mut Reader, call: &tree::Expr) -> Expr {
    let span = call.span;
    let mut steps = Vec::new();
    let line = reader.call("current_line", Vec::new(), span);
    let line = reader.hold("line", line, &mut steps);
    let result = reader.standard(call);
    let result = reader.hold("result", result, &mut steps);
    steps.push(reader.call("at_line", vec![line], span));
    Expr::sequence(steps, result, span)
}
