//! What writers share: a page of indented lines with the script's comments, and expressions as text.

mod page;
mod phrase;
mod runtime;

use std::collections::BTreeSet;

use super::portable::{Expr, FunctionId, Node, Op, Program, Role, VarId};
use crate::analysis::{Kinds, Summaries};

pub use page::{Page, Style};
pub use phrase::{Phrase, fill, listed};
pub use runtime::Runtime;

/// The functions to write, but for the top level: the script's in their order, then the helpers.
pub fn functions_in_order(program: &Program) -> Vec<FunctionId> {
    let mut ids = program.live_ids();
    ids.retain(|&id| id != Program::MAIN);
    ids.sort_by_key(|&id| {
        (
            program.function(id).role != Role::Script,
            program.function(id).span.start,
        )
    });
    ids
}

/// The conditions and blocks of a flattened `If` and of each `If` that is all of its `else`, and
/// the last `else` unless that is empty.
pub fn branches(mut statement: &Expr) -> (Vec<(&Expr, &Expr)>, Option<&Expr>) {
    let mut branches = Vec::new();
    loop {
        branches.push((&statement.parts[0], &statement.parts[1]));
        match statement.parts[2].parts.as_slice() {
            [only] if only.node == Node::If => statement = only,
            [] => return (branches, None),
            _ => return (branches, Some(&statement.parts[2])),
        }
    }
}

/// What a statement assigns to, as the expression that would read it, and the value.
pub fn assignment(statement: &Expr) -> Option<(Expr, &Expr)> {
    let span = statement.span;
    let target = match statement.node {
        Node::Assign(id) => Expr::variable(id, span),
        Node::Op(Op::SetItem) => Expr::op(Op::Item, statement.parts[1..].to_vec(), span),
        Node::Op(Op::SetEntry) => Expr::op(Op::Entry, statement.parts[1..].to_vec(), span),
        _ => return None,
    };
    Some((target, &statement.parts[0]))
}

/// The operation and the operand, if assigning the value is `target op= operand` whichever side of
/// that is evaluated first.
pub fn update(program: &Program, target: &Expr, value: &Expr) -> Option<(Op, Expr)> {
    let Node::Op(op @ (Op::Add | Op::Subtract | Op::Multiply | Op::Concat)) = value.node else {
        return None;
    };
    let (first, rest) = value.parts.split_first()?;
    let calls = |expr: &Expr| {
        expr.any(&mut |part| {
            matches!(
                part.node,
                Node::Call(_) | Node::CallValue | Node::Op(Op::Pop | Op::Shift)
            )
        })
    };
    let is_local = target
        .as_variable()
        .is_some_and(|id| !program.variable(id).global);
    if first != target || rest.is_empty() || !is_local && calls(value) {
        return None;
    }
    let operand = match rest {
        [only] => only.clone(),
        _ => Expr::op(Op::Concat, rest.to_vec(), value.span),
    };
    Some((op, operand))
}

/// The two operands of arithmetic or a comparison, for a target that makes an integer a float when
/// it meets one.
pub fn promoted(expr: &Expr) -> [&Expr; 2] {
    let (left, right) = (&expr.parts[0], &expr.parts[1]);
    let is_float = |operand: &Expr| operand.ty.kinds == Kinds::FLOAT;
    match (left.is_op(Op::ToFloat), right.is_op(Op::ToFloat)) {
        (_, true) if is_float(left) => [left, &right.parts[0]],
        (true, _) if is_float(right) => [&left.parts[0], right],
        _ => [left, right],
    }
}

/// Whether a text can be written as a name: ASCII letters, digits and `_`, with a letter first.
pub fn is_word(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

/// The pieces of an `Op::Concat`, or else the text alone.
pub fn pieces(text: &Expr) -> &[Expr] {
    match text.node {
        Node::Op(Op::Concat) => &text.parts,
        _ => std::slice::from_ref(text),
    }
}

/// The character that an `Op::Character` gives, if its operand is a literal.
pub fn known_character(expr: &Expr) -> Option<char> {
    let code = expr.parts.first().filter(|_| expr.is_op(Op::Character))?;
    char::from_u32(code.as_int()?.try_into().ok()?)
}

/// Whether an `Equal` or `NotEqual` may meet a boolean on one side and a number on the other.
pub fn compares_bool_with_number(expr: &Expr) -> bool {
    let meets = |a: &Expr, b: &Expr| a.ty.may_be(Kinds::BOOL) && b.ty.may_be(Kinds::NUMBER);
    meets(&expr.parts[0], &expr.parts[1]) || meets(&expr.parts[1], &expr.parts[0])
}

/// Whether an operation is arithmetic that is done now on integers and now on floats.
pub fn is_mixed_arithmetic(expr: &Expr) -> bool {
    use Op::*;
    matches!(
        expr.node,
        Node::Op(Add | Subtract | Multiply | Negate | Abs)
    ) && expr.ty.kinds.contains(Kinds::NUMBER)
}

/// The variables that a statement of the top level itself assigns before anything else can.
pub fn assigned_first_at_top(program: &Program) -> BTreeSet<VarId> {
    let summaries = Summaries::new(program);
    let (mut first, mut touched) = (BTreeSet::new(), BTreeSet::new());
    for statement in &program.function(Program::MAIN).body.parts {
        let (assigned, rest) = match statement.node {
            Node::Assign(id) => (Some(id), &statement.parts[0]),
            _ => (None, statement),
        };
        let effects = summaries.of(rest);
        touched.extend(effects.reads.into_iter().chain(effects.assigns));
        first.extend(assigned.filter(|&id| touched.insert(id)));
    }
    first
}

/// The globals that are mentioned.
pub fn globals(program: &Program) -> BTreeSet<VarId> {
    let mut found = BTreeSet::new();
    program.walk(|expr| found.extend(expr.mentioned().filter(|&id| program.variable(id).global)));
    found
}

/// A position plus one.
pub fn counted_from_one(position: &Expr) -> Expr {
    let span = position.span;
    if let Some(known) = position.as_int() {
        return Expr::int(known.saturating_add(1), span);
    }
    let (base, offset) = match (&position.node, position.parts.get(1).and_then(Expr::as_int)) {
        (Node::Op(Op::Add), Some(amount)) => (&position.parts[0], amount.saturating_add(1)),
        (Node::Op(Op::Subtract), Some(amount)) => (&position.parts[0], 1i64.saturating_sub(amount)),
        _ => (position, 1),
    };
    let op = match offset {
        0 => return base.clone(),
        1.. => Op::Add,
        _ => Op::Subtract,
    };
    let amount = Expr::int(offset.saturating_abs(), span);
    Expr::op(op, vec![base.clone(), amount], span).typed(Kinds::INT)
}
