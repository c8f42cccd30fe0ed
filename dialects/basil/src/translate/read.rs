//! The parts of a script that the prelude alone cannot explain.

use rethrow_core::translate::portable::{Expr, Kinds, Node};
use rethrow_core::translate::read::{Reader, native_call};
use rethrow_core::tree;

pub(super) fn special(reader: &mut Reader, expr: &tree::Expr) -> Option<Expr> {
    let (name, arguments) = native_call(expr)?;
    let span = expr.span;
    match name {
        "print" | "println" => {
            let mut texts = Vec::new();
            for argument in arguments {
                if !texts.is_empty() {
                    texts.push(Expr::text("\t", span));
                }
                texts.push(reader.helper_of("text", &[argument], argument.span));
            }
            Some(reader.write(texts, name == "println", span))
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
        _ => obstacle(name).map(|(reason, way_round)| Expr::refusal(reason, way_round, span)),
    }
}

/// Why a function of the library has no translation, and what to do instead.
fn obstacle(name: &str) -> Option<(&'static str, &'static str)> {
    Some(match name {
        "fopen" | "fclose" | "fflush" | "fwrite" | "fwriteln" | "fread" | "freadline" | "feof"
        | "ftell" | "fseek" | "readfile" | "writefile" | "appendfile" | "copy" | "move"
        | "rename" | "delete" | "mkdirs" | "dir" | "new_handles" | "next_handle" | "close_from" => {
            (
                "files have no translation",
                "keep the data in a list, and print the results",
            )
        }
        "input" => (
            "input has no translation",
            "assign the values in the script",
        ),
        "env" | "setenv" | "loadenv" => (
            "the environment has no translation",
            "keep the settings in a dictionary",
        ),
        "eval" | "exec" => (
            "evaluated text has no translation",
            "write the code in the script itself",
        ),
        "class" => (
            "a class has no translation",
            "move its routines into the script, and its fields into a dictionary",
        ),
        "pack" | "unpack" => (
            "a record that is packed into a string has no translation",
            "copy its fields one by one",
        ),
        _ => return None,
    })
}
