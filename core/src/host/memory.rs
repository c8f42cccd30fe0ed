//! A host for runs that must be repeatable and leave no mark: trials, comparisons, tests.

use std::cell::RefCell;
use std::collections::HashMap;
use std::io::{self, BufRead, Cursor};
use std::rc::Rc;
use std::time::{Duration, Instant};

use super::{Files, Host, NoFiles, Overlay};
use crate::exception::Event;
use crate::source::Sources;

/// Midnight at the start of the year 2026.
const START_OF_TIME: Duration = Duration::from_secs(1_767_225_600);
/// The clock moves on each time it is read, so that a script that waits for it ends.
const TICK: Duration = Duration::from_millis(1);
const SEED: u64 = 0x5eed;

/// What a script did on a [`MemoryHost`].
#[derive(Debug, Default)]
pub struct Transcript {
    pub output: Vec<u8>,
    pub warnings: Vec<String>,
    /// Each with the length that `output` had then.
    pub events: Vec<(usize, Event)>,
}

/// Its input is given, its output is kept, its clock and seed are the same on every run, and the
/// files that it writes stay in memory. Clone `transcript` and `files` before giving it away.
pub struct MemoryHost {
    pub transcript: Rc<RefCell<Transcript>>,
    pub files: Rc<Overlay>,
    pub input: Cursor<Vec<u8>>,
    pub environment: HashMap<String, String>,
    /// Answers [`Host::memory_in_use`].
    pub memory_in_use: fn() -> usize,
    /// Answers [`Host::take_interrupt`].
    pub take_interrupt: fn() -> bool,
    uptime: Duration,
    started: Instant,
}

impl MemoryHost {
    /// A host that reads these files, and has no input and no environment.
    pub fn new(files: impl Files + 'static) -> Self {
        Self {
            transcript: Rc::default(),
            files: Rc::new(Overlay::new(files)),
            input: Cursor::default(),
            environment: HashMap::new(),
            memory_in_use: || 0,
            take_interrupt: || false,
            uptime: Duration::ZERO,
            started: Instant::now(),
        }
    }

    pub fn with_input(mut self, input: impl Into<Vec<u8>>) -> Self {
        self.input = Cursor::new(input.into());
        self
    }
}

impl Default for MemoryHost {
    fn default() -> Self {
        Self::new(NoFiles)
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

    fn warn(&mut self, line: &str) {
        self.transcript.borrow_mut().warnings.push(line.into());
    }

    fn read_line(&mut self) -> io::Result<Vec<u8>> {
        let mut line = Vec::new();
        self.input.read_until(b'\n', &mut line)?;
        Ok(line)
    }

    fn files(&self) -> &dyn Files {
        &*self.files
    }

    fn environment(&self, name: &str) -> Option<String> {
        self.environment.get(name).cloned()
    }

    fn set_environment(&mut self, name: &str, value: &str) {
        self.environment.insert(name.into(), value.into());
    }

    fn now(&mut self) -> Duration {
        START_OF_TIME.saturating_add(self.uptime())
    }

    fn uptime(&mut self) -> Duration {
        self.sleep(TICK);
        self.uptime
    }

    fn sleep(&mut self, duration: Duration) {
        self.uptime = self.uptime.saturating_add(duration);
    }

    fn random_seed(&mut self) -> u64 {
        SEED
    }

    fn stopwatch(&self) -> Duration {
        self.started.elapsed()
    }

    fn take_interrupt(&mut self) -> bool {
        (self.take_interrupt)()
    }

    fn memory_in_use(&self) -> usize {
        (self.memory_in_use)()
    }

    fn event(&mut self, event: Event, _: &Sources) {
        let mut transcript = self.transcript.borrow_mut();
        let written = transcript.output.len();
        transcript.events.push((written, event));
    }
}
