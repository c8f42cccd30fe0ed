//! A backtrace that is kept for later, and will most likely never be read.
//!
//! Taking one costs only the frames that the exception has reached. The calls outside those are an
//! immutable list, which every snapshot shares for as long as those calls stay open.

use std::iter;
use std::rc::Rc;

use super::{Backtrace, Exception, Frame, Trace};
use crate::vm::Vm;

#[derive(Clone)]
pub struct Snapshot {
    reached: Backtrace,
    callers: Callers,
}

/// Open calls, innermost first.
#[derive(Clone, Default)]
pub(crate) struct Callers(Option<Rc<Caller>>);

struct Caller {
    frame: Frame,
    outer: Callers,
}

impl Snapshot {
    pub fn into_backtrace(self) -> Backtrace {
        let mut backtrace = self.reached;
        let callers = iter::successors(self.callers.0.as_deref(), |it| it.outer.0.as_deref());
        let frames = callers.map(|caller| &caller.frame);
        backtrace
            .frames
            .extend(frames.filter(|frame| frame.is_shown()).cloned());
        backtrace
    }
}

impl Vm {
    /// What [`Vm::backtrace`] would give now.
    pub fn snapshot(&mut self, exception: &Exception) -> Snapshot {
        self.snapshot_of(&exception.trace)
    }

    /// The stack as it is now.
    pub fn snapshot_of_stack(&mut self) -> Snapshot {
        self.snapshot_of(&Trace::default())
    }

    fn snapshot_of(&mut self, trace: &Trace) -> Snapshot {
        let unreached = trace.unreached_frames().min(self.frames.len());
        let waiting = unreached.min(self.frames.len().saturating_sub(1));
        let mut callers = self.callers_of(waiting);
        // The running call moves on, so its place cannot be shared.
        if unreached > waiting {
            callers = callers.with(self.frame_at(self.position()));
        }
        Snapshot {
            reached: self.reached_by(trace),
            callers,
        }
    }

    /// The calls outside the frame of this index.
    fn callers_of(&mut self, frame: usize) -> Callers {
        let known = (1..=frame)
            .rfind(|index| self.frames[*index].is_known)
            .unwrap_or(0);
        for index in known..frame {
            self.known_callers.truncate(index);
            let outer = self.known_callers.last().cloned().unwrap_or_default();
            let caller = self.frame_at(self.position_of(index));
            self.known_callers.push(outer.with(caller));
            self.frames[index + 1].is_known = true;
        }
        self.known_callers[..frame]
            .last()
            .cloned()
            .unwrap_or_default()
    }
}

impl Callers {
    fn with(self, frame: Frame) -> Self {
        Self(Some(Rc::new(Caller { frame, outer: self })))
    }
}

impl Drop for Caller {
    /// The list is as long as the stack was deep, so it is not dropped by recursion.
    fn drop(&mut self) {
        let mut next = self.outer.0.take();
        while let Some(mut caller) = next.and_then(Rc::into_inner) {
            next = caller.outer.0.take();
        }
    }
}
