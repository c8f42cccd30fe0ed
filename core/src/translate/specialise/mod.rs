//! Cuts a program down to what its types call for, until nothing more can go.

mod copies;
mod fold;
mod forward;
mod globals;
mod inline;
mod numbers;
mod prune;
mod simplify;
mod split;
mod unused;

use foldhash::HashSet;

use super::portable::{Expr, FunctionId, Node, Program, Role};
use super::{Job, Stop};
use crate::translate::analysis::Summaries;

pub(super) use self::split::confused_kinds;

/// Each round inlines one level of helpers, so a few are enough. The program is right after any.
const MAX_ROUNDS: usize = 24;

impl Job<'_> {
    /// Folds, inlines and prunes, and leaves the types up to date. It stops the translation if a
    /// refusal can still be reached then. Call it after any rewrite that adds calls of helpers.
    pub fn specialise(&mut self) -> Result<(), Stop> {
        self.program.unlink();
        self.settle();
        for _ in 0..MAX_ROUNDS {
            if !(split::split_helpers(&mut self.program) || self.answer_open_queries()) {
                break;
            }
            self.settle();
        }
        if !self.findings.needs.is_empty() {
            return Err(Stop::Needs(std::mem::take(&mut self.findings.needs)));
        }
        if !self.findings.refusals.is_empty() {
            return Err(Stop::Refused(std::mem::take(&mut self.findings.refusals)));
        }
        self.caveats.append(&mut self.findings.caveats);
        if self
            .program
            .any(|expr| matches!(expr.node, Node::Caveat(_)))
        {
            self.program.rewrite(|_, expr| {
                if matches!(expr.node, Node::Caveat(_)) {
                    *expr = Expr::nil(expr.span);
                }
            });
            self.settle();
        }
        Ok(())
    }

    fn settle(&mut self) {
        for _ in 0..MAX_ROUNDS {
            self.infer();
            let before = self.program.functions.clone();
            let summaries = Summaries::new(&self.program);
            let exact = self.options.exact;
            let inliner = inline::Inliner {
                originals: &before,
                findings: &self.findings,
                summaries: &summaries,
                exact,
            };
            let undecided = undecided_helpers(&self.program);
            self.program.rewrite_bodies(|program, id, body| {
                if undecided.contains(&id) {
                    return;
                }
                fold::fold(body);
                body.rewrite(&mut |expr| {
                    inliner.inline(program, expr);
                    simplify::simplify(expr, &summaries, exact);
                });
                forward::forward_all(program, id, body, &summaries);
            });
            let localised = prune::prune(&mut self.program, &summaries);
            let mut pairs = self.program.functions.iter().zip(&before);
            if !localised && pairs.all(|(now, then)| !now.live || now.body == then.body) {
                break;
            }
        }
        self.infer();
    }

    /// Answers "no" where some callers of a helper can prove a thing and others cannot.
    fn answer_open_queries(&mut self) -> bool {
        let mut found = false;
        self.program.rewrite(|_, expr| {
            if matches!(expr.node, Node::Op(op) if op.is_query()) {
                *expr = Expr::bool(false, expr.span);
                found = true;
            }
        });
        found
    }
}

/// The helpers with a query that only some callers can prove, and those that they call. They must
/// stay whole: once the answer is "no", callers will take a path that was not inferred for them.
fn undecided_helpers(program: &Program) -> HashSet<FunctionId> {
    let mut is_open = |expr: &Expr| {
        matches!(expr.node, Node::Op(op) if op.is_query())
            && !expr.ty.is_never()
            && expr.ty.known_truth().is_none()
    };
    let mut pending = program.live_ids();
    pending.retain(|&id| program.function(id).body.any(&mut is_open));
    let mut found = HashSet::default();
    while let Some(id) = pending.pop() {
        let function = program.function(id);
        if function.role != Role::Script && found.insert(id) {
            function.body.walk(&mut |expr| {
                if let Node::Call(callee) = expr.node {
                    pending.push(callee);
                }
            });
        }
    }
    found
}
