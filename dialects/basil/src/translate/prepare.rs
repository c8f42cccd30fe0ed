//! Removes from a program what Basil lacks.

use rethrow_core::translate::portable::{Expr, Kinds, Node, Obstacle, Op, Program};
use rethrow_core::translate::rewrite::{self, Expressions, Lack, Layout, Naming};
use rethrow_core::translate::write::{Runtime, is_among, is_mixed_arithmetic};
use rethrow_core::translate::{Job, Stop};
use std::collections::BTreeSet;
use std::rc::Rc;

/// Every number is a float, which holds so many bits of an integer.
pub(super) const INTEGER_BITS: u32 = 53;

pub(super) const RUNTIME: &str = include_str!("runtime.basil");

const KEYWORDS: &str = "\
    and as author begin break case catch class continue describe dim do each else end endblock \
    endfor endfunc endfunction endif endsub endwhile eval exec exit exportenv false finally for \
    foreach func function gosub goto if in is label let mod new next not not_pro null or print \
    println pro raise return select setenv shell sleep step stop sub then to true try type while \
    with cls clear home color";

/// A call finds these before a routine.
const BUILT_IN: &str = "\
    len instr html input fopen fclose fflush fwrite fwriteln feof fseek writefile appendfile \
    copy move rename delete";

pub(super) fn prepare(job: &mut Job) -> Result<(), Stop> {
    rewrite::refuse_wide_integers(job, INTEGER_BITS)?;
    rewrite::erase_flavours(job, include_str!("target.prelude"))?;
    rewrite::string_keys(job)?;
    rewrite::stable_lists(job)?;
    rewrite::expand(job, |op, _| lacks(op))?;
    rewrite::counting_loops(job)?;
    rewrite::single_tests(job);
    if tells_integers_from_floats(&job.program) {
        job.refuse_where(mixed_arithmetic)?;
    }
    let layout = Layout::of(&job.program, Lack::Identity);
    rewrite::indexed_loops(job, |list| layout.grows(list) && !list.is_op(Op::Keys));
    rewrite::steady_limits(job);
    rewrite::late_values(job);
    rewrite::flatten(job, Expressions::default());
    rewrite::single_exits(job);
    rewrite::declare(job);
    let naming = Naming {
        ignores_case: true,
        is_reserved_function: is_reserved,
        is_reserved_variable: is_reserved,
    };
    rewrite::choose_names(job, naming);
    mark_caught_strings(&mut job.program);
    Ok(())
}

/// A word that starts with `rem` would start a comment.
pub(super) fn is_keyword(name: &str) -> bool {
    name.starts_with("rem") || is_among(KEYWORDS, name)
}

fn is_reserved(name: &str) -> bool {
    is_keyword(name) || is_among(BUILT_IN, name) || Runtime::defines(RUNTIME, name)
}

fn lacks(op: Op) -> bool {
    use Op::*;
    match op {
        Abs | Power | Sqrt | Sin | Cos | Tan | Atan | Exp | Log | IsNan => true,
        BitAnd | BitOr | BitXor | ShiftLeft | ShiftRight | Significant | ParseFloat => true,
        ByteLength | Contains | StartsWith | EndsWith | Replace | Split | Characters | Join => true,
        Filled | ItemOrNil | Unshift | Shift | RemoveAt | Append | Reverse | Clear => true,
        _ => op == SortedKeys,
    }
}

pub(super) fn tells_integers_from_floats(program: &Program) -> bool {
    program.any(|expr| {
        matches!(expr.node, Node::Is(Kinds::INT | Kinds::FLOAT))
            && expr.parts[0].ty.kinds.contains(Kinds::NUMBER)
    })
}

/// The variable of a CATCH has to end in `$`.
fn mark_caught_strings(program: &mut Program) {
    let mut caught = BTreeSet::new();
    if !program.throws_values() {
        program.walk(|expr| {
            if expr.node == Node::Try {
                caught.extend(expr.bound_variable());
            }
        });
    }
    for id in caught {
        program.variable_mut(id).name.push('$');
    }
}

fn mixed_arithmetic(expr: &Expr) -> Option<Rc<Obstacle>> {
    is_mixed_arithmetic(expr).then(|| {
        Obstacle::new(
            "this may give an integer or a float, but Basil's arithmetic gives only floats",
            "convert the operands, so that they are always of one type",
        )
    })
}
