//! Where a dialect prints a value.
//!
//! A small value can have a vast text, by holding one list many times over, so printing must be
//! able to stop: at the limits while a script runs, and at a fixed length in a report.

use std::fmt::{self, Write};

use super::Vm;
use crate::exception::{Limit, Outcome};

pub struct Page<'a> {
    text: &'a mut String,
    bound: Bound<'a>,
}

enum Bound<'a> {
    LimitsOf(&'a mut Vm),
    /// No more items of a container are shown once the text is longer than this.
    Length(usize),
}

impl<'a> Page<'a> {
    /// One that appends to `text`, within the limits of the run.
    #[inline]
    pub fn new(vm: &'a mut Vm, text: &'a mut String) -> Self {
        let bound = Bound::LimitsOf(vm);
        Self { text, bound }
    }

    /// What `print` writes. If that goes on past `length` bytes, it is cut short and ends in `...`.
    pub fn excerpt(length: usize, print: impl FnOnce(Page) -> Outcome<()>) -> String {
        let mut text = String::new();
        let page = Page {
            text: &mut text,
            bound: Bound::Length(length),
        };
        if print(page).is_err() {
            text.push_str("...");
        }
        text
    }

    #[inline]
    pub fn push(&mut self, piece: &str) -> Outcome<()> {
        match &mut self.bound {
            Bound::LimitsOf(vm) => vm.push_text(self.text, piece)?,
            Bound::Length(_) => self.text.push_str(piece),
        }
        Ok(())
    }

    /// Makes `write!` work. What it adds is counted afterwards, so `push` what may be long.
    pub fn write_fmt(&mut self, piece: fmt::Arguments) -> Outcome<()> {
        let (length, capacity) = (self.text.len(), self.text.capacity());
        // Writing to a string cannot fail.
        let _ = self.text.write_fmt(piece);
        match &mut self.bound {
            Bound::LimitsOf(vm) if self.text.capacity() > capacity => vm.reserve(self.text.len()),
            Bound::LimitsOf(vm) => vm.spend(self.text.len() - length),
            Bound::Length(_) => Ok(()),
        }
    }

    /// Call this before each item of a container.
    #[inline]
    pub fn begin_item(&mut self) -> Outcome<()> {
        match self.bound {
            Bound::LimitsOf(ref mut vm) => vm.spend(0),
            Bound::Length(most) if self.text.len() > most => Err(Limit::Request(most).into()),
            Bound::Length(_) => Ok(()),
        }
    }
}
