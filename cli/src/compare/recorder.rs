//! The host of a run that is compared. It keeps what the script does, and lets nothing out.

use std::cell::RefCell;
use std::collections::HashSet;
use std::hash::{DefaultHasher, Hasher};
use std::io;
use std::rc::Rc;

use rethrow_core::exception::Event;
use rethrow_core::host::{Clock, Files, Host, NoFiles, Overlay, RepeatableClock};
use rethrow_core::source::{Sources, Span};

use super::step::{Action, Ending, Entry, Place, Step};
use crate::meter;
use crate::shell::system::SystemHost;

/// A run goes on after this many steps, but only its output is kept.
pub const MOST_STEPS: usize = 500_000;
const MOST_OUTPUT_BYTES: usize = 32 << 20;
const MOST_WARNINGS: usize = 100;

/// What the runs of one comparison have in common.
#[derive(Default)]
pub struct Shared {
    /// Asked for a line only when no run has yet read that far.
    input: Option<SystemHost>,
    lines_read: Vec<Vec<u8>>,
    steps: HashSet<Rc<Step>>,
}

/// What one run has done so far.
#[derive(Default)]
pub struct Recording {
    pub output: Vec<u8>,
    pub warnings: Vec<String>,
    pub trace: Vec<Entry>,
    /// Recorded or not.
    events: u64,
    shared: Rc<RefCell<Shared>>,
    /// How much of the output is in the trace.
    traced: usize,
    /// Where the rest of the output began to be printed.
    printer: Option<Place>,
    /// What recording has allocated, which is not the script's to answer for.
    overhead: usize,
}

pub struct Recorder {
    recording: Rc<RefCell<Recording>>,
    /// There are none in a sandbox.
    files: Option<Rc<Overlay>>,
    clock: RepeatableClock,
    /// Has the environment, and keeps changes to it to itself.
    system: SystemHost,
    next_line: usize,
    /// After this many, the run is interrupted.
    most_events: Option<u64>,
}

impl Shared {
    pub fn new(input: Option<SystemHost>) -> Self {
        Self {
            input,
            ..Self::default()
        }
    }

    fn read_up_to(&mut self, line: usize) -> io::Result<()> {
        if line == self.lines_read.len()
            && let Some(input) = &mut self.input
        {
            match input.read_line()? {
                line if line.is_empty() => self.input = None,
                line => self.lines_read.push(line),
            }
        }
        Ok(())
    }
}

impl Recording {
    pub fn new(shared: Rc<RefCell<Shared>>) -> Self {
        Self {
            shared,
            ..Self::default()
        }
    }

    fn print(&mut self, bytes: &[u8]) {
        let place = self.printer.clone();
        for piece in bytes.split_inclusive(|&byte| byte == b'\n') {
            self.output.extend(piece);
            self.printer.clone_from(&place);
            if piece.ends_with(b"\n") {
                self.trace_output();
            }
        }
    }

    pub fn end(&mut self, ending: Ending, place: Option<Place>) {
        self.trace_output();
        if self.is_full() {
            let mut hasher = DefaultHasher::new();
            hasher.write(&self.output[self.traced..]);
            self.push(Action::Unrecorded(hasher.finish()), None, None);
        }
        self.push(Action::End(ending), place, None);
    }

    fn is_full(&self) -> bool {
        self.trace.len() >= MOST_STEPS
    }

    fn trace_output(&mut self) {
        let place = self.printer.take();
        if self.traced < self.output.len() && !self.is_full() {
            let output = Action::Output(self.output[self.traced..].into());
            self.push(output, place, None);
            self.traced = self.output.len();
        }
    }

    #[expect(
        clippy::mutable_key_type,
        reason = "a source file only remembers where its lines start"
    )]
    fn push(&mut self, action: Action, place: Option<Place>, exception: Option<u32>) {
        let step = Step { action, place };
        let known = &mut self.shared.borrow_mut().steps;
        let step = known.get(&step).cloned().unwrap_or_else(|| {
            let step = Rc::new(step);
            known.insert(Rc::clone(&step));
            step
        });
        self.trace.push(Entry { step, exception });
    }
}

impl Recorder {
    pub fn new(
        recording: Rc<RefCell<Recording>>,
        files: Option<Rc<Overlay>>,
        most_events: Option<u64>,
    ) -> Self {
        Self {
            recording,
            system: SystemHost::new(files.is_none()),
            files,
            clock: RepeatableClock::default(),
            next_line: 0,
            most_events,
        }
    }

    fn record<T>(&self, change: impl FnOnce(&mut Recording) -> T) -> T {
        let mut recording = self.recording.borrow_mut();
        let before = meter::memory_in_use();
        let result = change(&mut recording);
        let allocated = meter::memory_in_use().wrapping_sub(before);
        recording.overhead = recording.overhead.wrapping_add(allocated);
        result
    }
}

impl Host for Recorder {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.record(|recording| {
            if recording.output.len() + bytes.len() > MOST_OUTPUT_BYTES {
                let limit = MOST_OUTPUT_BYTES >> 20;
                let message = format!("the script printed more than {limit} MiB");
                return Err(io::Error::other(message));
            }
            recording.print(bytes);
            Ok(())
        })
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }

    fn warn(&mut self, line: &str) {
        self.record(|recording| {
            if recording.warnings.len() < MOST_WARNINGS {
                recording.warnings.push(line.into());
            }
        });
    }

    fn read_line(&mut self) -> io::Result<Vec<u8>> {
        self.record(|recording| recording.shared.borrow_mut().read_up_to(self.next_line))?;
        let recording = self.recording.borrow();
        let shared = recording.shared.borrow();
        let line = shared.lines_read.get(self.next_line).cloned();
        self.next_line += usize::from(line.is_some());
        Ok(line.unwrap_or_default())
    }

    fn wait_for_line(&mut self) -> bool {
        self.record(|recording| {
            let shared = &mut *recording.shared.borrow_mut();
            self.next_line < shared.lines_read.len()
                || shared.input.as_mut().is_none_or(Host::wait_for_line)
        })
    }

    fn files(&self) -> &dyn Files {
        match &self.files {
            Some(overlay) => &**overlay,
            None => &NoFiles,
        }
    }

    fn clock(&self) -> &dyn Clock {
        &self.clock
    }

    fn environment(&self, name: &str) -> Option<String> {
        self.system.environment(name)
    }

    fn set_environment(&mut self, name: &str, value: &str) {
        self.system.set_environment(name, value);
    }

    fn memory_in_use(&self) -> usize {
        meter::memory_in_use().wrapping_sub(self.recording.borrow().overhead)
    }

    fn event(&mut self, event: Event, sources: &Sources) {
        self.record(|recording| {
            // Copies, so that the text is counted as the recording's and not the script's.
            let action = Action::Event {
                kind: event.kind.clone(),
                function: event.function.to_string(),
                depth: event.depth,
            };
            recording.trace_output();
            let place = Place::new(sources, event.span.start);
            recording.push(action, Some(place), event.exception);
        });
    }

    fn wants_events(&self) -> bool {
        let mut recording = self.recording.borrow_mut();
        recording.events += 1;
        !recording.is_full()
    }

    fn take_interrupt(&mut self) -> bool {
        let events = self.recording.borrow().events;
        self.most_events.is_some_and(|most| events > most)
    }

    fn output_from(&mut self, span: Span, sources: &Sources) {
        let printer = &mut self.recording.borrow_mut().printer;
        printer.get_or_insert_with(|| Place::new(sources, span.start));
    }
}
