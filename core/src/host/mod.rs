//! The outside world, as the host hands it to a script.

mod clock;
mod files;
mod memory;
mod overlay;

use std::io;

use crate::exception::Event;
use crate::source::{Sources, Span};

pub use clock::{Clock, RepeatableClock};
pub(crate) use files::LONGEST_READ;
pub use files::{DirEntry, Files, NoFiles, OpenFile, OpenMode};
pub use memory::{MemoryHost, Transcript};
pub use overlay::Overlay;

pub trait Host {
    /// Writes to the script's output.
    fn write(&mut self, bytes: &[u8]) -> io::Result<()>;

    fn flush(&mut self) -> io::Result<()>;

    /// Shows one line to the user, apart from the script's output.
    fn warn(&mut self, line: &str);

    /// The next line of input with its line end, if it has one. Empty at the end of the input.
    /// Scripts read through `Vm::read_line`, which keeps to the limits.
    fn read_line(&mut self) -> io::Result<Vec<u8>>;

    /// Waits a short while, and tells whether `read_line` can now answer at once.
    fn wait_for_line(&mut self) -> bool {
        true
    }

    fn files(&self) -> &dyn Files;

    fn clock(&self) -> &dyn Clock;

    fn environment(&self, name: &str) -> Option<String>;

    /// Sets a variable for the rest of the run.
    fn set_environment(&mut self, name: &str, value: &str);

    /// Whether the user has asked the run to stop since this was last asked.
    fn take_interrupt(&mut self) -> bool {
        false
    }

    /// How many bytes are allocated, from any origin, for the memory limit.
    fn memory_in_use(&self) -> usize {
        0
    }

    /// Receives each step of an exception, if the program was compiled for tracing.
    fn event(&mut self, _event: Event, _sources: &Sources) {}

    /// A host that has had enough saves the machine the work of describing more.
    fn wants_events(&self) -> bool {
        true
    }

    /// Is told which expression the next `write` is from, if the program was compiled for tracing.
    fn output_from(&mut self, _span: Span, _sources: &Sources) {}
}
