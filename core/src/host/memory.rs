//! A host for runs that must be repeatable and leave no mark: trials and tests.

use std::cell::RefCell;
use std::collections::HashMap;
use std::io;
use std::rc::Rc;

use super::{Clock, Files, Host, Overlay, RepeatableClock};

/// What a script did on a [`MemoryHost`].
#[derive(Debug, Default)]
pub struct Transcript {
    pub output: Vec<u8>,
}

/// It has no input and an empty environment, its clock is repeatable, and what a script prints or
/// writes stays in memory. Clone `transcript` before giving it away.
pub struct MemoryHost {
    pub transcript: Rc<RefCell<Transcript>>,
    /// Answers [`Host::memory_in_use`].
    pub memory_in_use: fn() -> usize,
    files: Overlay,
    environment: HashMap<String, String>,
    clock: RepeatableClock,
}

impl MemoryHost {
    /// A host that reads these files.
    pub fn new(files: impl Files + 'static) -> Self {
        Self {
            transcript: Rc::default(),
            memory_in_use: || 0,
            files: Overlay::new(files),
            environment: HashMap::new(),
            clock: RepeatableClock::default(),
        }
    }
}

impl Host for MemoryHost {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.transcript.borrow_mut().output.extend(bytes);
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }

    fn warn(&mut self, _: &str) {}

    fn read_line(&mut self) -> io::Result<Vec<u8>> {
        Ok(Vec::new())
    }

    fn files(&self) -> &dyn Files {
        &self.files
    }

    fn clock(&self) -> &dyn Clock {
        &self.clock
    }

    fn environment(&self, name: &str) -> Option<String> {
        self.environment.get(name).cloned()
    }

    fn set_environment(&mut self, name: &str, value: &str) {
        self.environment.insert(name.into(), value.into());
    }

    fn memory_in_use(&self) -> usize {
        (self.memory_in_use)()
    }
}
