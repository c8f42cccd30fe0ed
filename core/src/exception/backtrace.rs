//! Where an exception has been.

use std::rc::Rc;

use super::Exception;
use crate::bytecode::{Routine, RoutineId, Site};
use crate::tree::FunctionKind;
use crate::value::{Str, Value};
use crate::vm::Vm;

/// An instruction of a routine: all that is noted while unwinding.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Position {
    pub routine: RoutineId,
    pub pc: u32,
}

/// The raw record. [`Vm::backtrace`] makes it readable.
#[derive(Clone, Debug, Default)]
pub struct Trace {
    /// Which exception of the run this is, if the run is traced.
    pub(super) number: u32,
    /// Where each frame was when the exception reached it, innermost first.
    pub(super) reached: Vec<Position>,
    /// How many frames lie outside the last one reached.
    pub(super) outer_frames: usize,
    /// Each rethrow, with the index in `reached` of the frame that made it.
    pub(super) rethrows: Vec<(usize, Position)>,
    /// Each library call that was left, with the index in `reached` of the frame that made it.
    pub(super) library_frames: Vec<(usize, LibraryFrame)>,
    /// The named variables of the frame that last threw, if nothing was there to catch it and the
    /// rules ask for them.
    pub locals: Vec<(Str, Value)>,
}

/// A library function that an exception passed through, such as `map` or `eval`.
#[derive(Clone, Debug)]
pub struct LibraryFrame {
    pub name: Str,
    /// For the dialect's own use.
    pub detail: Value,
}

/// The script's frames, innermost first. It owns what it needs, so it can be read later.
#[derive(Clone, Debug, Default)]
pub struct Backtrace {
    pub frames: Vec<Frame>,
    /// How many of the frames the exception has left. The next is that of its handler.
    pub left: usize,
}

#[derive(Clone, Debug)]
pub struct Frame {
    pub routine: Rc<Routine>,
    /// The failing instruction in the innermost frame, and the pending call in the others.
    pub pc: u32,
    /// The instructions of this frame that rethrew the exception, in order.
    pub rethrows: Vec<u32>,
    /// The library calls between this frame and the next inner one, innermost first.
    pub library_frames: Vec<LibraryFrame>,
}

impl Trace {
    /// The name in `locals` of a receiver that its function never mentions.
    pub const RECEIVER: &str = "<receiver>";

    pub fn was_rethrown(&self) -> bool {
        !self.rethrows.is_empty()
    }

    /// Whether the exception has yet to reach a script's frame: it is a library function's own.
    pub fn is_new(&self) -> bool {
        self.reached.is_empty()
    }

    /// For a library function to note that the exception is leaving it.
    pub fn leave_library(&mut self, name: impl Into<Str>, detail: Value) {
        let name = name.into();
        let frame = LibraryFrame { name, detail };
        self.library_frames.push((self.reached.len(), frame));
    }

    /// How many of the machine's outermost frames lie beyond those reached: all, if it is new.
    pub(super) fn unreached_frames(&self) -> usize {
        if self.is_new() {
            usize::MAX
        } else {
            self.outer_frames
        }
    }

    pub(super) fn clear(&mut self) {
        self.reached.clear();
        self.rethrows.clear();
        self.library_frames.clear();
        self.locals.clear();
    }
}

impl Frame {
    pub fn site(&self) -> &Site {
        self.routine.site(self.pc)
    }

    /// A lowering's own functions are no part of a backtrace.
    pub(super) fn is_shown(&self) -> bool {
        self.routine.kind != FunctionKind::Hidden
    }

    /// Where this frame last rethrew the exception, or else where the exception reached it.
    pub fn latest_site(&self) -> &Site {
        self.routine.site(*self.rethrows.last().unwrap_or(&self.pc))
    }
}

impl Backtrace {
    /// The frames as they were at the last rethrow: those inside it are gone. Read their places
    /// with [`Frame::latest_site`].
    pub fn since_last_rethrow(&self) -> &[Frame] {
        let has_rethrown = |frame: &Frame| !frame.rethrows.is_empty();
        &self.frames[self.frames.iter().rposition(has_rethrown).unwrap_or(0)..]
    }
}

impl Vm {
    /// The whole stack as it was when the exception was raised. The frames that it has not reached
    /// are read from the machine, so ask while its handler's callers are still where they were.
    pub fn backtrace(&self, exception: &Exception) -> Backtrace {
        let mut backtrace = self.reached_by(&exception.trace);
        backtrace.frames.extend(self.unreached_by(&exception.trace));
        backtrace
    }

    /// The frames of [`Vm::backtrace`] up to that of the handler, found without building the rest.
    pub fn frames_to_handler(&self, exception: &Exception) -> Vec<Frame> {
        let Backtrace { mut frames, left } = self.reached_by(&exception.trace);
        if frames.len() == left {
            frames.extend(self.unreached_by(&exception.trace).next());
        }
        frames
    }

    /// The first frame of [`Vm::backtrace`], found without building the rest.
    pub fn origin(&self, exception: &Exception) -> Option<Frame> {
        let trace = &exception.trace;
        let reached = trace.reached.iter().map(|at| self.frame_at(*at));
        reached
            .chain(self.unreached_by(trace))
            .find(Frame::is_shown)
    }

    pub(super) fn reached_by(&self, trace: &Trace) -> Backtrace {
        let mut frames: Vec<Frame> = trace.reached.iter().map(|at| self.frame_at(*at)).collect();
        for (index, rethrow) in &trace.rethrows {
            frames[*index].rethrows.push(rethrow.pc);
        }
        for (index, library_frame) in &trace.library_frames {
            if let Some(frame) = frames.get_mut(*index) {
                frame.library_frames.push(library_frame.clone());
            }
        }
        let inner = &frames[..frames.len().saturating_sub(1)];
        let left = inner.iter().filter(|frame| frame.is_shown()).count();
        frames.retain(Frame::is_shown);
        Backtrace { frames, left }
    }

    fn unreached_by(&self, trace: &Trace) -> impl Iterator<Item = Frame> {
        let positions = self.positions(trace.unreached_frames());
        positions
            .map(|at| self.frame_at(at))
            .filter(Frame::is_shown)
    }

    pub(super) fn frame_at(&self, position: Position) -> Frame {
        Frame {
            routine: Rc::clone(self.image.routine(position.routine)),
            pc: position.pc,
            rethrows: Vec::new(),
            library_frames: Vec::new(),
        }
    }
}
