//! Throwing, and every kind of handler.

use super::assembler::Label;
use super::expr::Want;
use super::function::Compiler;
use super::variables::Home;
use crate::bytecode::{Instruction, Reg, RegionId, RegionKind};
use crate::tree::{
    Arm, Checkpoint, Expr, ExprKind, LabelId, Pattern, Resume, Resumption, Try, Var,
};

/// A catch arm that is being compiled.
#[derive(Clone, Copy)]
pub(super) struct Catching {
    caught: Option<Reg>,
    variable: Option<Var>,
    /// The region around the arm. One that is opened inside it may stop a rethrow.
    region: Option<RegionId>,
}

impl Compiler<'_> {
    /// Nothing is emitted for a region: the instructions compiled inside it just name it.
    pub fn protected(&mut self, kind: RegionKind, handler: Label, compile: impl FnOnce(&mut Self)) {
        let parent = self.site.region;
        self.site.region = Some(self.code.add_region(kind, handler, parent));
        compile(self);
        self.site.region = parent;
    }

    pub fn nil_on_exception(&mut self, expr: &Expr, operand: &Expr, want: Want) {
        let (handler, end) = (self.code.label(), self.code.label());
        self.protected(RegionKind::Absorb, handler, |it| it.evaluate(operand, want));
        self.cold(handler, end, |it| it.at(expr).give_nil(want));
        self.code.join(end);
    }

    pub fn attempt(&mut self, attempt: &Try, want: Want) {
        let is_needed = |finally: &&Expr| self.image.tracing || !is_empty_block(finally);
        let Some(finally) = attempt.finally.as_ref().filter(is_needed) else {
            return self.catch(attempt, want);
        };
        self.with_destination(want, |it, dst| {
            let (pending, handler) = (it.frame.state(2), it.code.label());
            it.open_finallies += 1;
            it.protected(RegionKind::Finally(pending), handler, |it| {
                it.catch(attempt, dst.into())
            });
            it.open_finallies -= 1;
            it.at(finally).emit(Instruction::LoadNil { dst: pending });
            it.code.bind(handler);
            // A lowering's own clean-up has no text but the body's, and is no step of the script.
            if it.image.tracing && finally.span != attempt.body.span {
                it.emit(Instruction::TraceFinally { pending });
            }
            it.discard(finally);
            it.at(finally).emit(Instruction::EndFinally { pending });
        });
    }

    fn catch(&mut self, attempt: &Try, want: Want) {
        if attempt.arms.is_empty() {
            return self.evaluate(&attempt.body, want);
        }
        let (handler, end) = (self.code.label(), self.code.label());
        let caught = self.register_for_caught(&attempt.arms);
        self.protected(RegionKind::Catch(caught), handler, |it| {
            it.evaluate(&attempt.body, want)
        });
        self.cold(handler, end, |it| it.catch_arms(attempt, caught, want, end));
        self.code.join(end);
    }

    /// `None` if the arms have no use for the exception.
    fn register_for_caught(&mut self, arms: &[Arm]) -> Option<Reg> {
        if let [only] = arms
            && only.matches_all()
        {
            if let Pattern::Bind(var) = only.pattern
                && let Some(register) = self.holder_of_exception(var)
            {
                return Some(register);
            }
            if !self.reads_value(only) && !self.survey.has_rethrow && !self.image.tracing {
                return None;
            }
        }
        Some(self.frame.state(1))
    }

    /// A variable that is only ever caught into and thrown again holds the exception itself, and
    /// the value that the script would see is never built.
    fn holder_of_exception(&self, var: Var) -> Option<Reg> {
        let (Var::Local(local), Home::Register(register)) = (var, self.home(var)) else {
            return None;
        };
        let uses = self.survey.locals[local.0 as usize];
        let needs_value =
            uses.is_read || (uses.is_rethrown && !self.image.rules.throwing_caught_rethrows);
        let is_untouched = !uses.is_assigned && self.conversion(var).is_none();
        (!needs_value && is_untouched && !self.survey.has_rethrow).then_some(register)
    }

    fn reads_value(&self, arm: &Arm) -> bool {
        match arm.pattern {
            Pattern::Any => false,
            // The conversion may fail, whether or not the variable is read.
            Pattern::Bind(var) if self.conversion(var).is_some() => true,
            Pattern::Bind(var) if self.holder_of_exception(var).is_some() => false,
            Pattern::Bind(Var::Local(local)) => {
                let uses = self.survey.locals[local.0 as usize];
                uses.is_read || uses.is_rethrown || uses.is_captured
            }
            Pattern::Bind(Var::Global(global)) => {
                self.linkage.global_uses[global.0 as usize].is_read
            }
            _ => true,
        }
    }

    fn catch_arms(&mut self, attempt: &Try, caught: Option<Reg>, want: Want, end: Label) {
        let mark = self.frame.mark();
        let received = self.frame.temporary();
        self.at_span(attempt.arms[0].span);
        if let Some(caught) = caught
            && attempt.arms.iter().any(|arm| self.reads_value(arm))
        {
            self.emit(Instruction::Receive {
                dst: received,
                caught,
            });
        }
        for arm in &attempt.arms {
            let next = self.code.label();
            let pattern = if self.reads_value(arm) {
                &arm.pattern
            } else {
                &Pattern::Any
            };
            self.at_span(arm.span)
                .test_arm(received, pattern, arm.guard.as_ref(), true, next);
            if attempt.arms_yield {
                self.catch_arm(arm, caught, want);
            } else {
                self.catch_arm(arm, caught, Want::Nothing);
                self.give_nil(want);
            }
            self.jump(end);
            self.code.join(next);
        }
        if let Some(caught) = caught.filter(|_| self.code.is_reachable()) {
            self.at_span(attempt.arms[0].span)
                .emit(Instruction::Propagate { caught });
        }
        self.frame.release(mark);
    }

    fn catch_arm(&mut self, arm: &Arm, caught: Option<Reg>, want: Want) {
        if let Some(caught) = caught.filter(|_| self.image.tracing) {
            self.at_span(arm.span)
                .emit(Instruction::TraceCatch { caught });
        }
        let variable = match arm.pattern {
            Pattern::Bind(var) => Some(var),
            _ => None,
        };
        self.catching.push(Catching {
            caught,
            variable,
            region: self.site.region,
        });
        self.evaluate(&arm.body, want);
        self.catching.pop();
    }

    pub fn throw(&mut self, expr: &Expr, value: &Expr) {
        let mut again = None;
        if let ExprKind::Variable(var @ Var::Local(local)) = value.kind
            && let Some(arm) = self.catching.iter().rfind(|arm| arm.variable == Some(var))
        {
            if self.holder_of_exception(var).is_some() {
                return self.rethrow_from(*arm);
            }
            let is_unchanged = !self.survey.locals[local.0 as usize].is_assigned;
            if is_unchanged && self.image.rules.throwing_caught_rethrows {
                again = arm
                    .caught
                    .map(|caught| (caught, self.may_come_back_to(arm)));
            }
        }
        let src = self.value(value);
        self.at(expr).emit(match again {
            Some((caught, copies)) => Instruction::ThrowAgain {
                copies,
                src,
                caught,
            },
            None => Instruction::Throw { src },
        });
    }

    pub fn rethrow(&mut self) {
        let arm = self
            .catching
            .last()
            .expect("the lowering puts a rethrow inside a catch arm");
        self.rethrow_from(*arm);
    }

    fn rethrow_from(&mut self, arm: Catching) {
        let caught = arm
            .caught
            .expect("an arm that rethrows keeps its exception");
        let copies = self.may_come_back_to(&arm);
        self.emit(Instruction::Rethrow { copies, caught });
    }

    /// Whether an arm could go on after a throw from here, and so still needs its exception.
    fn may_come_back_to(&self, arm: &Catching) -> bool {
        self.site.region != arm.region
    }

    pub fn push_handler(&mut self, id: LabelId) {
        let to = self.label_of(id).jump();
        self.emit(Instruction::PushHandler { to, pc: 0 });
    }

    pub fn resume(&mut self, expr: &Expr, resume: &Resume) {
        let token = resume.token.as_ref().map(|token| self.value(token));
        let instruction = match resume.at {
            Resumption::Same => Instruction::ResumeSame { token },
            Resumption::Next => Instruction::ResumeNext { token },
            Resumption::Label(id) => Instruction::ResumeLabel {
                token,
                to: self.label_of(id).jump(),
            },
        };
        self.at(expr).emit(instruction);
    }

    pub fn checkpoint(&mut self, checkpoint: &Checkpoint, want: Want) {
        self.with_destination(want, |it, dst| {
            it.within_checkpoint(checkpoint, |it| it.evaluate(&checkpoint.body, dst.into()));
        });
    }

    pub fn within_checkpoint(&mut self, checkpoint: &Checkpoint, compile: impl FnOnce(&mut Self)) {
        let outer = (self.site.checkpoint, self.after_checkpoint);
        let shared = self.after_checkpoint.filter(|_| checkpoint.is_part);
        let (same, next) = (
            self.code.label(),
            shared.unwrap_or_else(|| self.code.label()),
        );
        self.site.checkpoint = Some(self.code.add_landmark(checkpoint, same, next));
        self.after_checkpoint = Some(next);
        self.code.bind_entry(same);
        compile(self);
        if shared.is_none() {
            self.code.bind_entry(next);
        }
        (self.site.checkpoint, self.after_checkpoint) = outer;
    }
}

fn is_empty_block(expr: &Expr) -> bool {
    matches!(&expr.kind, ExprKind::Block(block) if block.items.is_empty())
}
