//! Why a script was not compiled, or did not finish.

use std::{fmt, io};

use rethrow_core::diagnostic::{Colour, Diagnostic};
use rethrow_core::exception::{self, Cause, Exception, Halt};
use rethrow_core::language::{Language, LoadError};
use rethrow_core::report::{Call, Uncaught, render_rejection};
use rethrow_core::source::{Sources, Span};
use rethrow_core::vm::Vm;

use super::Value;
use super::bridge::Bridge;

/// Any failure. It owns its data, so it can be sent to another thread.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The source is no valid script. Nothing ran.
    #[error(transparent)]
    Rejected(#[from] Rejection),
    /// An exception that no handler caught.
    #[error("uncaught exception: {0}")]
    Uncaught(Box<Report>),
    /// A limit was reached. No handler and no FINALLY has seen it.
    #[error("{1}")]
    Limit(Limit, Box<Report>),
    /// The script ended itself with this status, which is not 0.
    #[error("the script ended with status {0}")]
    Exit(i32),
    /// The script's output, or a file that it wrote, could not be written.
    #[error("cannot write the script's output")]
    Output(#[source] io::Error),
    /// [`Module::call`](crate::Module::call) found nothing of this name.
    #[error("the script has no function named `{0}`")]
    NoSuchFunction(String),
    /// A value holds itself, is nested over 200 deep, or is too large to copy out of the script.
    #[error("the value is cyclic, too deep or too large to copy")]
    ValueTooLarge,
    /// There is a limit on memory, and the global allocator is no [`Metered`](crate::Metered).
    #[error("a limit on memory needs `rethrow::Metered` as the global allocator")]
    NotMetered,
}

/// Which limit a run reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// [`Engine::max_depth`](crate::Engine::max_depth), or a cycle of imports.
    Depth,
    /// [`Engine::max_steps`](crate::Engine::max_steps).
    Steps,
    /// [`Engine::max_memory`](crate::Engine::max_memory), or one request for over 2 GiB.
    Memory,
    /// [`Engine::timeout`](crate::Engine::timeout).
    Time,
}

/// What ended a run, and where.
///
/// ```
/// use rethrow::{Dialect, Engine, Error};
///
/// let source = "fn pay() {\n    throw #{ code: 402 };\n}\npay();";
/// let script = Engine::new(Dialect::RHAI).compile("shop.rhai", source)?;
/// let Err(Error::Uncaught(report)) = script.run() else { panic!("it throws") };
///
/// assert_eq!(report.value.unwrap().get("code"), Some(&402.into()));
/// assert_eq!(report.backtrace[0].function, "pay");
/// assert_eq!(report.backtrace[0].location.to_string(), "shop.rhai:2:5");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The thrown value as its dialect prints it, or what failed. A container's text is cut short
    /// after about 1 MiB.
    pub message: String,
    /// What the script threw. There is none if the runtime failed or a limit was reached.
    pub value: Option<Value>,
    /// Every call that was open, innermost first.
    pub backtrace: Vec<Frame>,
    /// All that the command line would print, without colour.
    pub rendered: String,
}

/// One call of a backtrace.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// The function's name, `<anonymous>` or `<top level>`.
    pub function: String,
    /// The failing expression in the innermost frame, and the pending call in the others.
    pub location: Location,
    /// Each place where this call caught the exception and threw it again.
    pub rethrows: Vec<Location>,
}

/// A place in a script.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The name that the script was compiled or imported under.
    pub file: String,
    /// From 1.
    pub line: usize,
    /// From 1, in characters.
    pub column: usize,
}

/// Every mistake that was found in a script.
///
/// ```
/// use rethrow::{Dialect, Engine, Error};
///
/// let compiled = Engine::new(Dialect::RHAI).compile("typo.rhai", "let = 1;");
/// let Err(Error::Rejected(rejection)) = compiled else { panic!("it has no name") };
/// assert_eq!(rejection.problems[0].location.column, 5);
/// ```
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub struct Rejection {
    /// At least one.
    pub problems: Vec<Problem>,
    /// All that the command line would print, without colour.
    pub rendered: String,
}

/// One mistake in a script.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// What is wrong.
    pub message: String,
    /// Where it starts.
    pub location: Location,
}

impl Error {
    pub(super) fn new(vm: &Vm, exception: &Exception) -> Self {
        let report = || Box::new(Report::new(vm, exception));
        match &exception.cause {
            Cause::Thrown(_) | Cause::Fault(_) | Cause::Halt(Halt::Interrupted) => {
                Self::Uncaught(report())
            }
            Cause::Halt(Halt::Limit(limit)) => Self::Limit(Limit::new(*limit), report()),
            Cause::Halt(Halt::Exit { status, .. }) => Self::Exit(*status),
            Cause::Halt(Halt::Output(error)) => {
                Self::Output(io::Error::new(error.kind(), error.to_string()))
            }
        }
    }
}

impl Limit {
    fn new(limit: exception::Limit) -> Self {
        match limit {
            exception::Limit::Depth(_) | exception::Limit::ImportCycle => Self::Depth,
            exception::Limit::Steps(_) => Self::Steps,
            exception::Limit::Memory(_) | exception::Limit::Request(_) => Self::Memory,
            exception::Limit::Time(_) => Self::Time,
        }
    }
}

impl Report {
    fn new(vm: &Vm, exception: &Exception) -> Self {
        let uncaught = Uncaught::new(vm, exception);
        let (message, value) = match &exception.cause {
            Cause::Thrown(value) => {
                let printed = vm.semantics().display(value);
                let copy = Bridge::of(vm).export(value);
                let copy = copy.unwrap_or_else(|_| Value::Other(printed.clone()));
                (printed, Some(copy))
            }
            Cause::Fault(fault) => (fault.describe().to_owned(), None),
            Cause::Halt(_) => (uncaught.message.clone(), None),
        };
        let frames = uncaught.calls.iter().map(|it| Frame::new(it, vm.sources()));
        Self {
            message,
            value,
            backtrace: frames.collect(),
            rendered: uncaught.render(Colour::Off),
        }
    }
}

impl Frame {
    fn new(call: &Call, sources: &Sources) -> Self {
        let rethrows = call.rethrows.iter().map(|&it| Location::new(it, sources));
        Self {
            function: call.function.clone(),
            location: Location::new(call.span, sources),
            rethrows: rethrows.collect(),
        }
    }
}

impl Location {
    fn new(span: Span, sources: &Sources) -> Self {
        let file = sources.file(span.start);
        let position = file.position(span.start);
        Self {
            file: file.name.clone(),
            line: position.line,
            column: position.column,
        }
    }
}

impl Rejection {
    pub(super) fn new(language: &Language, errors: &[Diagnostic], sources: &Sources) -> Self {
        let problems = errors.iter().map(|error| Problem {
            message: error.message.clone(),
            location: Location::new(error.span, sources),
        });
        Self {
            problems: problems.collect(),
            rendered: render_rejection(language, errors, sources, Colour::Off),
        }
    }

    /// For a source that is not text, or is too long.
    pub(super) fn of_file(name: &str, error: &LoadError) -> Self {
        let location = Location {
            file: name.into(),
            line: 1,
            column: 1,
        };
        Self {
            problems: vec![Problem {
                message: error.to_string(),
                location,
            }],
            rendered: format!("error: cannot read {name}: {error}\n"),
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // An exception object, as BrightScript's are, prints over many lines.
        let own = self.value.as_ref().and_then(|value| value.get("message"));
        let message = own.and_then(Value::as_str).unwrap_or(&self.message);
        match self.backtrace.first() {
            Some(frame) => write!(f, "{message} at {}", frame.location),
            None => f.write_str(message),
        }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<_> = self.problems.iter().map(Problem::to_string).collect();
        f.write_str(&lines.join("\n"))
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.location, self.message)
    }
}
