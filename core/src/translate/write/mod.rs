//! What writers share: a page of lines with the script's comments, and expressions as text.

mod comments;
mod declared;
mod page;
mod phrase;
mod runtime;

use std::collections::BTreeSet;

use super::portable::{Expr, FunctionId, Kinds, Node, Op, Program, Role, VarId};
use crate::translate::analysis::{IdSet, Summaries};

pub use declared::Declared;
pub use page::{Page, Style};
pub use phrase::{Phrase, escape, fill, listed};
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

/// The same functions with the helpers first, for a target that hoists nothing.
pub fn helpers_first(program: &Program) -> Vec<FunctionId> {
    let mut ids = functions_in_order(program);
    ids.sort_by_key(|&id| program.function(id).role == Role::Script);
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

/// The sign and the operand, if assigning the value is `target op= operand` whichever side of
/// that is evaluated first.
pub fn update(program: &Program, target: &Expr, value: &Expr) -> Option<(char, Expr)> {
    let sign = match value.node {
        Node::Op(Op::Add | Op::Concat) => '+',
        Node::Op(Op::Subtract) => '-',
        Node::Op(Op::Multiply) => '*',
        _ => return None,
    };
    let (first, rest) = value.parts.split_first()?;
    let mut may_change =
        |part: &Expr| part.is_call() || part.is_op(Op::Pop) || part.is_op(Op::Shift);
    let is_local = target
        .as_variable()
        .is_some_and(|id| !program.variable(id).global);
    if first != target || rest.is_empty() || !is_local && value.any(&mut may_change) {
        return None;
    }
    let operand = match rest {
        [only] => only.clone(),
        _ => Expr::op(Op::Concat, rest.to_vec(), value.span),
    };
    Some((sign, operand))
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

/// The sign of a comparison, given how the target spells equality and its opposite.
pub fn comparison_sign(op: Op, [equal, unequal]: [&'static str; 2]) -> &'static str {
    match op {
        Op::Equal => equal,
        Op::NotEqual => unequal,
        Op::Less => "<",
        Op::LessOrEqual => "<=",
        Op::Greater => ">",
        Op::GreaterOrEqual => ">=",
        _ => unreachable!("{op:?} is no comparison"),
    }
}

/// Whether a list of words with blanks between them has this one.
pub fn is_among(words: &str, name: &str) -> bool {
    words.split_whitespace().any(|word| word == name)
}

/// Whether a text can be written as a name: ASCII letters, digits and `_`, with a letter first.
pub fn is_word(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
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
    let mut first = BTreeSet::new();
    let mut touched = IdSet::default();
    for statement in &program.function(Program::MAIN).body.parts {
        let (assigned, rest) = match statement.node {
            Node::Assign(id) => (Some(id), &statement.parts[0]),
            _ => (None, statement),
        };
        let effects = summaries.of(rest);
        touched.add(&effects.reads);
        touched.add(&effects.assigns);
        first.extend(assigned.filter(|&id| touched.insert(id)));
    }
    first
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
