//! The instructions that throw, catch and resume.

use super::unwind::Unwinding;
use super::{Cause, EventKind, Exception, FaultKind, Outcome, Raise, subroutines};
use crate::bytecode::{Instruction, Jump, Reg};
use crate::tree::{LabelId, Resumption};
use crate::value::Value;
use crate::vm::{Cursor, Stack, Vm};

impl Vm {
    /// Carries out one of them, and gives the instruction to go on with.
    #[inline]
    pub(crate) fn transfer(
        &mut self,
        stack: &mut Stack,
        instruction: &Instruction,
    ) -> Result<Cursor, Unwinding> {
        use Instruction as I;

        match *instruction {
            I::Throw { src } => Err(self.throw(&stack[src])?),
            I::ThrowAgain {
                copies,
                src,
                caught,
            } => Err(self.throw_again(stack, src, caught, copies)?),
            I::Rethrow { copies, caught } => Err(self.rethrow(fetch(stack, caught, copies)?)?),
            I::Propagate { caught } => {
                let raise = held(stack.take(caught))?;
                self.trace(raise.trace.number, |_| EventKind::NotMatched);
                Err(Unwinding::Continued(raise))
            }
            I::Receive { dst, caught } => {
                let raise = held(stack.take(caught))?;
                let received = (self.image.rules.caught)(self, &raise);
                stack.set(caught, Value::Exception(raise.0));
                stack.set(dst, received?);
                Ok(self.cursor.next())
            }
            I::TraceCatch { caught } => {
                let raise = held(stack[caught].clone())?;
                self.trace_caught(&raise);
                Ok(self.cursor.next())
            }

            I::Leave { .. } => Ok(self.leave(stack, self.position().pc)),
            I::EndFinally { pending } => self.end_finally(stack, pending),
            I::TraceFinally { pending } => {
                self.trace_finally(&stack[pending]);
                Ok(self.cursor.next())
            }

            I::Gosub { to, .. } => {
                self.spend(0)?;
                subroutines::open(self.running(), stack, self.position().pc)?;
                Ok(self.cursor.jump(to))
            }
            I::EndSubroutine { to } => Ok(self.end_subroutine(stack, to)),

            I::ResumeSame { token } => Ok(self.resume(stack, token, Resumption::Same)?),
            I::ResumeNext { token } => Ok(self.resume(stack, token, Resumption::Next)?),
            I::ResumeLabel { token, to } => {
                let label = LabelId(to.from(self.position().pc));
                Ok(self.resume(stack, token, Resumption::Label(label))?)
            }
            _ => unreachable!("the fast loop always settles {instruction:?}"),
        }
    }

    #[inline(always)]
    fn throw(&mut self, value: &Value) -> Outcome<Unwinding> {
        let cause = (self.image.rules.throw)(self, value.clone())?;
        Ok(Unwinding::Raised(self.new_raise(cause)))
    }

    /// Throws what a handler received, and may have changed. If the rules now refuse it, that is a
    /// new exception.
    #[inline(always)]
    fn throw_again(
        &mut self,
        stack: &mut Stack,
        src: Reg,
        caught: Reg,
        copies: bool,
    ) -> Outcome<Unwinding> {
        let cause = (self.image.rules.throw)(self, stack[src].clone())?;
        if !matches!(cause, Cause::Thrown(_)) {
            return Ok(Unwinding::Raised(self.new_raise(cause)));
        }
        let mut raise = fetch(stack, caught, copies)?;
        raise.cause = cause;
        self.mark_rethrown(&mut raise);
        Ok(Unwinding::Rethrown(raise))
    }

    #[inline(always)]
    fn rethrow(&mut self, mut raise: Raise) -> Outcome<Unwinding> {
        self.mark_rethrown(&mut raise);
        if let Some(on_rethrow) = self.image.rules.on_rethrow {
            on_rethrow(self, &mut raise)?;
        }
        Ok(Unwinding::Rethrown(raise))
    }

    #[inline]
    fn mark_rethrown(&mut self, exception: &mut Exception) {
        self.trace(exception.trace.number, |_| EventKind::Rethrown);
        let position = self.position();
        if !self.image.rules.rethrow_keeps_trace {
            exception.trace.clear();
            self.note(exception, position);
        }
        let frame = exception.trace.reached.len() - 1;
        exception.trace.rethrows.push((frame, position));
    }

    /// With no GOSUB open, the next instruction says what the dialect does about that.
    #[inline]
    fn end_subroutine(&mut self, stack: &mut Stack, to: Option<Jump>) -> Cursor {
        let here = self.cursor;
        let Some(gosub) = subroutines::close(self.running(), stack) else {
            return here.next();
        };
        self.cursor = Cursor::at(self.running(), gosub);
        let Some(label) = to.map(|to| here.jump(to)) else {
            return self.cursor.next();
        };
        match label.instruction() {
            Instruction::Leave { .. } => self.leave(stack, label.pc_in(self.running())),
            _ => label,
        }
    }

    /// With no trap pending, the next instruction says what the dialect does about that.
    fn resume(&mut self, stack: &Stack, token: Option<Reg>, place: Resumption) -> Outcome<Cursor> {
        self.spend(0)?;
        let token = token.map(|token| stack[token].as_int().ok_or(FaultKind::InvalidOperation));
        let token = token.transpose()?;
        let Some(trap) = self.traps.resume(self.frames.len() - 1, token)? else {
            return match token {
                Some(_) => Err(FaultKind::InvalidOperation.into()),
                None => Ok(self.cursor.next()),
            };
        };
        self.trace(trap.raise.trace.number, |_| EventKind::Resumed(place));
        self.spare_exception = Some(trap.raise.0);
        let routine = self.running();
        let landmark = routine.landmark(trap.pc).ok_or(FaultKind::InvalidOperation);
        let pc = match place {
            Resumption::Same => landmark?.same,
            Resumption::Next => landmark?.next,
            Resumption::Label(LabelId(pc)) => pc,
        };
        Ok(Cursor::at(routine, pc))
    }
}

/// As [`held`]. A handler that may go on afterwards keeps the exception, and throws a copy.
#[inline]
fn fetch(stack: &mut Stack, caught: Reg, copies: bool) -> Outcome<Raise> {
    held(if copies {
        stack[caught].clone()
    } else {
        stack.take(caught)
    })
}

/// The exception in a handler's register. Only a jump into the handler finds none there.
#[inline]
fn held(value: Value) -> Outcome<Raise> {
    match value {
        Value::Exception(exception) => Ok(Raise(exception)),
        _ => Err(FaultKind::InvalidOperation.into()),
    }
}
