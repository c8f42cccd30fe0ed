//! The parts of a script that the prelude alone cannot explain.

use rethrow_core::source::Span;
use rethrow_core::translate::portable::{Expr, Kinds, Literal, Node, Op};
use rethrow_core::translate::read::{Reader, native_call};
use rethrow_core::tree::{self, ExprKind};

use super::backtrace;
use crate::semantics::codes;

pub(super) fn special(reader: &mut Reader, expr: &tree::Expr) -> Option<Expr> {
    let span = expr.span;
    let mut read = match &expr.kind {
        ExprKind::Throw(value) => return throw_literal(reader, value, span),
        ExprKind::Map(entries) if entries.iter().any(|(key, _)| is_backtrace(key)) => {
            return Some(reader.call("own_backtrace", Vec::new(), span));
        }
        ExprKind::Assign(assign)
            if let ExprKind::Index(access) = &assign.target.kind
                && is_backtrace(&access.key) =>
        {
            return Some(reader.call("own_backtrace", Vec::new(), span));
        }
        _ if std::ptr::eq(expr, &reader.tree.function(reader.tree.main).body) => {
            return Some(start(reader, expr));
        }
        _ if !reader.program.flag("backtraces") => return library_call(reader, expr),
        _ => library_call(reader, expr).unwrap_or_else(|| reader.standard(expr)),
    };
    backtrace::keep_track(reader, expr, &mut read);
    Some(read)
}

fn is_backtrace(key: &tree::Expr) -> bool {
    let ExprKind::Constant(key) = &key.kind else {
        return false;
    };
    key.as_str()
        .is_some_and(|key| key.eq_ignore_ascii_case("backtrace"))
}

/// The top level, after what the prelude's flags call for.
fn start(reader: &mut Reader, body: &tree::Expr) -> Expr {
    let span = Span::default();
    let mut steps = Vec::new();
    if reader.program.flag("backtraces") {
        let name = reader.sources.file(body.span.start).name.as_str();
        reader
            .program
            .preset("script_name", Literal::Text(name.into()));
        steps.push(reader.call("start_calls", Vec::new(), span));
    }
    if reader.program.flag("messages") {
        let messages = (0..=255)
            .map(|number| (number, codes::message(number)))
            .filter(|(_, message)| *message != codes::message(-1));
        let entries = messages.flat_map(|(number, message)| {
            [
                Expr::text(&number.to_string(), span),
                Expr::text(message, span),
            ]
        });
        steps.push(reader.call(
            "set_messages",
            vec![Expr::new(Node::Map, entries.collect(), span)],
            span,
        ));
    }
    Expr::sequence(steps, reader.standard(body), body.span)
}

fn library_call(reader: &mut Reader, expr: &tree::Expr) -> Option<Expr> {
    let span = expr.span;
    match native_call(expr)? {
        (name @ ("print" | "print_line"), items) => {
            Some(print(reader, items, name == "print_line", span))
        }
        ("call_item", [container, callee, arguments @ ..]) => {
            let container = reader.expr(container);
            let callee = reader.expr(callee);
            let plain = reader.plain_receiver(span);
            let receiver = Expr::branch(
                container.clone().inside(Node::Is(Kinds::MAP)),
                container,
                plain,
                span,
            );
            let arguments = reader.exprs(arguments);
            Some(reader.call_value(callee, Some(receiver), arguments, span))
        }
        (name @ ("undefined_function" | "wrong_argument_count"), arguments) => {
            let steps = reader.exprs(arguments);
            Some(Expr::sequence(
                steps,
                reader.call_native(name, Vec::new(), span),
                span,
            ))
        }
        ("bslBrightScriptErrorCodes", []) => {
            let entry = |(name, code): (String, u8)| {
                [Expr::text(&name, span), Expr::int(code.into(), span)]
            };
            Some(Expr::new(
                Node::Map,
                codes::constants().flat_map(entry).collect(),
                span,
            ))
        }
        _ => None,
    }
}

fn print(reader: &mut Reader, items: &[tree::Expr], ends_line: bool, span: Span) -> Expr {
    let mut steps = Vec::new();
    for item in items {
        let text = match native_call(item) {
            Some(("Tab", [column])) => reader.helper_of("blanks_to", &[column], item.span),
            _ => reader.helper_of("printed", &[item], item.span),
        };
        steps.push(reader.write(vec![text], false, span));
    }
    if ends_line {
        steps.push(reader.write(Vec::new(), true, span));
    }
    Expr::sequence(steps, Expr::nil(span), span)
}

/// `throw {message: ...}`, with the fields that the throw would add written in.
fn throw_literal(reader: &mut Reader, value: &tree::Expr, span: Span) -> Option<Expr> {
    let ExprKind::Map(entries) = &value.kind else {
        return None;
    };
    let key = |(key, _): &(tree::Expr, tree::Expr)| match &key.kind {
        ExprKind::Constant(key) => key.as_str().map(|key| key.to_lowercase()),
        _ => None,
    };
    let keys: Vec<String> = entries.iter().filter_map(key).collect();
    let has = |name: &str| keys.iter().any(|key| key == name);
    if !has("message") || ["number", "backtrace", "rethrown"].into_iter().any(has) {
        return None;
    }
    let mut object = reader.expr(value);
    let message = object
        .parts
        .iter()
        .step_by(2)
        .position(|key| key.as_text() == Some("message"))
        .filter(|_| object.node == Node::Map)?;
    let mut steps = Vec::new();
    let is_text = |message: &Expr| message.as_text().is_some() || message.is_op(Op::Concat);
    if !is_text(&object.parts[2 * message + 1]) {
        object.parts = reader.hold_all("field", object.parts, &mut steps);
        object.parts[2 * message + 1] = reader.call(
            "thrown_message",
            vec![object.parts[2 * message + 1].clone()],
            span,
        );
    }
    let added = [
        ("number", Expr::int(codes::USER.into(), span)),
        ("backtrace", reader.call("backtrace", Vec::new(), span)),
        ("rethrown", Expr::bool(false, span)),
    ];
    object.parts.extend(
        added
            .into_iter()
            .flat_map(|(name, value)| [Expr::text(name, span), value]),
    );
    Some(Expr::sequence(
        steps,
        Expr::new(Node::Throw, vec![object], span),
        span,
    ))
}
