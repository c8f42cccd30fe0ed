//! GOSUB, jumps into blocks and resumable handlers, for which no structure will do.
//!
//! The function becomes a loop over numbered steps, which runs them all from the one that the last
//! jump chose. Only the statements that something can come back into are taken apart. The handlers
//! themselves are the prelude's: `trapped` says at which step a trap is handled.

mod layout;

use foldhash::HashMap;

use self::layout::Layout;
use super::Reader;
use crate::source::Span;
use crate::translate::portable::{Expr, Label, Node, Op, VarId};
use crate::tree::{self, ExprKind, LabelId, Resumption};

/// More steps than this are searched by halves.
const MAX_TESTS: usize = 16;

/// A place between statements, whose step is known once the function has been laid out.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Mark {
    Label(LabelId),
    Own(usize),
}

/// The variables of a function that runs by steps.
#[derive(Clone)]
pub(super) struct Machine {
    repeat: Label,
    step: VarId,
    /// The steps that the open GOSUBs come back to.
    returns: VarId,
    traps: VarId,
    steps: HashMap<Mark, usize>,
    /// Where `Break` and `Continue` go, for each loop that has been taken apart.
    exits: HashMap<LabelId, [Mark; 2]>,
}

pub(super) fn has(expr: &tree::Expr, test: impl Fn(&ExprKind) -> bool) -> bool {
    let mut found = false;
    expr.walk(&mut |part| found |= test(&part.kind));
    found
}

pub(super) fn is_about_traps(kind: &ExprKind) -> bool {
    matches!(
        kind,
        ExprKind::PushHandler(_) | ExprKind::PopHandler | ExprKind::Resume(_)
    )
}

pub(super) fn needs_steps(body: &tree::Expr) -> bool {
    has(body, |kind| {
        is_about_traps(kind) || matches!(kind, ExprKind::Gosub(_))
    })
}

impl Machine {
    fn number(&self, mark: Mark, span: Span) -> Expr {
        Expr::int(
            self.steps.get(&mark).copied().unwrap_or_default() as i64,
            span,
        )
    }

    fn go_to(&self, step: Expr) -> Expr {
        let span = step.span;
        Expr::sequence(
            vec![Expr::assign(self.step, step, span)],
            Expr::leaf(Node::Continue(self.repeat), span),
            span,
        )
    }

    fn jump(&self, mark: Mark, span: Span) -> Expr {
        if self.steps.contains_key(&mark) {
            return self.go_to(self.number(mark, span));
        }
        Expr::refusal(
            "a jump into this block has no translation",
            "move the label out of the TRY or FOR EACH",
            span,
        )
    }
}

impl Reader<'_> {
    pub(super) fn by_steps(&mut self, body: &tree::Expr) -> Expr {
        let span = body.span;
        let head = body.span.head();
        let [step, returns, traps] =
            ["step", "returns", "traps"].map(|name| self.program.add_variable(name));
        let repeat = self.program.add_label();
        self.scope.machine = Some(Machine {
            repeat,
            step,
            returns,
            traps,
            steps: HashMap::default(),
            exits: HashMap::default(),
        });
        let resumes = has(body, is_about_traps);
        // The first time only finds out the number of each step.
        Layout::of(self, body, resumes);
        let Layout {
            mut sections,
            skips,
            ..
        } = Layout::of(self, body, resumes);
        let last = sections.pop().unwrap_or_default();

        let is_due = |number| {
            Expr::op(
                Op::LessOrEqual,
                vec![Expr::variable(step, head), Expr::int(number, head)],
                head,
            )
        };
        let guard = |(number, items): (i64, Vec<Expr>)| {
            let at = items.first().map_or(head, |first| first.span);
            Expr::when(is_due(number), Expr::block(items, at), at)
        };
        let mut items: Vec<Expr> = (0..).zip(sections).map(guard).collect();
        let end = span.foot();
        items.extend(last);
        if !items.last().is_some_and(Expr::diverts) {
            items.push(Expr::leaf(Node::Break(repeat), end));
        }
        let mut pass = Expr::block(items, span);
        let mut start = vec![Expr::assign(step, Expr::int(0, head), head)];
        if has(body, |kind| matches!(kind, ExprKind::Gosub(_))) {
            start.push(Expr::assign(returns, Expr::leaf(Node::List, head), head));
        }
        if !resumes {
            return Expr::sequence(start, Expr::forever(repeat, pass, span), span);
        }
        start.push(Expr::assign(
            traps,
            self.call("no_traps", Vec::new(), head),
            head,
        ));
        pass = self.catch_traps(pass, &skips, end);
        let mut run = Expr::forever(repeat, pass, span);
        if self.scope.id != self.tree.main {
            let cleanup = self.call("forget_traps", vec![Expr::variable(traps, end)], end);
            run = self.restoring(run, cleanup, span);
        }
        Expr::sequence(start, run, span)
    }

    /// Tells the prelude the line of a statement, once it has asked for `lines`.
    pub(super) fn line_note(&mut self, checkpoint: &tree::Checkpoint, span: Span) -> Option<Expr> {
        let line = checkpoint.line.filter(|_| self.program.flag("lines"))?;
        Some(self.call("at_line", vec![Expr::int(line, span)], span))
    }

    fn machine(&self) -> &Machine {
        self.scope
            .machine
            .as_ref()
            .expect("the function runs by steps")
    }

    /// `skips` has each step that RESUME NEXT does not simply follow, with where it goes instead.
    fn catch_traps(&mut self, pass: Expr, skips: &[(usize, Mark)], span: Span) -> Expr {
        let machine = self.machine().clone();
        let step = Expr::variable(machine.step, span);
        let mut skips: Vec<(usize, usize)> = skips
            .iter()
            .map(|(from, to)| (*from, machine.steps[to]))
            .collect();
        skips.retain(|&(from, to)| to != from + 1);
        let next = step_after(&step, &skips);
        let caught = self.program.add_temporary("trap");
        let operands = vec![
            Expr::variable(machine.traps, span),
            Expr::variable(caught, span),
            step,
            next,
        ];
        let handler = Expr::assign(machine.step, self.call("trapped", operands, span), span);
        let whole = pass.span;
        Expr::attempt(pass, caught, handler, whole)
    }

    /// A jump or a handler's statement, in a function that runs by steps.
    pub(super) fn step_jump(&mut self, expr: &tree::Expr) -> Option<Expr> {
        let machine = self.scope.machine.as_ref()?;
        let span = expr.span;
        let returns = Expr::variable(machine.returns, span);
        let traps = Expr::variable(machine.traps, span);
        Some(match &expr.kind {
            ExprKind::Goto(label) if !self.scope.jumps.contains_key(label) => {
                machine.jump(Mark::Label(*label), span)
            }
            ExprKind::Break(label, None) => machine.jump(machine.exits.get(label)?[0], span),
            ExprKind::Continue(label) => machine.jump(machine.exits.get(label)?[1], span),
            ExprKind::ReturnFromSubroutine(label) => {
                let is_open = Expr::op(
                    Op::Greater,
                    vec![
                        returns.clone().inside(Node::Op(Op::Count)),
                        Expr::int(0, span),
                    ],
                    span,
                );
                let back = self.call("leave_subroutine", vec![returns], span);
                let jump = match label {
                    Some(label) => Expr::sequence(
                        vec![back],
                        self.machine().jump(Mark::Label(*label), span),
                        span,
                    ),
                    None => self.machine().go_to(back),
                };
                Expr::when(is_open, jump, span)
            }
            ExprKind::PushHandler(label) => {
                let operands = vec![traps, machine.number(Mark::Label(*label), span)];
                self.call("push_handler", operands, span)
            }
            ExprKind::PopHandler => self.call("pop_handler", vec![traps], span),
            ExprKind::Resume(resume) if resume.token.is_none() => {
                let is_pending = self.call("is_pending", vec![traps.clone()], span);
                let trap = self.call("resume", vec![traps], span);
                let jump = match resume.at {
                    Resumption::Label(label) => Expr::sequence(
                        vec![trap],
                        self.machine().jump(Mark::Label(label), span),
                        span,
                    ),
                    Resumption::Same => self.machine().go_to(trap.entry("step")),
                    Resumption::Next => self.machine().go_to(trap.entry("next")),
                };
                Expr::when(is_pending, jump, span)
            }
            _ => return None,
        })
    }
}

/// Where RESUME NEXT goes from a step: to the next, unless `skips`, which is in order, has another.
fn step_after(step: &Expr, skips: &[(usize, usize)]) -> Expr {
    let span = step.span;
    let with =
        |op, number: usize| Expr::op(op, vec![step.clone(), Expr::int(number as i64, span)], span);
    if skips.len() > MAX_TESTS {
        let (earlier, later) = skips.split_at(skips.len() / 2);
        let is_earlier = with(Op::Less, later[0].0);
        return Expr::branch(
            is_earlier,
            step_after(step, earlier),
            step_after(step, later),
            span,
        );
    }
    skips.iter().fold(with(Op::Add, 1), |next, &(from, to)| {
        Expr::branch(
            with(Op::Equal, from),
            Expr::int(to as i64, span),
            next,
            span,
        )
    })
}
