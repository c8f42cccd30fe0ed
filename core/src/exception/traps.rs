//! Resumable handlers: the only ones that are pushed and popped at run time.
//!
//! The stack of handlers is an immutable list, so noting it at a trap and restoring it at a resume
//! copy one pointer. Only a call that uses handlers has an [`Activation`]; others pay nothing.

use std::rc::Rc;

use super::{Exception, Raise};
use crate::vm::Vm;

type Handlers = Option<Rc<Handler>>;

/// A run of equal entries, so that pushing one handler in a loop takes no memory.
#[derive(Clone)]
struct Handler {
    /// The index of the frame that pushed it.
    frame: usize,
    pc: u32,
    /// It is handling a trap, so the next trap passes over it.
    is_busy: bool,
    repeats: u64,
    below: Handlers,
}

/// A trap whose handler has not resumed yet.
pub(crate) struct Pending {
    pub raise: Raise,
    /// The instruction of the handler's frame that failed, or that made the call that did.
    pub pc: u32,
    token: i64,
    handlers: Handlers,
}

struct Activation {
    frame: usize,
    handlers: Handlers,
    /// The newest push, kept out of the list until something needs it there: most are popped
    /// again before any trap.
    on_top: Option<u32>,
    pending: Vec<Pending>,
}

#[derive(Default)]
pub(crate) struct Traps {
    /// In the order of their frames.
    activations: Vec<Activation>,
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
            activation.handlers = activation.handlers.as_deref().and_then(Handler::popped);
        }
    }

    /// Forgets the handlers and traps of this frame and all younger ones.
    #[inline]
    pub fn leave(&mut self, frame: usize) {
        while self.activations.last().is_some_and(|it| it.frame >= frame) {
            self.activations.pop();
        }
    }

    /// The frame and the instruction of the topmost handler that is not busy.
    pub fn armed(&mut self) -> Option<(usize, u32)> {
        let activation = self.activations.last_mut()?;
        activation.settle();
        let handler = first_armed(&activation.handlers)?;
        Some((handler.frame, handler.pc))
    }

    /// Enters the handler that [`Traps::armed`] found, for a trap at this instruction of its frame.
    pub fn enter(&mut self, raise: Raise, pc: u32) {
        let chosen = self
            .activations
            .last()
            .and_then(|it| first_armed(&it.handlers));
        let Some(chosen) = chosen.cloned() else {
            return;
        };
        self.leave(chosen.frame + 1);
        self.last_token += 1;
        let token = self.last_token;
        let busy = Handler {
            frame: chosen.frame,
            pc: chosen.pc,
            is_busy: true,
            repeats: 1,
            below: chosen.popped(),
        };
        let activation = self.activation(chosen.frame);
        let handlers = activation.handlers.replace(Rc::new(busy));
        activation.pending.push(Pending {
            raise,
            pc,
            token,
            handlers,
        });
    }

    /// Ends a trap of this frame, and any newer one, and restores the handlers as they were.
    pub fn resume(&mut self, frame: usize, token: Option<i64>) -> Option<Pending> {
        let activation = self.activations.last_mut().filter(|it| it.frame == frame)?;
        let is_wanted = |pending: &Pending| token.is_none_or(|token| token == pending.token);
        let index = activation.pending.iter().rposition(is_wanted)?;
        activation.pending.truncate(index + 1);
        let mut pending = activation.pending.pop()?;
        activation.on_top = None;
        activation.handlers = pending.handlers.take();
        Some(pending)
    }

    fn newest(&self) -> Option<&Pending> {
        self.activations
            .iter()
            .rev()
            .find_map(|it| it.pending.last())
    }

    #[inline]
    fn activation(&mut self, frame: usize) -> &mut Activation {
        if self.activations.last().is_none_or(|it| it.frame != frame) {
            self.activate(frame);
        }
        let last = self.activations.len() - 1;
        &mut self.activations[last]
    }

    fn activate(&mut self, frame: usize) {
        let handlers = self.activations.last_mut().and_then(|caller| {
            caller.settle();
            caller.handlers.clone()
        });
        self.activations.push(Activation {
            frame,
            handlers,
            on_top: None,
            pending: Vec::new(),
        });
    }
}

impl Activation {
    #[inline]
    fn settle(&mut self) {
        if let Some(pc) = self.on_top.take() {
            self.push_onto_list(pc);
        }
    }

    fn push_onto_list(&mut self, pc: u32) {
        if let Some(top) = &mut self.handlers
            && (top.frame, top.pc, top.is_busy) == (self.frame, pc, false)
        {
            Rc::make_mut(top).repeats += 1;
            return;
        }
        self.handlers = Some(Rc::new(Handler {
            frame: self.frame,
            pc,
            is_busy: false,
            repeats: 1,
            below: self.handlers.take(),
        }));
    }
}

impl Handler {
    fn popped(&self) -> Handlers {
        if self.repeats == 1 {
            return self.below.clone();
        }
        let mut rest = self.clone();
        rest.repeats -= 1;
        Some(Rc::new(rest))
    }
}

impl Drop for Handler {
    /// The list may be millions long, so it is not dropped by recursion.
    fn drop(&mut self) {
        let mut next = self.below.take();
        while let Some(mut handler) = next.and_then(Rc::into_inner) {
            next = handler.below.take();
        }
    }
}

fn first_armed(handlers: &Handlers) -> Option<&Rc<Handler>> {
    std::iter::successors(handlers.as_ref(), |it| it.below.as_ref()).find(|it| !it.is_busy)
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
