//! GOSUB, jumps into blocks and resumable handlers, for which no structure will do.
//!
//! The function becomes a loop over numbered steps, which runs them all from the one that the last
//! jump chose. Only the statements that something can come back into are taken apart. The handlers
//! themselves are the prelude's: `trapped` says at which step a trap is handled.

use foldhash::HashMap;

use super::{Reader, sequence};
use crate::source::Span;
use crate::translate::portable::{Expr, Label, Node, Op, VarId};
use crate::tree::{self, BinaryOp, Comparison, ExprKind, LabelId, Resumption};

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

fn has(expr: &tree::Expr, test: impl Fn(&ExprKind) -> bool) -> bool {
    let mut found = false;
    expr.walk(&mut |part| found |= test(&part.kind));
    found
}

fn is_about_traps(kind: &ExprKind) -> bool {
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
        sequence(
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
        let (span, head) = (body.span, Span::new(body.span.start, body.span.start));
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
        let end = Span::new(span.end, span.end);
        items.extend(last);
        items.push(Expr::leaf(Node::Break(repeat), end));
        let mut pass = Expr::block(items, span);
        let mut start = vec![Expr::assign(step, Expr::int(0, head), head)];
        if has(body, |kind| matches!(kind, ExprKind::Gosub(_))) {
            start.push(Expr::assign(returns, Expr::leaf(Node::List, head), head));
        }
        if !resumes {
            return sequence(start, Expr::forever(repeat, pass, span), span);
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
            run = self.finally(run, cleanup, span);
        }
        sequence(start, run, span)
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
        let mut next = Expr::op(Op::Add, vec![step.clone(), Expr::int(1, span)], span);
        for &(from, to) in skips
            .iter()
            .filter(|(from, to)| machine.steps[to] != from + 1)
        {
            let is_there = Expr::op(
                Op::Equal,
                vec![step.clone(), Expr::int(from as i64, span)],
                span,
            );
            next = Expr::branch(is_there, machine.number(to, span), next, span);
        }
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
        let (machine, span) = (self.scope.machine.as_ref()?, expr.span);
        let (returns, traps) = (
            Expr::variable(machine.returns, span),
            Expr::variable(machine.traps, span),
        );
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
                    Some(label) => sequence(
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
                    Resumption::Label(label) => sequence(
                        vec![trap],
                        self.machine().jump(Mark::Label(label), span),
                        span,
                    ),
                    Resumption::Same => self.machine().go_to(Expr::op(
                        Op::Entry,
                        vec![trap, Expr::text("step", span)],
                        span,
                    )),
                    Resumption::Next => self.machine().go_to(Expr::op(
                        Op::Entry,
                        vec![trap, Expr::text("next", span)],
                        span,
                    )),
                };
                Expr::when(is_pending, jump, span)
            }
            _ => return None,
        })
    }
}

/// Lays a function's statements out in steps.
struct Layout<'r, 'a> {
    reader: &'r mut Reader<'a>,
    /// Whether each statement can be resumed.
    resumes: bool,
    sections: Vec<Vec<Expr>>,
    skips: Vec<(usize, Mark)>,
    marks: usize,
    /// The end of the innermost statement.
    statement_end: Mark,
}

impl<'r, 'a> Layout<'r, 'a> {
    fn of(reader: &'r mut Reader<'a>, body: &tree::Expr, resumes: bool) -> Self {
        let mut layout = Self {
            reader,
            resumes,
            sections: vec![Vec::new()],
            skips: Vec::new(),
            marks: 0,
            statement_end: Mark::Own(0),
        };
        layout.statement(body);
        layout
    }

    fn machine(&mut self) -> &mut Machine {
        self.reader
            .scope
            .machine
            .as_mut()
            .expect("the function runs by steps")
    }

    fn mark(&mut self) -> Mark {
        self.marks += 1;
        Mark::Own(self.marks)
    }

    /// Starts a step, unless one has just been started, and gives its number.
    fn start_step(&mut self) -> usize {
        if self.sections.last().is_some_and(|last| !last.is_empty()) {
            self.sections.push(Vec::new());
        }
        self.sections.len() - 1
    }

    fn place(&mut self, mark: Mark) {
        let number = self.start_step();
        self.machine().steps.insert(mark, number);
    }

    fn push(&mut self, statement: Expr) {
        let last = self.sections.len() - 1;
        self.sections[last].push(statement);
    }

    fn jump(&mut self, mark: Mark, span: Span) {
        let jump = self.machine().jump(mark, span);
        self.push(jump);
    }

    fn jump_if(&mut self, condition: Expr, mark: Mark) {
        let span = condition.span;
        let jump = self.machine().jump(mark, span);
        self.push(Expr::when(condition, jump, span));
    }

    /// Starts the step that RESUME repeats if what comes next traps.
    fn resume_here(&mut self, span: Span) {
        if self.resumes {
            let (number, step) = (self.start_step(), self.machine().step);
            self.skips.push((number, self.statement_end));
            self.push(Expr::assign(step, Expr::int(number as i64, span), span));
        }
    }

    fn jump_unless(&mut self, condition: &tree::Expr, mark: Mark) {
        self.resume_here(condition.span);
        let holds = self.reader.truth(condition);
        self.jump_if(holds.negated(), mark);
    }

    fn statement(&mut self, expr: &tree::Expr) {
        let span = expr.span;
        let is_entered = |kind: &ExprKind| {
            matches!(kind, ExprKind::Label(_) | ExprKind::Gosub(_))
                || self.resumes && matches!(kind, ExprKind::Checkpoint(_))
        };
        match &expr.kind {
            _ if !has(expr, is_entered) => self.whole(expr),
            ExprKind::Label(label) => self.place(Mark::Label(*label)),
            ExprKind::Checkpoint(checkpoint) => self.checkpoint(expr, checkpoint),
            ExprKind::Block(block) => {
                let end = self.mark();
                self.machine()
                    .exits
                    .extend(block.label.map(|label| (label, [end, end])));
                block.items.iter().for_each(|item| self.statement(item));
                block.label.inspect(|_| self.place(end));
            }
            ExprKind::Gosub(label) => {
                let back = self.mark();
                let operands = vec![
                    Expr::variable(self.machine().returns, span),
                    self.machine().number(back, span),
                ];
                let entry = self.reader.call("enter_subroutine", operands, span);
                self.push(entry);
                self.jump(Mark::Label(*label), span);
                self.place(back);
            }
            ExprKind::If(choice) => self.choice(choice, span),
            ExprKind::Match(choice) => self.selection(choice, span),
            ExprKind::Loop(repeat) => self.repeat(repeat, span),
            ExprKind::Count(count) => self.count(count, span),
            _ => self.whole(expr),
        }
    }

    fn whole(&mut self, expr: &tree::Expr) {
        let statement = self.reader.expr(expr);
        self.push(statement);
    }

    fn checkpoint(&mut self, whole: &tree::Expr, checkpoint: &tree::Checkpoint) {
        let (end, body) = (self.mark(), &checkpoint.body);
        let outer = std::mem::replace(&mut self.statement_end, end);
        let is_simple = !has(body, |kind| {
            matches!(
                kind,
                ExprKind::Checkpoint(_) | ExprKind::Gosub(_) | ExprKind::Label(_)
            )
        });
        let can_fail = self.resumes && (!is_simple || has(body, may_trap));
        if can_fail
            && !matches!(
                body.kind,
                ExprKind::If(_) | ExprKind::Loop(_) | ExprKind::Match(_)
            )
        {
            self.resume_here(whole.span);
        }
        if is_simple {
            self.whole(whole);
        } else {
            let note = self.reader.line_note(checkpoint, whole.span);
            note.into_iter().for_each(|note| self.push(note));
            self.statement(body);
        }
        if can_fail {
            self.place(end);
        }
        self.statement_end = outer;
    }

    fn choice(&mut self, choice: &tree::If, span: Span) {
        let end = self.mark();
        for (index, branch) in choice.branches.iter().enumerate() {
            let next = self.mark();
            self.jump_unless(&branch.condition, next);
            self.statement(&branch.body);
            if index + 1 < choice.branches.len() || choice.otherwise.is_some() {
                self.jump(end, Span::new(span.end, span.end));
            }
            self.place(next);
        }
        choice
            .otherwise
            .iter()
            .for_each(|otherwise| self.statement(otherwise));
        self.place(end);
    }

    fn selection(&mut self, choice: &tree::Match, span: Span) {
        self.resume_here(span);
        let (mut steps, subject) = (Vec::new(), self.reader.expr(&choice.subject));
        let subject = self.reader.hold("subject", subject, &mut steps);
        steps.into_iter().for_each(|step| self.push(step));
        let starts: Vec<Mark> = choice.arms.iter().map(|_| self.mark()).collect();
        for (arm, &start) in choice.arms.iter().zip(&starts) {
            let (test, bindings) = self.reader.guarded(
                &subject,
                &arm.pattern,
                arm.guard.as_ref(),
                choice.forgiving,
                arm.span,
            );
            self.jump_if(
                test.and(sequence(bindings, Expr::bool(true, span), span)),
                start,
            );
        }
        let end = self.mark();
        choice
            .otherwise
            .iter()
            .for_each(|otherwise| self.statement(otherwise));
        for (arm, start) in choice.arms.iter().zip(starts) {
            self.jump(end, arm.span);
            self.place(start);
            self.statement(&arm.body);
        }
        self.place(end);
    }

    /// The marks of a loop's start, of its end, and of the end of its body.
    fn open_loop(&mut self, label: LabelId) -> [Mark; 3] {
        let [start, end, next] = [self.mark(), self.mark(), self.mark()];
        self.machine().exits.insert(label, [end, next]);
        self.place(start);
        [start, end, next]
    }

    fn repeat(&mut self, repeat: &tree::Loop, span: Span) {
        let [start, end, next] = self.open_loop(repeat.label);
        let test = |this: &mut Self, is_now: bool| {
            repeat
                .condition
                .iter()
                .filter(|_| is_now)
                .for_each(|condition| this.jump_unless(condition, end))
        };
        test(self, !repeat.tests_after);
        self.statement(&repeat.body);
        self.place(next);
        test(self, repeat.tests_after);
        self.jump(start, Span::new(span.end, span.end));
        self.place(end);
    }

    fn count(&mut self, count: &tree::Count, span: Span) {
        let (head, foot) = (
            Span::new(span.start, span.start),
            Span::new(span.end, span.end),
        );
        let counter = self.reader.variable_id(count.counter);
        let mut bounds =
            [&count.start, &count.limit, &count.step].map(|part| self.reader.expr(part));
        for (bound, name) in bounds.iter_mut().zip(["start", "limit", "stride"]) {
            if !count.reevaluates && bound.as_literal().is_none() {
                // A jump into the loop finds what the counter itself starts as.
                let id = self.reader.program.add_temporary(name);
                let initial = self.reader.program.variable(counter).initial.clone();
                self.reader.program.variable_mut(id).initial = initial;
                self.push(Expr::assign(
                    id,
                    std::mem::replace(bound, Expr::variable(id, head)),
                    head,
                ));
            }
        }
        let [first, limit, stride] = bounds;
        let begin = self.reader.store(count.counter, first, head);
        self.push(begin);
        let [start, end, next] = self.open_loop(count.label);
        let operands = vec![self.reader.read_variable(count.counter, head), limit];
        let down = self
            .reader
            .compare(Comparison::GreaterOrEqual, operands.clone(), head);
        let up = self
            .reader
            .compare(Comparison::LessOrEqual, operands.clone(), head);
        let descends = self.reader.call("counts_down", vec![stride.clone()], head);
        self.jump_if(Expr::branch(descends, down, up, head).negated(), end);
        self.statement(&count.body);
        self.place(next);
        self.resume_here(foot);
        let note = count
            .step_checkpoint
            .as_ref()
            .and_then(|checkpoint| self.reader.line_note(checkpoint, foot));
        note.into_iter().for_each(|note| self.push(note));
        let sum = self
            .reader
            .binary(BinaryOp::Add, vec![operands[0].clone(), stride], foot);
        let advance = self.reader.store(count.counter, sum, foot);
        self.push(advance);
        self.jump(start, foot);
        self.place(end);
    }
}

fn may_trap(kind: &ExprKind) -> bool {
    match kind {
        ExprKind::Call(call) => {
            !matches!(call.callee, tree::Callee::Native(native) if native.name.starts_with("print"))
        }
        ExprKind::Binary(..)
        | ExprKind::Unary(..)
        | ExprKind::Convert(..)
        | ExprKind::Element(..) => true,
        _ => false,
    }
}
