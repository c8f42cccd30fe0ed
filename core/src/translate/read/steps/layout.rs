//! Takes a function's statements apart into steps.

use super::{Machine, Mark, has};
use crate::source::Span;
use crate::translate::portable::Expr;
use crate::translate::read::Reader;
use crate::tree::{self, BinaryOp, ExprKind, LabelId};

pub(super) struct Layout<'r, 'a> {
    reader: &'r mut Reader<'a>,
    /// Whether each statement can be resumed.
    resumes: bool,
    pub sections: Vec<Vec<Expr>>,
    pub skips: Vec<(usize, Mark)>,
    marks: usize,
    /// The end of the innermost statement.
    statement_end: Mark,
}

impl<'r, 'a> Layout<'r, 'a> {
    pub fn of(reader: &'r mut Reader<'a>, body: &tree::Expr, resumes: bool) -> Self {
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

    fn push_all(&mut self, statements: impl IntoIterator<Item = Expr>) {
        for statement in statements {
            self.push(statement);
        }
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
            let number = self.start_step();
            let step = self.machine().step;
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
                if let Some(label) = block.label {
                    self.machine().exits.insert(label, [end, end]);
                }
                for item in &block.items {
                    self.statement(item);
                }
                if block.label.is_some() {
                    self.place(end);
                }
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
        let end = self.mark();
        let body = &checkpoint.body;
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
            self.push_all(note);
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
                self.jump(end, span.foot());
            }
            self.place(next);
        }
        if let Some(otherwise) = &choice.otherwise {
            self.statement(otherwise);
        }
        self.place(end);
    }

    fn selection(&mut self, choice: &tree::Match, span: Span) {
        self.resume_here(span);
        let mut steps = Vec::new();
        let subject = self.reader.expr(&choice.subject);
        let subject = self.reader.hold("subject", subject, &mut steps);
        self.push_all(steps);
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
                test.and(Expr::sequence(bindings, Expr::bool(true, span), span)),
                start,
            );
        }
        let end = self.mark();
        if let Some(otherwise) = &choice.otherwise {
            self.statement(otherwise);
        }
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
            if is_now && let Some(condition) = &repeat.condition {
                this.jump_unless(condition, end);
            }
        };
        test(self, !repeat.tests_after);
        self.statement(&repeat.body);
        self.place(next);
        test(self, repeat.tests_after);
        self.jump(start, span.foot());
        self.place(end);
    }

    fn count(&mut self, count: &tree::Count, span: Span) {
        let head = span.head();
        let foot = span.foot();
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
        let current = self.reader.read_variable(count.counter, head);
        let goes_on = self
            .reader
            .is_within(current.clone(), limit, stride.clone(), head);
        self.jump_if(goes_on.negated(), end);
        self.statement(&count.body);
        self.place(next);
        self.resume_here(foot);
        let note = count
            .step_checkpoint
            .as_ref()
            .and_then(|checkpoint| self.reader.line_note(checkpoint, foot));
        self.push_all(note);
        let sum = self
            .reader
            .binary(BinaryOp::Add, vec![current, stride], foot);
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
