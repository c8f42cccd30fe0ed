//! Where a dialect prints a value.
//!
//! A small value can have a vast text, by holding one list many times over, so printing must be
//! able to stop: at the limits while a script runs, and at a fixed length in a report.

use std::fmt::{self, Write};

use super::Vm;
use crate::exception::{Limit, Outcome};

/// A report shows no more items of a container once it has this many bytes.
const LONGEST_REPORT: usize = 64 << 20;

pub struct Page<'a> {
    text: &'a mut String,
    vm: Option<&'a mut Vm>,
}

impl<'a> Page<'a> {
    /// One that appends to `text`, within the limits of the run.
    #[inline]
    pub fn new(vm: &'a mut Vm, text: &'a mut String) -> Self {
        Self { text, vm: Some(vm) }
    }

    /// What `print` writes for a report, ending in `...` if it was cut short.
    pub fn report(print: impl FnOnce(Page) -> Outcome<()>) -> String {
        let mut text = String::new();
        let page = Page {
            text: &mut text,
            vm: None,
        };
        if print(page).is_err() {
            text.push_str("...");
        }
        text
    }

    #[inline]
    pub fn push(&mut self, piece: &str) -> Outcome<()> {
        match &mut self.vm {
            Some(vm) => vm.push_text(self.text, piece)?,
            None => self.text.push_str(piece),
        }
        Ok(())
    }

    /// Makes `write!` work. What it adds is counted afterwards, so `push` what may be long.
    pub fn write_fmt(&mut self, piece: fmt::Arguments) -> Outcome<()> {
        let (length, capacity) = (self.text.len(), self.text.capacity());
        // Writing to a string cannot fail.
        let _ = self.text.write_fmt(piece);
        match &mut self.vm {
            Some(vm) if self.text.capacity() > capacity => vm.reserve(self.text.len()),
            Some(vm) => vm.spend(self.text.len() - length),
            None => Ok(()),
        }
    }

    /// Call this before each item of a container.
    #[inline]
    pub fn begin_item(&mut self) -> Outcome<()> {
        match &mut self.vm {
            Some(vm) => vm.spend(0),
            None if self.text.len() > LONGEST_REPORT => Err(Limit::Request(LONGEST_REPORT).into()),
            None => Ok(()),
        }
    }
}
