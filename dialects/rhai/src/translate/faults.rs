//! The places and frames that Rhai tells a handler about.
//!
//! They are kept only under the flag `located`, which the prelude asks for when a handler looks
//! into an error. Otherwise an error is thrown as a short message.

use rethrow_core::source::Offset;
use rethrow_core::translate::portable::{Expr, Literal, Node};
use rethrow_core::translate::read::Reader;
use rethrow_core::tree::{self, ExprKind};

use crate::library::Catalog;

/// The positions of the node's operation, its argument and its store, as `line:column` with commas
/// between. Those at the end are left out if they are the same as the one before.
pub(super) fn site(reader: &Reader, expr: &tree::Expr, is_operand: bool) -> Literal {
    if !reader.program.flag("located") {
        return Literal::Nil;
    }
    let catalog = reader
        .tree
        .attachment
        .as_deref()
        .and_then(|attached| attached.downcast_ref::<Catalog>());
    let mut offsets = match &expr.kind {
        _ if is_operand => vec![
            catalog
                .and_then(|it| it.operand_positions.get(&expr.span))
                .copied()
                .unwrap_or(expr.focus),
        ],
        ExprKind::Assign(assign) => vec![assign.target.focus, assign.target.blame, expr.focus],
        _ => vec![expr.focus, expr.blame, expr.focus],
    };
    while matches!(offsets[..], [.., before, last] if before == last) {
        offsets.pop();
    }
    let position = |offset: Offset| {
        let position = reader.sources.position(offset);
        format!("{}:{}", position.line, position.column)
    };
    Literal::Text(
        offsets
            .into_iter()
            .map(position)
            .collect::<Vec<_>>()
            .join(",")
            .into(),
    )
}

/// Has each call that ends an expression wrap the errors that leave it in a frame.
pub(super) fn add_frames(reader: &mut Reader, expr: &mut Expr) {
    reader.wrap_calls(expr, &|reader, call, callee| {
        let span = call.span;
        let caught = reader.program.add_temporary("error");
        let name = callee.map_or(Expr::nil(span), |callee| {
            Expr::text(callee.name.as_str(), span)
        });
        let framed = reader.call("framed", vec![Expr::variable(caught, span), name], span);
        Expr::attempt(call, caught, framed.inside(Node::Throw), span)
    });
}
