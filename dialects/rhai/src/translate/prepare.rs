//! Removes from a program what Rhai lacks.

use std::rc::Rc;

use rethrow_core::translate::portable::{
    Action, Expr, Key, Kinds, Node, Obstacle, Op, Program, Site, Traits,
};
use rethrow_core::translate::rewrite::{self, Expressions, Naming};
use rethrow_core::translate::write::is_among;
use rethrow_core::translate::{Job, Stop};

const KEYWORDS: &str = "\
    true false let const if else switch do while until loop for in break continue return throw \
    try catch fn private import export as this print debug type_of eval Fn call curry is_shared \
    is_def_var is_def_fn var static shared goto go match case default public protected new use \
    with is module package super thread spawn await async yield sync void null nil";

/// The library functions that translations call. A script's function would be found before them.
const LIBRARY: &str = "\
    abs append as_string atan blob bytes clear contains cos ends_with exit exp floor get \
    index_of insert is_nan keys len ln new_object pad parse_float parse_int pop push range \
    reduce remove replace replaced reverse shift sign sin split sqrt starts_with sub_string tan \
    to_debug to_float to_int to_lower to_string to_upper trim trimmed";

pub(super) fn prepare(job: &mut Job) -> Result<(), Stop> {
    rewrite::erase_flavours(job, include_str!("target.prelude"))?;
    rewrite::string_keys(job)?;
    rewrite::remember_key_order(job)?;
    rewrite::whole_lines(job)?;
    throw_unit_from_outside(job)?;
    let exact = job.options.exact;
    rewrite::expand(job, |op, expr| lacks(op, expr, exact))?;
    rewrite::stable_lists(job)?;
    rewrite::counting_loops(job)?;
    job.refuse_where(|expr| hidden_method(&job.program, expr))?;
    name_what_is_stored_into(job);
    rewrite::single_tests(job);
    let expressions = Expressions {
        conditionals: true,
        receiver_last: true,
        calls_only_variables: false,
    };
    rewrite::flatten(job, expressions);
    rewrite::single_exits(job);
    rewrite::declare(job);
    job.program.rewrite(|_, expr| index_what_changes(expr));
    let is_reserved_variable =
        |name: &str| is_keyword(name) || matches!(name, "state" | "heap" | "global");
    let is_reserved_function =
        |name: &str| is_keyword(name) || name == "heap" || is_among(LIBRARY, name);
    let naming = Naming {
        ignores_case: false,
        is_reserved_function,
        is_reserved_variable,
    };
    rewrite::choose_names(job, naming);
    Ok(())
}

pub(super) fn is_keyword(name: &str) -> bool {
    is_among(KEYWORDS, name)
}

/// Rhai assigns only to a variable or a part of one, and not to a part of a literal or a result.
fn name_what_is_stored_into(job: &mut Job) {
    let is_store = |expr: &Expr| expr.is_op(Op::SetItem) || expr.is_op(Op::SetEntry);
    let lacks_root = |expr: &Expr| is_store(expr) && expr.parts[1].root().is_none();
    if !job.program.any(lacks_root) {
        return;
    }
    let shared = rewrite::shared_sites(&job.program);
    job.program.rewrite(|program, expr| {
        if !lacks_root(expr) || expr.parts[1].ty.sites().any(|site| shared.contains(&site)) {
            return;
        }
        let (span, mut steps) = (expr.span, Vec::new());
        expr.parts[0] = program.hold("value", expr.parts[0].take(), &mut steps);
        let mut place = &mut expr.parts[1];
        while matches!(place.node, Node::Op(op) if op.selects()) {
            place = &mut place.parts[0];
        }
        *place = program.hold("container", place.take(), &mut steps);
        *expr = Expr::sequence(steps, expr.take(), span);
    });
    job.infer();
}

/// `get` gives a copy, so a container that is changed, and so is there, is reached by an index.
fn index_what_changes(expr: &mut Expr) {
    let Node::Op(op) = expr.node else { return };
    let Action::Changes(container) = op.action() else {
        return;
    };
    let mut place = &mut expr.parts[container];
    while matches!(place.node, Node::Op(op) if op.selects()) {
        if place.is_op(Op::ItemOrNil) {
            place.node = Node::Op(Op::Item);
        }
        place = &mut place.parts[0];
    }
}

/// A function that a map holds is found before the library's method of that name.
fn hidden_method(program: &Program, expr: &Expr) -> Option<Rc<Obstacle>> {
    let name = match expr.node {
        Node::Op(Op::Has) => "contains",
        Node::Op(Op::Size) => "len",
        Node::Op(Op::SortedKeys) => "keys",
        Node::Op(Op::Remove) => "remove",
        Node::Op(Op::Clear) => "clear",
        _ => return None,
    };
    let key = Key::Text(Kinds::STR, name.into());
    let hides = |site: &Site| site.is_made_with(&key) && site.holds(&key).may_be(Kinds::FUNCTION);
    let reason = format!("this map's own function `{name}` would hide Rhai's method");
    program
        .sites_of(&expr.parts[0].ty)
        .any(hides)
        .then(|| Obstacle::new(&reason, "store it under another key"))
}

/// The `rhai` crate takes `throw ()` in a handler for a bare `throw`, unless a function does it.
fn throw_unit_from_outside(job: &mut Job) -> Result<(), Stop> {
    let mut changed = false;
    job.program.rewrite(|program, attempt| {
        if let (Node::Try, [_, caught, handler]) = (&attempt.node, attempt.parts.as_mut_slice()) {
            handler.rewrite(&mut |expr| {
                if expr.node == Node::Throw
                    && expr.parts[0].ty.may_be(Kinds::NIL)
                    && expr.parts[0] != *caught
                {
                    *expr = program.call("raise", std::mem::take(&mut expr.parts), expr.span);
                    changed = true;
                }
            });
        }
    });
    if changed { job.specialise() } else { Ok(()) }
}

fn lacks(op: Op, expr: &Expr, exact: bool) -> bool {
    // Rhai takes floats that differ in their last bit as equal. Whole ones differ by more.
    let is_float = |operand: &Expr| operand.ty.may_be(Kinds::FLOAT);
    let is_fine = |operand: &Expr| exact || operand.ty.may_have(Traits::FRACTION);
    match op {
        Op::FloatText
        | Op::Significant
        | Op::Repeat
        | Op::Character
        | Op::Characters
        | Op::Join
        | Op::Filled => true,
        Op::Equal | Op::NotEqual
            if expr
                .parts
                .iter()
                .all(|part| part.ty.may_be(Kinds::FUNCTION)) =>
        {
            true
        }
        Op::ItemOrNil => expr.parts[1].ty.may_have(Traits::NEGATIVE),
        _ => {
            op.is_comparison() && expr.parts.iter().all(is_float) && expr.parts.iter().any(is_fine)
        }
    }
}
