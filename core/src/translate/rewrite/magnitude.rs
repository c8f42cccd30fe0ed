//! Refuses integers that a target with narrower ones would get wrong.
//!
//! The range of every number is estimated by running over the whole program a fixed number of
//! times, whatever its conditions say. An integer is refused if it passes the limit in that time,
//! or grows geometrically, as a factorial or a hash without a small modulus does.

use std::rc::Rc;

use foldhash::HashSet;

use crate::source::Span;
use crate::translate::analysis::Estimate;
use crate::translate::portable::{Node, Obstacle, Role};
use crate::translate::{Job, Stop};
use crate::tree::{self, ExprKind};
use crate::value::Value;

const ROUNDS: usize = 48;
/// Growth by more than this factor in the second half of the rounds is taken to be geometric.
const GEOMETRIC: f64 = 200.0;

/// Refuses a literal that needs more than so many bits and, if overflow is to be kept, whatever may
/// come to need them.
pub fn refuse_wide_integers(job: &Job, bits: u32) -> Result<(), Stop> {
    let limit = f64::from(bits).exp2();
    let mut places = Vec::new();
    let mut digits = 0;
    for root in job.tree.functions.iter().flat_map(tree::Function::roots) {
        root.walk(&mut |expr| {
            if let ExprKind::Constant(value) = &expr.kind {
                survey_literal(value, expr.span, limit, &mut places, &mut digits);
            }
        });
    }
    if places.is_empty() && job.options.exact {
        let mut estimate = Estimate::new(&job.program, digits);
        let halfway = estimate.run(ROUNDS / 2);
        let wide = estimate.run(ROUNDS / 2).into_iter().filter(|(id, size)| {
            *size > limit
                || halfway
                    .get(id)
                    .is_some_and(|half| *size > half.max(1.0) * GEOMETRIC)
        });
        let wide: HashSet<usize> = wide.map(|(id, _)| id).collect();
        job.program.walk(|expr| {
            let computes = match expr.node {
                Node::Op(op) => !op.selects(),
                Node::Call(id) => job.program.function(id).role != Role::Script,
                _ => false,
            };
            if computes && wide.contains(&expr.id) {
                places.push(job.blame(expr));
            }
        });
    }
    let obstacle = Obstacle::new(
        &format!("this integer may need more than the {bits} bits that the target keeps"),
        "keep it small with a modulus, or translate without --exact if it never gets so large",
    );
    if places.is_empty() {
        return Ok(());
    }
    let refusal = |span| (span, Rc::clone(&obstacle));
    Err(Stop::Refused(places.into_iter().map(refusal).collect()))
}

/// Notes an integer beyond the limit, and the longest run of digits in a string.
fn survey_literal(value: &Value, span: Span, limit: f64, places: &mut Vec<Span>, digits: &mut i32) {
    match value {
        Value::Int(number) | Value::Long(number) if number.unsigned_abs() > limit as u64 => {
            places.push(span);
        }
        Value::Unsigned(number) if *number > limit as u64 => places.push(span),
        Value::Str(text) => {
            let runs = text.as_str().split(|c: char| !c.is_ascii_digit());
            *digits = runs.map(|run| run.len() as i32).fold(*digits, i32::max);
        }
        _ => {}
    }
}
