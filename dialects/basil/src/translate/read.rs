//! The parts of a script that the prelude alone cannot explain.

use rethrow_core::analysis::Kinds;
use rethrow_core::translate::portable::{Expr, Node};
use rethrow_core::translate::read::{Reader, native_call};
use rethrow_core::tree;

pub(super) fn special(reader: &mut Reader, expr: &tree::Expr) -> Option<Expr> {
    let (name, arguments) = native_call(expr)?;
    let span = expr.span;
    match name {
        "print" | "println" => {
            let mut texts = Vec::new();
            for argument in arguments {
                texts.extend((!texts.is_empty()).then(|| Expr::text("\t", span)));
                texts.push(reader.helper_of("text", &[argument], argument.span));
            }
            texts.extend((name == "println").then(|| Expr::text("\n", span)));
            Some(reader.write(texts, span))
        }
        "array_of" => {
            let first = reader.helper_of("blank_element", &[&arguments[0]], span);
            let mut items = vec![first.clone()];
            for argument in &arguments[1..] {
                let operands = vec![reader.expr(argument), first.clone()];
                items.push(reader.call("as_element", operands, argument.span));
            }
            Some(Expr::new(Node::List, items, span).inside(Node::As(Kinds::ARRAY)))
        }
        "wrong_argument_count" => {
            let mut steps = reader.exprs(arguments);
            let message = steps.remove(0);
            steps.push(message.inside(Node::Throw));
            Some(Expr::block(steps, span))
        }
        _ => None,
    }
}
