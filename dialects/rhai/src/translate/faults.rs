//! The places and frames that Rhai tells a handler about.
//!
//! They are kept only under the flag `located`, which the prelude asks for when a handler looks
//! into an error. Otherwise an error is thrown as a short message.

use rethrow_core::source::{Offset, Span};
use rethrow_core::translate::portable::{Expr, Literal, Node};
use rethrow_core::translate::read::{Reader, sequence};
use rethrow_core::tree::{self, ExprKind};

use crate::runtime::Catalog;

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

/// Has each call among the last steps of an expression wrap the errors that leave it in a frame.
pub(super) fn add_frames(reader: &mut Reader, expr: &mut Expr, span: Span) {
    let name = match expr.node {
        Node::Block => {
            return expr
                .parts
                .last_mut()
                .into_iter()
                .for_each(|last| add_frames(reader, last, span));
        }
        Node::If => {
            return expr.parts[1..]
                .iter_mut()
                .for_each(|branch| add_frames(reader, branch, span));
        }
        Node::Call(id) => match (0..reader.tree.functions.len() as u32)
            .map(tree::FunctionId)
            .find(|&own| reader.function_id(own) == id)
        {
            Some(own) => Expr::text(reader.tree.function(own).name.as_str(), span),
            None => return,
        },
        Node::CallValue => Expr::nil(span),
        _ => return,
    };
    let mut steps = Vec::new();
    expr.parts = std::mem::take(&mut expr.parts)
        .into_iter()
        .map(|part| reader.hold("argument", part, &mut steps))
        .collect();
    let caught = reader.program.add_temporary("error");
    let framed = reader.call("framed", vec![Expr::variable(caught, span), name], span);
    *expr = sequence(
        steps,
        Expr::attempt(expr.take(), caught, framed.inside(Node::Throw), span),
        span,
    );
}

/// Tells the prelude the script's name, which every error has.
pub(super) fn name_source(reader: &mut Reader, body: Expr) -> Expr {
    let span = Span::new(body.span.start, body.span.start);
    let name = Expr::text(&reader.sources.file(span.start).name, span);
    let global = reader
        .program
        .prelude_global("script_name")
        .expect("the prelude declares it");
    sequence(vec![Expr::assign(global, name, span)], body, span)
}
