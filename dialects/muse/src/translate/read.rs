//! The parts of a script that the prelude alone cannot explain.

use rethrow_core::source::Span;
use rethrow_core::translate::portable::{Expr, Node, Op};
use rethrow_core::translate::read::{Reader, native_call};
use rethrow_core::tree::{self, ExprKind};

use super::{objects, regex};

pub(super) fn special(reader: &mut Reader, expr: &tree::Expr) -> Option<Expr> {
    if let ExprKind::NilOnException(operand) = &expr.kind
        && let ExprKind::Index(access) = &operand.kind
    {
        let found = reader.helper_of("index_or_nil", &[&access.object, &access.key], expr.span);
        return Some(reader.or_else(found, Expr::nil(expr.span)));
    }
    if let ExprKind::Constant(value) = &expr.kind
        && let Some(pattern) = value.as_object()
    {
        return Some(regex::searcher(reader, pattern, expr.span));
    }
    objects::special(reader, expr).or_else(|| {
        let (name, arguments) = native_call(expr)?;
        variadic(reader, name, arguments, expr.span)
    })
}

/// The library's functions that take any number of arguments.
pub(super) fn variadic(
    reader: &mut Reader,
    name: &str,
    arguments: &[tree::Expr],
    span: Span,
) -> Option<Expr> {
    let mut steps = Vec::new();
    let result = match name {
        "print" | "println" | "String" => {
            // Every argument is evaluated before any is turned into text.
            let values = reader.exprs(arguments);
            let values = reader.hold_all("value", values, &mut steps);
            let helper = if name == "String" { "text" } else { "display" };
            let texts: Vec<Expr> = values
                .into_iter()
                .map(|value| reader.call(helper, vec![value], span))
                .collect();
            match name {
                "String" => Expr::op(Op::Concat, texts, span),
                _ => reader.write(texts, name == "println", span),
            }
        }
        "List" => Expr::new(Node::List, reader.exprs(arguments), span),
        "Set" | "Map" if name == "Set" || arguments.len().is_multiple_of(2) => {
            let values = reader.exprs(arguments);
            let values = reader.hold_all("item", values, &mut steps);
            let map = reader.hold("entries", Expr::leaf(Node::Map, span), &mut steps);
            for entry in values.chunks(if name == "Set" { 1 } else { 2 }) {
                let operands = vec![
                    entry[entry.len() - 1].clone(),
                    map.clone(),
                    entry[0].clone(),
                ];
                steps.push(reader.call("set_index", operands, span));
            }
            map
        }
        _ => return None,
    };
    Some(Expr::sequence(steps, result, span))
}
