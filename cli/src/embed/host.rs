//! The host of an embedded script.

use std::collections::HashMap;
use std::io::{self, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rethrow_core::host::{Clock, Files, Host};

use super::Engine;
use crate::clock::SystemClock;
use crate::meter;

/// A buffer to give to [`Engine::output`]. Its clones share it.
///
/// ```
/// use rethrow::{Capture, Dialect, Engine};
///
/// let output = Capture::new();
/// let engine = Engine::new(Dialect::BASIL).output(output.clone());
/// engine.compile("hello.basil", r#"PRINTLN "hello""#)?.run()?;
/// assert_eq!(output.take(), "hello\n");
/// # Ok::<(), rethrow::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Capture(Arc<Mutex<Vec<u8>>>);

impl Capture {
    /// An empty buffer.
    pub fn new() -> Self {
        Self::default()
    }

    /// Removes and returns what has been written. Bytes that are not UTF-8 become U+FFFD.
    pub fn take(&self) -> String {
        let bytes = std::mem::take(&mut *self.bytes());
        String::from_utf8_lossy(&bytes).into_owned()
    }

    fn bytes(&self) -> MutexGuard<'_, Vec<u8>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Write for Capture {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.bytes().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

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
        self.engine
            .input
            .borrow_mut()
            .read_until(b'\n', &mut line)?;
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
