//! Ctrl-C, as a request that the machine answers between two steps.
//!
//! Invariant: the handler does only what is safe in one, an atomic addition and `_exit`.
#![allow(unsafe_code)]

use std::sync::Once;
use std::sync::atomic::{AtomicU8, Ordering};

use signal_hook::consts::SIGINT;
use signal_hook::low_level;

use super::status::Status;

/// One more ends the process, which must be stuck in the system. Two can be a single request, since
/// `timeout` signals both a process and its group.
const MOST_UNANSWERED: u8 = 2;

static UNANSWERED: AtomicU8 = AtomicU8::new(0);

/// Until this is called, Ctrl-C ends the process at once: nothing has been printed to lose.
pub fn listen() {
    static ONCE: Once = Once::new();
    // If the system refuses, Ctrl-C still ends the process.
    // SAFETY: the handler keeps to the module's invariant, and cannot panic.
    ONCE.call_once(|| _ = unsafe { low_level::register(SIGINT, on_signal) });
}

/// Whether Ctrl-C was pressed since this was last asked.
pub fn take() -> bool {
    UNANSWERED.load(Ordering::Relaxed) > 0 && UNANSWERED.swap(0, Ordering::Relaxed) > 0
}

fn on_signal() {
    if UNANSWERED.fetch_add(1, Ordering::Relaxed) >= MOST_UNANSWERED {
        low_level::exit(Status::INTERRUPTED.0.into());
    }
}
