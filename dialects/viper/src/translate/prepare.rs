//! Removes from a program what Viper lacks.

use rethrow_core::translate::portable::{Expr, Obstacle, Op, Traits};
use rethrow_core::translate::rewrite::{self, Expressions, Naming};
use rethrow_core::translate::write::{Runtime, is_among, is_mixed_arithmetic};
use rethrow_core::translate::{Job, Stop};
use std::rc::Rc;

use super::generated::is_generated;

pub(super) const RUNTIME: &str = include_str!("runtime.bas");

/// The reserved words, the built-in functions, and the variable that takes unwanted results.
const RESERVED: &str = "\
    abs abstract addfile altscreen and andalso append as base beep binary boolean case ceil \
    class close cls color const cos cursor delete destructor dim do else elseif end eof error \
    exit false final floor for function gosub goto if implements input interface is lbound let \
    loc locate lof loop me mod namespace new next not off on open or orelse output override pow \
    preserve print private public random randomize redim rem resume return rnd seek select \
    shared sin sleep sqr static step sub swap then to true type ubound until using virtual wend \
    while write line call asc atn cdbl chr cint clng csng erl err exp fix instr int lcase left \
    len log ltrim mid right round rtrim sgn str tan timer trim ucase val argc arg command inkey \
    getkey ignored";

pub(super) fn prepare(job: &mut Job) -> Result<(), Stop> {
    rewrite::erase_flavours(job, include_str!("target.prelude"))?;
    rewrite::stable_lists(job)?;
    rewrite::expand(job, lacks)?;
    rewrite::counting_loops(job)?;
    job.refuse_where(objection)?;
    rewrite::single_tests(job);
    rewrite::indexed_loops(job, |_| true);
    rewrite::late_values(job);
    rewrite::flatten(job, Expressions::default());
    rewrite::declare(job);
    let naming = Naming {
        ignores_case: true,
        is_reserved_function: is_reserved,
        is_reserved_variable: is_reserved,
    };
    rewrite::choose_names(job, naming);
    Ok(())
}

fn is_reserved(name: &str) -> bool {
    is_among(RESERVED, name) || Runtime::defines(RUNTIME, name) || is_generated(name)
}

fn lacks(op: Op, expr: &Expr) -> bool {
    use Op::*;
    match op {
        FloatRemainder | IsNan | BitAnd | BitOr | BitXor | ShiftLeft | ShiftRight => true,
        Split | Characters | Join | Unshift | Shift | RemoveAt | Append | Reverse => true,
        Clear | SortedKeys => true,
        Significant => expr.parts[1].as_int() != Some(15),
        Upper | Lower => expr.parts[0].ty.may_have(Traits::NON_ASCII),
        _ => false,
    }
}

fn objection(expr: &Expr) -> Option<Rc<Obstacle>> {
    is_mixed_arithmetic(expr).then(|| {
        Obstacle::new(
            "this may give an integer or a float, but Viper's types are static",
            "convert the operands, so that they are always of one type",
        )
    })
}
