//! The parts of a script that the prelude alone cannot explain.

use rethrow_core::source::Span;
use rethrow_core::translate::portable::{Expr, Kinds, Literal, Node};
use rethrow_core::translate::read::{Reader, native_call, root};
use rethrow_core::tree::{self, ExprKind, FunctionId, Var};
use rethrow_core::value::Value;

use super::faults;
use crate::library::{self, Catalog};

/// The methods that change a string in place, which the prelude's `string_NAME` gives anew.
const STRING_EDITS: &str =
    "trim make_upper make_lower replace remove append pad truncate crop set clear pop";

pub(super) fn special(reader: &mut Reader, expr: &tree::Expr) -> Option<Expr> {
    let span = expr.span;
    let is_located = reader.program.flag("located");
    if is_located {
        let name = reader.sources.file(span.start).name.as_str();
        reader
            .program
            .preset("script_name", Literal::Text(name.into()));
    }
    let mut read = match &expr.kind {
        ExprKind::Constant(value)
            if has_unprintable(value) && !reader.program.flag("unprintable") =>
        {
            let literal = reader.constant(value, span);
            return Some(reader.call("unprintable_literal", vec![literal], span));
        }
        ExprKind::Variable(var) if reader.is_receiver(*var) => {
            let receiver = reader.read_variable(*var, span);
            return Some(reader.call("bound", vec![receiver], span));
        }
        ExprKind::Field(access)
            if !access.optional && library::PROPERTIES.contains(&access.key.as_str()?.as_str()) =>
        {
            return Some(property(reader, access, span));
        }
        ExprKind::MethodCall(call) => {
            method(reader, call, span).unwrap_or_else(|| reader.standard(expr))
        }
        ExprKind::Call(_) => function(reader, expr).unwrap_or_else(|| reader.standard(expr)),
        _ => return None,
    };
    if is_located {
        faults::add_frames(reader, &mut read);
    }
    Some(read)
}

/// Whether a container would show one of its characters by its code.
fn has_unprintable(value: &Value) -> bool {
    let is_unprintable = |it: char| !"\n\r\t\\\"'".contains(it) && it.escape_debug().len() > 1;
    match value {
        Value::Str(text) => text.chars().any(is_unprintable),
        Value::Char(character) => is_unprintable(*character),
        _ => false,
    }
}

/// `value.len`, which is a key of a map and a function of anything else.
fn property(reader: &mut Reader, access: &tree::Access<Value>, span: Span) -> Expr {
    let mut steps = Vec::new();
    let object = reader.borrowed(&access.object);
    let object = reader.hold("object", object, &mut steps);
    let key = reader.constant(&access.key, span);
    let name = format!("property_{}", key.as_text().unwrap_or_default());
    let getter = reader.call(&name, vec![object.clone()], span);
    let entry = reader.call("field", vec![object.clone(), key], span);
    Expr::sequence(
        steps,
        Expr::branch(
            object.inside(Node::Is(Kinds::MAP | Kinds::NIL)),
            entry,
            getter,
            span,
        ),
        span,
    )
}

fn catalog<'a>(reader: &Reader<'a>) -> Option<&'a Catalog> {
    reader.tree.attachment.as_deref()?.downcast_ref()
}

fn constant_text(expr: &tree::Expr) -> Option<&str> {
    match &expr.kind {
        ExprKind::Constant(value) => value.as_str().map(|text| text.as_str()),
        _ => None,
    }
}

/// The script's one function of this name.
fn only_function(reader: &Reader, name: &str) -> Option<FunctionId> {
    match catalog(reader)?.overloads(name) {
        [only] if only.receiver.is_none() && library::find(name).is_none() => Some(only.function),
        _ => None,
    }
}

fn function(reader: &mut Reader, expr: &tree::Expr) -> Option<Expr> {
    let span = expr.span;
    match native_call(expr)? {
        ("Fn", [name]) if !reader.program.flag("receivers") => {
            let id = only_function(reader, constant_text(name)?)?;
            let has_receiver = reader.tree.function(id).receiver.is_some();
            (!has_receiver).then(|| Expr::leaf(Node::Function(reader.function_id(id)), span))
        }
        ("call", [pointer, arguments @ ..]) => {
            let pointer = reader.expr(pointer);
            let arguments = reader.exprs(arguments);
            Some(reader.call_value(pointer, None, arguments, span))
        }
        ("call_by_name", [name, arguments @ ..]) => {
            let operands = vec![
                reader.expr(name),
                Expr::new(Node::List, reader.exprs(arguments), span),
            ];
            Some(reader.call("no_function_of", operands, span))
        }
        // These only look at their arguments, so nothing has to be copied for them.
        (name @ ("print" | "contains" | "len" | "type_of"), arguments) => {
            let operands = arguments
                .iter()
                .map(|argument| reader.borrowed(argument))
                .collect();
            Some(reader.call_native(name, operands, span))
        }
        _ => None,
    }
}

fn method(reader: &mut Reader, call: &tree::MethodCall, span: Span) -> Option<Expr> {
    let method = &call.method;
    let variable = root(&call.receiver);
    let name = method.name.as_str();
    if let Some(objection) = variable.and_then(|var| objection(reader, call, var, span)) {
        return Some(objection);
    }
    if method.function.is_some() {
        return None;
    }
    let is_typed = catalog(reader)?
        .overloads(name)
        .iter()
        .any(|it| it.receiver.is_some() && it.arity == call.arguments.len());
    if is_typed {
        return Some(Expr::refusal(
            "a method of one type has no translation",
            "define it as `fn name()`, and test `type_of(this)`",
            span,
        ));
    }
    if name == "call" {
        return Some(
            reader.link(&call.receiver, call.optional, span, |reader, pointer| {
                let pointer = reader.call("pointer", vec![pointer], span);
                let arguments = reader.exprs(&call.arguments);
                reader.call_value(pointer, None, arguments, span)
            }),
        );
    }
    if method.native.is_some()
        && !method.native.is_some_and(library::may_change_receiver)
        && !call.by_reference
    {
        return Some(inspection(reader, call, span));
    }
    STRING_EDITS
        .split(' ')
        .any(|edit| edit == name)
        .then(|| edit(reader, call, span))
}

/// Rhai raises errors here that a translation does not.
fn objection(reader: &Reader, call: &tree::MethodCall, var: Var, span: Span) -> Option<Expr> {
    let method = &call.method;
    let mutates = method.native.is_some_and(|native| native.mutates);
    if reader.declaration(var).constant && (mutates || method.function.is_some()) {
        return Some(Expr::refusal(
            "this method may change a constant",
            "declare it with `let`",
            span,
        ));
    }
    let takes_closure = call
        .arguments
        .iter()
        .any(|argument| matches!(argument.kind, ExprKind::Closure(..)));
    let runs_script = match method.name.as_str() {
        "call" => reader.is_cell(var) && reader.only_value(var).is_none(),
        _ => !mutates || takes_closure,
    };
    (call.by_reference && reader.is_captured(var) && runs_script).then(|| {
        let reason = "this method locks a captured variable, and a data race has no translation";
        Expr::refusal(reason, "call it on a copy of the variable", span)
    })
}

/// A method of the library that leaves its receiver alone.
fn inspection(reader: &mut Reader, call: &tree::MethodCall, span: Span) -> Expr {
    reader.link(&call.receiver, call.optional, span, |reader, receiver| {
        let operands = [vec![receiver], reader.exprs(&call.arguments)].concat();
        let result = reader.call_native(call.method.name.as_str(), operands, span);
        if call.method.name.as_str() == "values" || call.method.name.as_str() == "get" {
            reader.copy(result)
        } else {
            result
        }
    })
}

/// A method that changes a string by assigning to its receiver, and anything else in place.
fn edit(reader: &mut Reader, call: &tree::MethodCall, span: Span) -> Expr {
    let name = call.method.name.as_str();
    let mut steps = Vec::new();
    let arguments = reader.exprs(&call.arguments);
    let arguments: Vec<Expr> = arguments
        .into_iter()
        .map(|value| reader.copy(value))
        .collect();
    let arguments = reader.hold_all("argument", arguments, &mut steps);
    let mut receiver = reader.borrowed(&call.receiver);
    if root(&call.receiver).is_none() {
        receiver = reader.copy(receiver);
    }
    let receiver = reader.hold("object", receiver, &mut steps);
    let operands = [vec![receiver.clone()], arguments].concat();
    let edited = reader.call(&format!("string_{name}"), operands.clone(), span);
    let store = match &call.receiver.kind {
        _ if call.optional => Expr::refusal(
            "an optional method that changes a string has no translation",
            "test for `()` first",
            span,
        ),
        _ if root(&call.receiver).is_none() => edited,
        ExprKind::Variable(var) if !reader.is_receiver(*var) => reader.store(*var, edited, span),
        ExprKind::Field(access) if matches!(access.object.kind, ExprKind::Variable(_)) => {
            let place = vec![
                edited,
                reader.borrowed(&access.object),
                reader.constant(&access.key, span),
            ];
            reader.call("set_field", place, span)
        }
        _ => Expr::refusal(
            "changing a string in this place has no translation",
            "change it in a variable, and store that",
            span,
        ),
    };
    let mut other = reader.call_native(name, operands, span);
    if call.optional || call.method.searches_map {
        let key = Expr::text(name, span);
        let is_stored = reader.call("holds_method", vec![receiver.clone(), key], span);
        let is_odd = if call.optional {
            is_stored.or(receiver.clone().inside(Node::Is(Kinds::NIL)))
        } else {
            is_stored
        };
        let refusal = Expr::refusal(
            "this method may not be the library's",
            "give the map's function another name",
            span,
        );
        other = Expr::branch(is_odd, refusal, other, span);
    }
    let is_string = receiver.inside(Node::Is(Kinds::STR));
    Expr::sequence(
        steps,
        Expr::branch(
            is_string,
            Expr::sequence(vec![store], Expr::nil(span), span),
            other,
            span,
        ),
        span,
    )
}
