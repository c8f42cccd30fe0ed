//! Removes flavours, which no target has.
//!
//! Most need nothing at run time, because inference has settled every test of them. Otherwise a
//! symbol gets a mark in front and a record gets a key of its own; the rest are refused.

use super::twins::merge_twins;
use crate::translate::portable::{Action, Expr, Kinds, Literal, Node, Obstacle, Op, Program};
use crate::translate::specialise::confused_kinds;
use crate::translate::{Job, Stop};

/// As `symbol_mark` in the standard prelude.
const SYMBOL_MARK: char = '\u{1}';
pub(super) const RECORD_KEY: &str = "is_record";

/// Also loads the target's prelude, which the other rewrites draw on.
pub fn erase_flavours(job: &mut Job, prelude: &'static str) -> Result<(), Stop> {
    job.refuse_where(|expr| {
        let confused = confused_kinds(expr) - Kinds::STR - Kinds::MAP;
        if expr.is_op(Op::Arity) {
            let reason =
                "the functions that may be called here take different numbers of arguments";
            return Some(Obstacle::new(reason, "give them all the same parameters"));
        }
        let mixed = expr.parts.first()?.ty.kinds & confused.family();
        let reason = format!("a value here may be {mixed}, which the target cannot tell apart");
        (!confused.is_empty())
            .then(|| Obstacle::new(&reason, "convert it, so that it is always one of them"))
    })?;
    let program = &mut job.program;
    program.load_for_target(prelude);
    let mut confused = Kinds::NONE;
    program.walk(|expr| confused = confused | confused_kinds(expr));
    let mixes_keys = program
        .sites
        .iter()
        .any(|site| (site.keys.kinds | site.asked.kinds).contains(Kinds::STR.family()));
    // A copy has to tell records apart, since it shares them.
    let marks_records = confused.meets(Kinds::MAP) || program.any(|expr| expr.is_op(Op::Copy));
    let eraser = Eraser {
        marks_symbols: mixes_keys || confused.meets(Kinds::STR),
        marks_records,
    };
    program.rewrite(|program, expr| eraser.erase(program, expr));
    for variable in &mut program.variables {
        variable.initial = eraser.literal(&variable.initial);
    }
    job.specialise()?;
    merge_twins(job);
    Ok(())
}

struct Eraser {
    marks_symbols: bool,
    marks_records: bool,
}

impl Eraser {
    fn literal(&self, literal: &Literal) -> Literal {
        match literal {
            Literal::Unset => Literal::Nil,
            Literal::Symbol(name) if self.marks_symbols => {
                Literal::Text(format!("{SYMBOL_MARK}{name}").into())
            }
            Literal::Symbol(name) => Literal::Text(name.clone()),
            other => other.clone(),
        }
    }

    /// Every node keeps its old type, which is what its parent goes by.
    fn erase(&self, program: &mut Program, expr: &mut Expr) {
        let span = expr.span;
        let ty = expr.ty.clone();
        match expr.node {
            Node::Literal(ref mut literal) => *literal = self.literal(literal),
            Node::Op(Op::Mark) => [*expr] = expr.take_parts(),
            Node::Unkept(_) => *expr = Expr::nil(span),
            Node::As(Kinds::RECORD) if self.marks_records && expr.parts[0].node == Node::Map => {
                [*expr] = expr.take_parts();
                expr.parts
                    .extend([Expr::text(RECORD_KEY, span), Expr::bool(true, span)]);
            }
            Node::As(flavour) => {
                [*expr] = expr.take_parts();
                self.unmark(program, expr);
                if flavour == Kinds::SYMBOL && self.marks_symbols {
                    *expr = program.call("symbol", vec![expr.take()], span);
                }
            }
            Node::Is(kinds) => *expr = Self::test(program, expr.take(), kinds),
            Node::Op(Op::Equal | Op::NotEqual)
                if !expr
                    .parts
                    .iter()
                    .any(|part| part.ty.kinds.meets(Kinds::STR)) => {}
            Node::Op(Op::Filled) => {}
            Node::Op(op)
                if matches!(
                    op.action(),
                    Action::Computes | Action::Prints | Action::Ends
                ) =>
            {
                for part in &mut expr.parts {
                    self.unmark(program, part);
                }
            }
            _ => {}
        }
        expr.ty = ty;
    }

    fn unmark(&self, program: &mut Program, value: &mut Expr) {
        if self.marks_symbols && value.ty.kinds.meets(Kinds::SYMBOL) {
            let span = value.span;
            *value = match value
                .as_text()
                .and_then(|text| text.strip_prefix(SYMBOL_MARK))
            {
                Some(name) => Expr::text(name, span),
                None => program.call("unmarked", vec![value.take()], span),
            };
        }
    }

    fn test(program: &mut Program, mut test: Expr, kinds: Kinds) -> Expr {
        let span = test.span;
        let confused = confused_kinds(&test);
        let [subject] = test.take_parts();
        let clear = (kinds & subject.ty.kinds).family() - confused.family();
        let held = program.add_temporary("value");
        let value = Expr::variable(held, span);
        let is = |kinds| value.clone().inside(Node::Is(kinds));
        let mut test = is(clear);
        for plain in confused.each() {
            let (op, mark) = match plain {
                Kinds::STR => (Op::StartsWith, SYMBOL_MARK.to_string()),
                _ => (Op::Has, RECORD_KEY.to_owned()),
            };
            let mut is_wanted = Expr::op(op, vec![value.clone(), Expr::text(&mark, span)], span);
            if kinds.meets(plain) {
                is_wanted = is_wanted.negated();
            }
            test = test.or(is(plain).and(is_wanted));
        }
        Expr::sequence(vec![Expr::assign(held, subject, span)], test, span)
    }
}
