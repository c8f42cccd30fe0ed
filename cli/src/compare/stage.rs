//! Runs a script so that nothing changes outside it, and so that every run starts alike.

use std::cell::RefCell;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use rethrow_core::exception::{Cause, Exception, Halt, Limit, Outcome, TrapKind};
use rethrow_core::host::{Files, NoFiles, Overlay};
use rethrow_core::language::Language;
use rethrow_core::source::SourceFile;
use rethrow_core::tree::Program;
use rethrow_core::value::Value;
use rethrow_core::vm::{Limits, Vm};

use super::recorder::{Recorder, Recording, Shared};
use super::step::{Ending, EndingKind, Entry, Place};
use crate::disk::Disk;
use crate::shell::ending;
use crate::shell::script::Script;
use crate::shell::status::Status;
use crate::shell::system::SystemHost;

// A script that ends under its own rules may not end under another's, so there is always a limit.
const DEFAULT_STEPS: u64 = 100_000_000;
/// An exception takes far longer than a step, so a loop that throws for ever is stopped sooner.
const DEFAULT_EVENTS: u64 = 5_000_000;
const DEFAULT_MEMORY: usize = 1 << 30;
const DEFAULT_TIME: Duration = Duration::from_secs(10);

pub struct Stage {
    limits: Limits,
    most_events: Option<u64>,
    is_sandboxed: bool,
    pub wants_result: bool,
    pub arguments: Vec<String>,
    shared: Rc<RefCell<Shared>>,
}

pub struct Run {
    pub language: &'static Language,
    pub files: Vec<Rc<SourceFile>>,
    /// The dialect whose exception rules applied.
    pub rules: &'static Language,
    pub output: Vec<u8>,
    pub warnings: Vec<String>,
    pub trace: Vec<Entry>,
    pub ending: Ending,
    pub failure: Option<Failure>,
    /// What the script would have written or removed.
    pub changed_files: Vec<String>,
}

/// What ended a run, as far as that can be compared between dialects.
#[derive(Debug, PartialEq, Eq)]
pub enum Failure {
    Text(String),
    Fault(TrapKind),
    /// A limit that a longer or larger run would have got past.
    CutShort,
}

impl Stage {
    pub fn new(limits: Limits, is_sandboxed: bool) -> Self {
        let most_events = limits.steps.is_none().then_some(DEFAULT_EVENTS);
        let limits = Limits {
            depth: limits.depth,
            steps: limits.steps.or(Some(DEFAULT_STEPS)),
            memory: limits.memory.or(Some(DEFAULT_MEMORY)),
            time: limits.time.or(Some(DEFAULT_TIME)),
        };
        // Nobody could answer at a terminal, where the script's prompts do not show.
        let input = (!io::stdin().is_terminal()).then(|| SystemHost::new(is_sandboxed));
        Self {
            limits,
            most_events,
            is_sandboxed,
            wants_result: false,
            arguments: Vec::new(),
            shared: Rc::new(Shared::new(input).into()),
        }
    }

    /// The files that a script may read.
    pub fn files(&self) -> &'static dyn Files {
        if self.is_sandboxed { &NoFiles } else { &Disk }
    }

    pub(super) fn run(&self, script: &Script, program: &Program, rules: &'static Language) -> Run {
        let recording = Rc::new(RefCell::new(Recording::new(Rc::clone(&self.shared))));
        let overlay = (!self.is_sandboxed).then(|| Rc::new(Overlay::new(Disk)));
        let host = Recorder::new(Rc::clone(&recording), overlay.clone(), self.most_events);

        let mut image = script.image();
        image.rules = rules.rules;
        image.tracing = true;
        let mut vm = Vm::new(image, Box::new(host));
        vm.limits = self.limits;
        vm.set_folder(script.folder.clone());
        vm.set_arguments(self.arguments.clone());
        let unit = vm.load(program);
        let mut outcome = vm.run(&unit);
        if self.wants_result || script.language().prints_result {
            outcome = ending::print_result(&mut vm, outcome);
        }

        let mut recording = recording.take();
        let result = ending::final_value(&outcome);
        let ending = ending_of(&vm, &outcome);
        let place = outcome.as_ref().err().and_then(|it| last_place(&vm, it));
        recording.end(ending.clone(), place);
        Run {
            language: script.language(),
            files: script.files.clone(),
            rules,
            output: recording.output,
            warnings: recording.warnings,
            trace: recording.trace,
            ending,
            failure: result.err().and_then(|it| failure_of(&vm, it)),
            changed_files: overlay.as_deref().map(changed_files).unwrap_or_default(),
        }
    }
}

impl Run {
    pub fn name(&self) -> &str {
        &self.files[0].name
    }

    /// Whether the two end alike, whatever words each dialect reports that in.
    pub fn ends_as(&self, other: &Self) -> bool {
        let is_same_failure = match (&self.failure, &other.failure) {
            (Some(Failure::Text(one)), Some(Failure::Text(other))) => one == other,
            (Some(Failure::Fault(one)), Some(Failure::Fault(other))) => one == other,
            _ => true,
        };
        let (one, other) = (&self.ending, &other.ending);
        (one.kind, one.status) == (other.kind, other.status) && is_same_failure
    }

    pub fn behaves_as(&self, other: &Self) -> bool {
        self.output == other.output && self.ends_as(other)
    }
}

fn ending_of(vm: &Vm, outcome: &Outcome<Value>) -> Ending {
    let exception = ending::final_value(outcome).err();
    let limit = exception.and_then(|exception| match &exception.cause {
        Cause::Halt(Halt::Limit(limit)) => Some(limit.to_string()),
        Cause::Halt(Halt::Output(error)) => Some(error.to_string()),
        // Only the recorder interrupts: Ctrl-C ends the whole command.
        Cause::Halt(Halt::Interrupted) => Some(format!(
            "its exceptions made more than {DEFAULT_EVENTS} events"
        )),
        _ => None,
    });
    let (kind, Status(status)) = match (exception, &limit) {
        (None, _) => (EndingKind::Finished, ending::status(outcome)),
        (Some(_), None) => (EndingKind::Uncaught, ending::status(outcome)),
        (Some(_), Some(_)) => (EndingKind::Stopped, Status::LIMIT),
    };
    Ending {
        kind,
        status,
        limit,
        report: exception.and_then(|exception| (vm.image().rules.report)(vm, exception)),
    }
}

/// Where the run was last at work: the latest throw, or where it was stopped.
fn last_place(vm: &Vm, exception: &Exception) -> Option<Place> {
    let backtrace = vm.backtrace(exception);
    let site = backtrace.since_last_rethrow().first()?.latest_site();
    Some(Place::new(vm.sources(), site.span.start))
}

fn failure_of(vm: &Vm, exception: &Exception) -> Option<Failure> {
    match &exception.cause {
        Cause::Thrown(Value::Str(text) | Value::Symbol(text)) => {
            Some(Failure::Text(text.to_string()))
        }
        Cause::Thrown(number @ Value::Int(_)) => {
            Some(Failure::Text(vm.semantics().display(number).trim().into()))
        }
        Cause::Fault(fault) => Some(Failure::Fault(fault.kind.trap())),
        Cause::Halt(
            Halt::Limit(Limit::Steps(_) | Limit::Time(_) | Limit::Memory(_))
            | Halt::Output(_)
            | Halt::Interrupted,
        ) => Some(Failure::CutShort),
        _ => None,
    }
}

fn changed_files(overlay: &Overlay) -> Vec<String> {
    let here = Disk.resolve(Path::new(".")).unwrap_or_default();
    let name = |path: &PathBuf| {
        let relative = path.strip_prefix(&here).unwrap_or(path);
        relative.display().to_string()
    };
    overlay.changed_files().iter().map(name).collect()
}
