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

        let at = self.cursor;
        match *instruction {
            I::Throw { src } => {
                let cause = (self.image.rules.throw)(self, stack[src].clone())?;
                return Err(self.new_raise(cause).into());
            }
            I::ThrowAgain {
                copies,
                src,
                caught,
            } => {
                let cause = (self.image.rules.throw)(self, stack[src].clone())?;
                if !matches!(cause, Cause::Thrown(_)) {
                    return Err(self.new_raise(cause).into());
                }
                let mut raise = fetch(stack, caught, copies)?;
                raise.cause = cause;
                self.mark_rethrown(&mut raise);
                return Err(Unwinding::Rethrown(raise));
            }
            I::Rethrow { copies, caught } => {
                let mut raise = fetch(stack, caught, copies)?;
                self.mark_rethrown(&mut raise);
                if let Some(on_rethrow) = self.image.rules.on_rethrow {
                    on_rethrow(self, &mut raise)?;
                }
                return Err(Unwinding::Rethrown(raise));
            }
            I::Propagate { caught } => {
                let raise = held(stack.take(caught))?;
                self.trace(raise.trace.number, |_| EventKind::NotMatched);
                return Err(Unwinding::Continued(raise));
            }
            I::Receive { dst, caught } => {
                let raise = held(stack.take(caught))?;
                let received = (self.image.rules.caught)(self, &raise);
                stack.set(caught, Value::Exception(raise.0));
                stack.set(dst, received?);
            }
            I::TraceCatch { caught } => {
                let raise = held(stack[caught].clone())?;
                self.trace_caught(&raise);
            }
            I::TraceFinally { pending } => self.trace_finally(&stack[pending]),
            I::Leave { .. } => return Ok(self.leave(stack, self.position().pc)),
            I::EndFinally { pending } => return self.end_finally(stack, pending),

            I::Gosub { to, .. } => {
                self.spend(0)?;
                subroutines::open(self.running(), stack, self.position().pc)?;
                return Ok(at.jump(to));
            }
            I::EndSubroutine { to } => {
                if let Some(gosub) = subroutines::close(self.running(), stack) {
                    self.cursor = Cursor::at(self.running(), gosub);
                    let next = to.map_or(self.cursor.next(), |to| at.jump(to));
                    return Ok(match next.instruction() {
                        I::Leave { .. } if to.is_some() => {
                            self.leave(stack, next.pc_in(self.running()))
                        }
                        _ => next,
                    });
                }
            }

            I::ResumeSame { token } => {
                return Ok(self.resume(stack, token, Resumption::Same, None)?);
            }
            I::ResumeNext { token } => {
                return Ok(self.resume(stack, token, Resumption::Next, None)?);
            }
            I::ResumeLabel { token, to } => {
                let label = Resumption::Label(LabelId(to.from(self.position().pc)));
                return Ok(self.resume(stack, token, label, Some(to))?);
            }
            _ => unreachable!("the fast loop always settles {instruction:?}"),
        }
        Ok(at.next())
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

    fn resume(
        &mut self,
        stack: &Stack,
        token: Option<Reg>,
        place: Resumption,
        label: Option<Jump>,
    ) -> Outcome<Cursor> {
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
        if let Some(label) = label {
            return Ok(self.cursor.jump(label));
        }
        let routine = self.running();
        let landmark = routine
            .landmark(trap.pc)
            .ok_or(FaultKind::InvalidOperation)?;
        let pc = if place == Resumption::Same {
            landmark.same
        } else {
            landmark.next
        };
        Ok(Cursor::at(routine, pc))
    }
}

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
