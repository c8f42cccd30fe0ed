//! Removes from a program what Muse lacks.

use rethrow_core::translate::portable::{Expr, Op, Traits};
use rethrow_core::translate::rewrite::{self, Expressions, Lack, Layout, Naming};
use rethrow_core::translate::write::{Runtime, is_among, known_character};
use rethrow_core::translate::{Job, Stop};

pub(super) const RUNTIME: &str = include_str!("runtime.muse");

const RESERVED: &str = "\
    and break catch continue else enum false fn for if in let loop match mod new nil not or pub \
    return struct then throw true try var while xor super core print println String List Map";

pub(super) fn prepare(job: &mut Job) -> Result<(), Stop> {
    rewrite::erase_flavours(job, include_str!("target.prelude"))?;
    rewrite::stable_lists(job)?;
    let exact = job.options.exact;
    rewrite::expand(job, |op, expr| lacks(op, expr, exact))?;
    rewrite::single_tests(job);
    let layout = Layout::of(&job.program, Lack::KindTests);
    rewrite::indexed_loops(job, |list| layout.grows(list) && !list.is_op(Op::Split));
    rewrite::while_loops(job);
    rewrite::late_values(job);
    let expressions = Expressions {
        conditionals: true,
        ..Expressions::default()
    };
    rewrite::flatten(job, expressions);
    rewrite::declare(job);
    let naming = Naming {
        ignores_case: false,
        is_reserved_function: is_reserved,
        is_reserved_variable: is_reserved,
    };
    rewrite::choose_names(job, naming);
    Ok(())
}

fn is_reserved(name: &str) -> bool {
    is_among(RESERVED, name) || Runtime::defines(RUNTIME, name)
}

fn lacks(op: Op, expr: &Expr, exact: bool) -> bool {
    use Op::*;
    let may_have = |index: usize, traits| expr.parts[index].ty.may_have(traits);
    match op {
        Abs | Sqrt | Sin | Cos | Tan | Atan | Exp | Log => true,
        Significant | ParseInt | ParseFloat | StartsWith | EndsWith | Characters | Join => true,
        Filled | Unshift | Shift | RemoveAt | Append | Reverse | Clear | SortedKeys => true,
        Code | Upper | Lower => may_have(0, Traits::NON_ASCII),
        Character => known_character(expr).is_none(),
        // Muse's remainder is that of integers.
        FloatRemainder => {
            exact
                || may_have(0, Traits::NEGATIVE | Traits::FRACTION)
                || may_have(1, Traits::ZERO | Traits::FRACTION)
        }
        _ => false,
    }
}
