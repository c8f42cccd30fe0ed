//! Replaces a call of a helper by what is left of the helper for that call's types.

use foldhash::HashMap;

use super::copies::Copies;
use super::fold::fold;
use super::forward::forward;
use super::simplify::simplify;
use super::unused::drop_unused;
use crate::translate::analysis::{Findings, Summaries, Uses};
use crate::translate::portable::{Expr, Function, Node, Op, Program, Role};

/// How many operations a helper may have and still read well in place.
const MAX_WEIGHT: usize = 4;

pub(super) struct Inliner<'a> {
    /// The functions as they were when `findings` were made.
    pub originals: &'a [Function],
    pub findings: &'a Findings,
    pub summaries: &'a Summaries,
    pub exact: bool,
}

impl Inliner<'_> {
    pub fn inline(&self, program: &mut Program, call: &mut Expr) {
        let Node::Call(id) = call.node else { return };
        if self.findings.recursive.get(&call.id) != Some(&false) {
            return;
        }
        let helper = &self.originals[id.0];
        if helper.role == Role::Outline {
            return;
        }
        let Some(mut body) = self.residue(helper, call) else {
            return;
        };
        let is_forced = helper.role == Role::Inline;
        if !is_forced && !is_small(&body) {
            return;
        }

        let span = call.span;
        let mut variables = Copies::default();
        let mut labels = HashMap::default();
        body.rewrite(&mut |expr| {
            expr.span = span;
            if let Node::Variable(id) | Node::Assign(id) = &mut expr.node {
                *id = variables.of(program, *id);
            }
            if let Some(label) = expr.node.label_mut() {
                *label = *labels.entry(*label).or_insert_with(|| program.add_label());
            }
        });
        // A container that may change must not be handed to a helper: some targets would copy it.
        let changes_container = !self.summaries.of(&body).changes.is_empty();
        let bind = |(&parameter, argument): (_, &Expr)| {
            Expr::assign(variables.of(program, parameter), argument.clone(), span)
        };
        let mut items: Vec<Expr> = helper
            .parameters
            .iter()
            .zip(&call.parts)
            .map(bind)
            .collect();
        items.push(body);
        let mut block = Expr::block(items, span);
        let mut uses = Uses::of(&block, &[]);
        forward(&mut block, &mut uses, self.summaries, program, true);
        let is_bound = |item: &Expr| matches!(item.node, Node::Assign(_));
        if is_forced || changes_container || !block.parts.iter().rev().skip(1).any(is_bound) {
            block.rewrite(&mut |expr| simplify(expr, self.summaries, self.exact));
            *call = block;
        }
    }

    /// What the helper does at this call, unless it needs to return early.
    fn residue(&self, helper: &Function, call: &Expr) -> Option<Expr> {
        let mut body = helper.body.clone();
        body.rewrite(&mut |expr| {
            let known = self.findings.at_call.get(&(call.id, expr.id));
            let fact = known.cloned().unwrap_or_default();
            (expr.ty, expr.throws) = (fact.ty, fact.throws);
            // These calls are new, and nothing is known of them yet.
            expr.id = usize::MAX;
        });
        fold(&mut body);
        yield_result(&mut body);
        drop_unused(&mut body, true, self.summaries);
        body.rewrite(&mut |expr| simplify(expr, self.summaries, self.exact));
        (!body.contains(&Node::Return)).then_some(body)
    }
}

/// Makes a function's body worth what it returns at its end.
fn yield_result(body: &mut Expr) {
    match (&body.node, body.parts.as_mut_slice()) {
        (Node::Return, [value]) => *body = value.take(),
        (Node::Block, [.., last]) => {
            yield_result(last);
            body.ty = last.ty.clone();
        }
        _ if body.ty.is_never() => {}
        _ => *body = Expr::block(vec![body.take(), Expr::nil(body.span)], body.span),
    }
}

fn is_small(body: &Expr) -> bool {
    let operands = match &body.node {
        Node::Refuse(_) => return true,
        Node::Block => {
            let [first, rest] = body.parts.as_slice() else {
                return false;
            };
            return is_small(first) && rest.parts.is_empty();
        }
        Node::Throw | Node::Assign(_) | Node::Op(_) => body.parts.as_slice(),
        _ => std::slice::from_ref(body),
    };
    let is_free = |expr: &Expr| {
        expr.parts.is_empty()
            || matches!(
                expr.node,
                Node::As(_) | Node::Op(Op::ToFloat | Op::Concat | Op::Not)
            )
    };
    let is_statement = |expr: &Expr| !expr.node.is_operand();
    !operands
        .iter()
        .any(|operand| operand.any(&mut &is_statement))
        && body.count(|expr| !is_free(expr)) <= MAX_WEIGHT
}
