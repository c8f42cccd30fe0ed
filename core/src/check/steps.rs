//! A function with resumable handlers, as a list of steps that jumps connect.

use foldhash::HashMap;

use super::subject::Subject;
use crate::conventions::Role;
use crate::stack;
use crate::tree::{Expr, ExprKind, Function, LabelId, Resumption};

/// How far a path is followed. Many handlers may share one, and each would pay for all of it.
const LONGEST_PATH: usize = 64;
/// Handlers are counted up to here, which bounds how often a step's count is revised.
const MOST_HANDLERS: u8 = 4;

#[derive(Clone, Copy)]
pub(super) struct Step<'a> {
    /// Anything but a plain block or a checkpoint.
    pub expr: &'a Expr,
    /// It is part of a statement of the script, and not the lowering's own.
    pub is_written: bool,
}

/// A push of a resumable handler.
pub(super) struct Push {
    pub handler: LabelId,
    /// The first step that it guards. There is none if the push is only a part of a step.
    pub next_step: Option<usize>,
}

#[derive(Default)]
pub(super) struct Steps<'a> {
    pub all: Vec<Step<'a>>,
    /// The step that each label is, or is inside.
    labels: HashMap<LabelId, usize>,
    pub pushes: Vec<Push>,
}

impl<'a> Steps<'a> {
    /// `None` if the function pushes no handler.
    pub fn of(function: &'a Function) -> Option<Self> {
        let mut steps = Self::default();
        steps.add(&function.body, false);
        (!steps.pushes.is_empty()).then_some(steps)
    }

    fn add(&mut self, expr: &'a Expr, is_written: bool) {
        match &expr.kind {
            ExprKind::Block(block) if block.label.is_none() => {
                stack::grow(|| block.items.iter().for_each(|it| self.add(it, is_written)));
            }
            ExprKind::Checkpoint(checkpoint) => stack::grow(|| self.add(&checkpoint.body, true)),
            _ => {
                let index = self.all.len();
                self.all.push(Step { expr, is_written });
                expr.walk(&mut |inner| match inner.kind {
                    ExprKind::Label(label) => _ = self.labels.insert(label, index),
                    ExprKind::PushHandler(handler) => {
                        let next_step = std::ptr::eq(inner, expr).then_some(index + 1);
                        self.pushes.push(Push { handler, next_step });
                    }
                    _ => {}
                });
            }
        }
    }

    /// The step that is this label itself.
    pub fn place_of(&self, label: LabelId) -> Option<usize> {
        let index = *self.labels.get(&label)?;
        matches!(self.all[index].expr.kind, ExprKind::Label(_)).then_some(index)
    }

    /// The steps from one on, through plain jumps, without those that do nothing. It is for the
    /// caller to stop at a step that may not lead to the next.
    pub fn path(&self, start: Option<usize>) -> impl Iterator<Item = Step<'a>> + use<'a, '_> {
        let next = |&index: &usize| match self.all.get(index)?.expr.kind {
            ExprKind::Goto(label) => self.place_of(label),
            _ => Some(index + 1),
        };
        let indices = std::iter::successors(start, next).take(LONGEST_PATH);
        let steps = indices.filter_map(|index| self.all.get(index).copied());
        steps.filter(|step| {
            use ExprKind::{Constant, Goto, Label};
            !matches!(step.expr.kind, Constant(_) | Goto(_) | Label(_))
        })
    }

    /// For each step, the fewest handlers that can be ready when it starts. It is `None` for a
    /// step that nothing leads to.
    pub fn ready_handlers(&self, subject: &Subject<'a>) -> Vec<Option<u8>> {
        let mut fewest = vec![None; self.all.len()];
        let mut pending = vec![(0, 0)];
        while let Some((index, mut ready)) = pending.pop() {
            match fewest.get_mut(index) {
                Some(known) if known.is_none_or(|it| ready < it) => *known = Some(ready),
                _ => continue,
            }
            let step = self.all[index].expr;
            step.walk(&mut |expr| {
                let mut lead_to = |label, ready| {
                    pending.extend(self.labels.get(&label).map(|&index| (index, ready)));
                };
                match &expr.kind {
                    ExprKind::Goto(label) | ExprKind::Gosub(label) => lead_to(*label, ready),
                    ExprKind::PushHandler(label) => {
                        lead_to(*label, ready);
                        // One that is inside a step may not run.
                        if std::ptr::eq(expr, step) {
                            ready = MOST_HANDLERS.min(ready + 1);
                        }
                    }
                    ExprKind::PopHandler => ready = ready.saturating_sub(1),
                    ExprKind::Resume(resume) => {
                        if let Resumption::Label(label) = resume.at {
                            lead_to(label, MOST_HANDLERS.min(ready + 1));
                        }
                    }
                    _ => {}
                }
            });
            if leads_on(step, subject) {
                pending.push((index + 1, ready));
            }
        }
        fewest
    }
}

/// Whether the next step may follow this one.
fn leads_on<'a>(step: &'a Expr, subject: &Subject<'a>) -> bool {
    let any = |body: &'a Expr| stack::grow(|| leads_on(body, subject));
    match &step.kind {
        ExprKind::Goto(_) | ExprKind::Return(_) | ExprKind::Resume(_) => false,
        ExprKind::Block(block) => block.label.is_some() || block.items.last().is_none_or(any),
        ExprKind::If(choice) => {
            choice.otherwise.as_ref().is_none_or(any)
                || choice.branches.iter().any(|branch| any(&branch.body))
        }
        ExprKind::Match(choice) => {
            choice.otherwise.as_ref().is_none_or(any)
                || choice.arms.iter().any(|arm| any(&arm.body))
        }
        _ => subject.role(step) != Some(Role::Exits),
    }
}
