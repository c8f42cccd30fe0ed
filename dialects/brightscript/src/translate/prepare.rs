//! Removes from a program what BrightScript lacks.

use std::rc::Rc;

use rethrow_core::translate::portable::{
    Expr, Key, Kinds, Literal, Node, Obstacle, Op, Program, Site, Traits,
};
use rethrow_core::translate::rewrite::{self, Expressions, Naming};
use rethrow_core::translate::write::is_among;
use rethrow_core::translate::{Job, Stop};

/// Words that no variable may be called, with the built-in functions that translations call.
const RESERVED: &str = "\
    and as box catch continue createobject dim each else elseif end endfor endfunction endif \
    endsub endtry endwhile eval exit exitwhile false for function getglobalaa global goto if in \
    invalid let library line_num m mod next not objfun or pos print rem return run step stop sub \
    tab then throw to true try type while main runuserinterface casesensitive asc chr fix \
    getinterface lcase parsejson str string ucase";

/// The other built-in functions, which a device does not let a script define again.
const BUILT_IN: &str = "\
    abs atn cdbl cint cos csng exp findmemberfunction formatjson instr int left len log mid \
    right rnd sgn sin sleep sqr stri stringi strtoi substitute tan tr uptime val wait";

/// The methods of an associative array that translations call.
const MAP_METHODS: [&str; 6] = [
    "count",
    "doesexist",
    "delete",
    "keys",
    "clear",
    "setmodecasesensitive",
];

/// Tells whether integers have to be LongIntegers.
pub(super) fn prepare(job: &mut Job) -> Result<bool, Stop> {
    rewrite::erase_flavours(job, include_str!("target.prelude"))?;
    rewrite::string_keys(job)?;
    rewrite::remember_key_order(job)?;
    let is_wide = job.options.exact || job.program.any(needs_long);
    rewrite::expand(job, |op, expr| lacks(op, expr, is_wide))?;
    rewrite::stable_lists(job)?;
    rewrite::counting_loops(job)?;
    job.refuse_where(|expr| objection(&job.program, expr))?;
    job.program.rewrite(enter_joined_keys);
    job.infer();
    rewrite::single_tests(job);
    let expressions = Expressions {
        calls_only_variables: true,
        ..Expressions::default()
    };
    rewrite::flatten(job, expressions);
    rewrite::single_exits(job);
    rewrite::declare(job);
    let naming = Naming {
        ignores_case: true,
        is_reserved_function,
        is_reserved_variable: is_reserved,
    };
    rewrite::choose_names(job, naming);
    Ok(is_wide)
}

/// A key with a control character is an expression, which a literal cannot have as its key.
fn enter_joined_keys(program: &mut Program, expr: &mut Expr) {
    let is_joined = |key: &Expr| {
        key.as_text()
            .is_none_or(|text| text.contains(char::is_control))
    };
    if expr.node != Node::Map || !expr.parts.iter().step_by(2).any(is_joined) {
        return;
    }
    let id = program.add_temporary("entries");
    let span = expr.span;
    let map = Expr::variable(id, span);
    let mut steps = vec![Expr::assign(id, Expr::leaf(Node::Map, span), span)];
    for entry in expr.parts.chunks(2) {
        let operands = vec![entry[1].clone(), map.clone(), entry[0].clone()];
        steps.push(Expr::op(Op::SetEntry, operands, span));
    }
    steps.push(map);
    *expr = Expr::block(steps, span);
}

/// Whether the node shows that the script counts on more than 32 bits.
fn needs_long(expr: &Expr) -> bool {
    let is_large =
        matches!(expr.node, Node::Literal(Literal::Int(number)) if i32::try_from(number).is_err());
    // A helper has the limits of 64 bits only to stop at them.
    is_large && expr.span != Default::default() || expr.is_op(Op::ShiftLeft)
}

/// String functions keep only the low 32 bits of a position or a count.
fn may_be_long(operand: &Expr) -> bool {
    match operand.as_int() {
        Some(number) => i32::try_from(number).is_err(),
        None => operand.ty.may_be(Kinds::INT) && !operand.is_op(Op::Length),
    }
}

fn lacks(op: Op, expr: &Expr, is_wide: bool) -> bool {
    let operand = |index: usize| &expr.parts[index].ty;
    match op {
        Op::Abs
        | Op::Floor
        | Op::Sqrt
        | Op::Sin
        | Op::Cos
        | Op::Tan
        | Op::Atan
        | Op::Exp
        | Op::Log
        | Op::IsNan => true,
        Op::BitXor
        | Op::ShiftRight
        | Op::FloatText
        | Op::Significant
        | Op::ParseFloat
        | Op::ByteLength => true,
        Op::Contains | Op::Characters | Op::Filled | Op::Copy | Op::Identical => true,
        Op::ParseInt => is_wide,
        Op::Slice | Op::SliceFrom | Op::Find => is_wide && expr.parts.iter().any(may_be_long),
        Op::Repeat => is_wide && operand(1).may_have(Traits::NEGATIVE),
        Op::Character => operand(0).may_have(Traits::ZERO),
        Op::Divide => operand(1).may_have(Traits::ZERO),
        Op::FloatRemainder => {
            operand(1).may_have(Traits::ZERO | Traits::FRACTION)
                || operand(0).may_have(Traits::NEGATIVE | Traits::FRACTION)
        }
        Op::Equal | Op::NotEqual => {
            let left = operand(0).kinds - Kinds::NIL;
            let right = operand(1).kinds - Kinds::NIL;
            !left.is_empty() && !right.is_empty() && (left | right).each().count() > 1
        }
        _ => false,
    }
}

fn objection(program: &Program, expr: &Expr) -> Option<Rc<Obstacle>> {
    if expr.as_text().is_some_and(|text| text.contains('\0')) {
        return Some(Obstacle::new(
            "a BrightScript string cannot hold the character NUL",
            "use another character",
        ));
    }
    let hides_method = |site: &Site| {
        let is_method = |key: &&Key| match key {
            Key::Text(_, name) => MAP_METHODS.contains(&name.to_lowercase().as_str()),
            Key::Int(..) => false,
        };
        let mut methods = site.known_keys().into_iter().flatten().filter(is_method);
        methods.any(|key| site.holds(key).may_be(Kinds::FUNCTION))
    };
    (expr.node == Node::Map && program.sites_of(&expr.ty).any(hides_method)).then(|| {
        Obstacle::new(
            "a function in this map would hide a method of associative arrays",
            "store it under another key",
        )
    })
}

fn is_reserved(name: &str) -> bool {
    is_among(RESERVED, name)
}

fn is_reserved_function(name: &str) -> bool {
    is_reserved(name) || is_among(BUILT_IN, name)
}
