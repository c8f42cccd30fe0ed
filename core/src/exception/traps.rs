//! Resumable handlers: the only ones that are pushed and popped at run time.
//!
//! Only a call that uses handlers has an [`Activation`]; others pay nothing.

use std::mem;

use super::handler_stack::{Handler, HandlerStack};
use super::{Exception, FaultKind, Outcome, Raise, fault};
use crate::vm::Vm;

/// A handler that is left by a jump never resumes its trap, so a loop can pile them up. A call
/// keeps at least this many of its newest, and refuses to go back beyond those that it has kept.
const KEPT_TRAPS: usize = 10_000;

/// A trap whose handler has not resumed yet.
pub(super) struct Pending {
    pub raise: Raise,
    /// The instruction of the handler's frame that failed, or that made the call that did.
    pub pc: u32,
    frame: usize,
    token: i64,
    /// As they were when the trap arose, for a resume to put back.
    handlers: HandlerStack,
    /// The trap before this one has been let go.
    follows_forgotten: bool,
}

/// The handlers that one call sees: its own, on top of its callers'.
struct Activation {
    frame: usize,
    handlers: HandlerStack,
    /// The newest push, kept out of the list until something needs it there: most are popped
    /// again before any trap.
    on_top: Option<u32>,
}

#[derive(Default)]
pub(crate) struct Traps {
    /// In the order of their frames.
    activations: Vec<Activation>,
    /// Oldest first, and so in the order of their frames too.
    pending: Vec<Pending>,
    last_token: i64,
}

impl Traps {
    #[inline]
    pub fn push(&mut self, frame: usize, pc: u32) {
        let activation = self.activation(frame);
        activation.settle();
        activation.on_top = Some(pc);
    }

    #[inline]
    pub fn pop(&mut self, frame: usize) {
        let activation = self.activation(frame);
        if activation.on_top.take().is_none() {
            activation.handlers.pop();
        }
    }

    /// Forgets the handlers and traps of this frame and all younger ones.
    #[inline]
    pub fn leave(&mut self, frame: usize) {
        while self.activations.last().is_some_and(|it| it.frame >= frame) {
            self.activations.pop();
        }
        self.forget_traps(frame);
    }

    #[inline]
    fn forget_traps(&mut self, frame: usize) {
        while self.pending.last().is_some_and(|it| it.frame >= frame) {
            self.pending.pop();
        }
    }

    #[inline]
    fn forget_oldest_traps(&mut self, frame: usize) {
        if let Some(oldest) = self.pending.len().checked_sub(2 * KEPT_TRAPS)
            && self.pending[oldest].frame == frame
        {
            self.pending.drain(oldest..oldest + KEPT_TRAPS);
            self.pending[oldest].follows_forgotten = true;
        }
    }

    /// The topmost handler that is not busy.
    pub(super) fn armed(&mut self) -> Option<Handler> {
        let activation = self.activations.last_mut()?;
        activation.settle();
        activation.handlers.armed()
    }

    /// Enters the handler that [`Traps::armed`] found, for a trap at this instruction of its frame.
    /// In a routine that never resumes, only the newest trap can be seen, so no other is kept.
    pub(super) fn enter(&mut self, raise: Raise, pc: u32, can_resume: bool) {
        let newest = self.activations.last();
        let Some((handler, entered)) = newest.and_then(|it| it.handlers.entered()) else {
            return;
        };
        self.leave(handler.frame + 1);
        self.last_token += 1;
        let token = self.last_token;
        let activation = self.activation(handler.frame);
        let handlers = mem::replace(&mut activation.handlers, entered);
        if can_resume {
            self.forget_oldest_traps(handler.frame);
        } else {
            self.forget_traps(handler.frame);
        }
        self.pending.push(Pending {
            raise,
            pc,
            frame: handler.frame,
            token,
            handlers,
            follows_forgotten: false,
        });
    }

    /// Ends a trap of this frame, and any newer one, and restores the handlers as they were.
    pub(super) fn resume(&mut self, frame: usize, token: Option<i64>) -> Outcome<Option<Pending>> {
        let Some(index) = self.find(frame, token) else {
            return Ok(None);
        };
        if self.pending[index].follows_forgotten {
            let message = "too many older traps were left without a resume to go back to them";
            return Err(fault(FaultKind::InvalidOperation, message));
        }
        self.pending.truncate(index + 1);
        let mut pending = self.pending.remove(index);
        let activation = self.activation(frame);
        activation.on_top = None;
        activation.handlers = mem::take(&mut pending.handlers);
        Ok(Some(pending))
    }

    /// Which of the pending traps is this frame's of this token, or else its newest.
    fn find(&self, frame: usize, token: Option<i64>) -> Option<usize> {
        let newest_first = self.pending.iter().enumerate().rev();
        let mut own = newest_first.take_while(|(_, trap)| trap.frame == frame);
        let (index, _) = own.find(|(_, trap)| token.is_none_or(|token| token == trap.token))?;
        Some(index)
    }

    fn newest(&self) -> Option<&Pending> {
        self.pending.last()
    }

    /// That of the newest frame, which is made if need be.
    #[inline]
    fn activation(&mut self, frame: usize) -> &mut Activation {
        if self.activations.last().is_none_or(|it| it.frame != frame) {
            self.activate(frame);
        }
        let last = self.activations.len() - 1;
        &mut self.activations[last]
    }

    fn activate(&mut self, frame: usize) {
        let handlers = self.activations.last_mut().map(|caller| {
            caller.settle();
            caller.handlers.clone()
        });
        self.activations.push(Activation {
            frame,
            handlers: handlers.unwrap_or_default(),
            on_top: None,
        });
    }
}

impl Activation {
    /// Moves the newest push into the list.
    #[inline]
    fn settle(&mut self) {
        if let Some(pc) = self.on_top.take() {
            let (frame, is_busy) = (self.frame, false);
            self.handlers.push(Handler { frame, pc, is_busy });
        }
    }
}

impl Vm {
    /// The newest trap that is not yet resumed: of this call, or else of the nearest caller.
    pub fn pending_trap(&self) -> Option<&Exception> {
        self.traps.newest().map(|pending| &*pending.raise)
    }

    /// What names that trap in a `Resume`. Never 0, and never used twice.
    pub fn resume_token(&self) -> Option<i64> {
        self.traps.newest().map(|pending| pending.token)
    }
}
