//! Exit statuses, and the errors that choose one.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};

use rethrow_core::diagnostic::{Severity, render_message};

use super::console;

/// What the process exits with. A script may ask for any.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Status(pub u8);

impl Status {
    pub const SUCCESS: Self = Self(0);
    /// An uncaught exception, a difference, or a denied warning.
    pub const FAILURE: Self = Self(1);
    /// Wrong usage, or a file that cannot be read or written.
    pub const USAGE: Self = Self(2);
    pub const REJECTED: Self = Self(3);
    pub const LIMIT: Self = Self(4);
    pub const UNTRANSLATABLE: Self = Self(5);
    /// What a shell gives for a process that Ctrl-C ended.
    pub const INTERRUPTED: Self = Self(130);
}

/// An error with advice, or with a status of its own. Any other error exits with `Status::USAGE`.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct Complaint {
    status: Status,
    message: String,
    help: Vec<String>,
}

impl Complaint {
    pub fn new(status: Status, message: impl Into<String>) -> Self {
        Self {
            status,
            message: message.into(),
            help: Vec::new(),
        }
    }

    pub fn with_help(mut self, help: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.help.extend(help.into_iter().map(Into::into));
        self
    }
}

/// An error that the user has already been told all about.
#[derive(Debug, thiserror::Error)]
#[error("the command failed with status {}", .0.0)]
pub struct Reported(pub Status);

/// Tells the user about an error, and gives the status that it calls for.
pub fn report(error: &anyhow::Error) -> Status {
    if let Some(Reported(status)) = error.downcast_ref() {
        return *status;
    }
    if error.downcast_ref().is_some_and(is_closed_pipe) {
        return Status::SUCCESS;
    }
    let complaint = error.downcast_ref::<Complaint>();
    let help = complaint.map_or(&[][..], |it| &it.help);
    let message = format!("{error:#}");
    let text = render_message(Severity::Error, &message, help, console::colour());
    console::tell(&text);
    of(error)
}

/// The status that an error not yet reported calls for.
pub fn of(error: &anyhow::Error) -> Status {
    let complaint = error.downcast_ref::<Complaint>();
    complaint.map_or(Status::USAGE, |it| it.status)
}

/// Ends the process from inside the allocator, when the system has refused it memory.
#[cold]
pub fn out_of_memory() -> ! {
    // Telling may itself be refused memory, and so come here again.
    static IS_TELLING: AtomicBool = AtomicBool::new(false);
    if !IS_TELLING.swap(true, Ordering::Relaxed) {
        console::tell_in_emergency("error: the system has no more memory for the script\n");
    }
    signal_hook::low_level::exit(Status::LIMIT.0.into())
}

/// A reader such as `head` has all that it wants, which is no failure.
fn is_closed_pipe(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::BrokenPipe
}
