//! The host of a script that is run from the command line.

use std::collections::HashMap;
use std::{env, io};

use rethrow_core::diagnostic::printable;
use rethrow_core::exception::Event;
use rethrow_core::host::{Clock, Files, Host, NoFiles};
use rethrow_core::source::Sources;

use super::input::Input;
use super::{console, interrupt, trace};
use crate::clock::SystemClock;
use crate::disk::Disk;
use crate::meter;

pub struct SystemHost {
    is_sandboxed: bool,
    input: Input,
    /// The variables that the script has set. The process's own are never changed.
    environment: HashMap<String, String>,
    clock: SystemClock,
}

impl SystemHost {
    pub fn new(is_sandboxed: bool) -> Self {
        Self {
            is_sandboxed,
            input: Input::default(),
            environment: HashMap::new(),
            clock: SystemClock::start(),
        }
    }
}

impl Host for SystemHost {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        console::write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        console::flush()
    }

    fn warn(&mut self, line: &str) {
        console::tell(&(printable(line) + "\n"));
    }

    fn read_line(&mut self) -> io::Result<Vec<u8>> {
        self.input.read_line()
    }

    fn wait_for_line(&mut self) -> bool {
        self.input.wait_for_line()
    }

    fn files(&self) -> &dyn Files {
        if self.is_sandboxed { &NoFiles } else { &Disk }
    }

    fn clock(&self) -> &dyn Clock {
        &self.clock
    }

    fn environment(&self, name: &str) -> Option<String> {
        match self.environment.get(name) {
            Some(value) => Some(value.clone()),
            None if self.is_sandboxed => None,
            None => Some(env::var_os(name)?.to_string_lossy().into_owned()),
        }
    }

    fn set_environment(&mut self, name: &str, value: &str) {
        self.environment.insert(name.into(), value.into());
    }

    fn take_interrupt(&mut self) -> bool {
        interrupt::take()
    }

    fn memory_in_use(&self) -> usize {
        meter::memory_in_use()
    }

    fn event(&mut self, event: Event, sources: &Sources) {
        console::tell(&trace::line(&event, sources, console::colour()));
    }
}
