//! The host of an embedded script.

use std::collections::HashMap;
use std::io;

use rethrow_core::host::{Clock, Files, Host};

use super::Engine;
use crate::clock::SystemClock;
use crate::meter;

pub(super) struct EmbeddedHost {
    engine: Engine,
    /// Only what the script has set.
    environment: HashMap<String, String>,
    clock: SystemClock,
}

impl EmbeddedHost {
    pub fn new(engine: Engine) -> Self {
        Self {
            engine,
            environment: HashMap::new(),
            clock: SystemClock::start(),
        }
    }
}

impl Host for EmbeddedHost {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.engine.output.borrow_mut().write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.engine.output.borrow_mut().flush()
    }

    fn warn(&mut self, line: &str) {
        // A warning that is lost is no reason to stop the script.
        _ = writeln!(self.engine.warnings.borrow_mut(), "{line}");
    }

    fn read_line(&mut self) -> io::Result<Vec<u8>> {
        self.flush()?;
        let mut line = Vec::new();
        let mut input = self.engine.input.borrow_mut();
        input.read_until(b'\n', &mut line)?;
        Ok(line)
    }

    fn files(&self) -> &dyn Files {
        self.engine.files()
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
        meter::memory_in_use()
    }
}
