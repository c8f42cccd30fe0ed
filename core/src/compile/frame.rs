//! Gives out the registers of one call: those that last first, and then a stack of temporaries.

use std::ops::Range;

use crate::bytecode::Reg;

#[derive(Default)]
pub(super) struct Frame {
    next: usize,
    most: usize,
    first_temporary: usize,
    /// Lasting registers for the state of statements, where control can leave one and come back.
    reserved: Option<Range<usize>>,
}

/// A height of the stack of temporaries.
#[derive(Clone, Copy)]
pub(super) struct Mark(usize);

impl Frame {
    /// All of these come before the first temporary.
    pub fn lasting(&mut self) -> Reg {
        let register = self.temporary();
        self.first_temporary = self.next;
        register
    }

    pub fn reserve_for_state(&mut self, count: usize) -> Reg {
        self.reserved = Some(self.next..self.next + count);
        let first = self.temporaries(count);
        self.first_temporary = self.next;
        first
    }

    /// Registers that keep their values for as long as a loop, match or handler runs.
    pub fn state(&mut self, count: usize) -> Reg {
        let Some(reserved) = &mut self.reserved else {
            return self.temporaries(count);
        };
        assert!(reserved.len() >= count, "the survey has counted them");
        reserved.start += count;
        Reg::new(reserved.start - count)
    }

    pub fn temporary(&mut self) -> Reg {
        self.temporaries(1)
    }

    /// The first of a run.
    pub fn temporaries(&mut self, count: usize) -> Reg {
        self.next += count;
        self.most = self.most.max(self.next);
        Reg::new(self.next - count)
    }

    /// A register to work in on the way to `dst`: that one itself, unless it is a variable.
    pub fn scratch(&mut self, dst: Reg) -> Reg {
        if self.is_temporary(dst) {
            dst
        } else {
            self.temporary()
        }
    }

    /// As [`Frame::scratch`], but above all others in use, so that a run can follow it.
    pub fn top_scratch(&mut self, dst: Reg) -> Reg {
        if dst.index() + 1 == self.next {
            self.scratch(dst)
        } else {
            self.temporary()
        }
    }

    pub fn is_temporary(&self, register: Reg) -> bool {
        register.index() >= self.first_temporary
    }

    pub fn mark(&self) -> Mark {
        Mark(self.next)
    }

    pub fn release(&mut self, mark: Mark) {
        self.next = mark.0;
    }

    /// The register that the next temporary will be.
    pub fn top(&self) -> Reg {
        Reg::new(self.next)
    }

    pub fn size(&self) -> usize {
        self.most
    }
}
