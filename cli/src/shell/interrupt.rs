//! Ctrl-C, as a request that the machine answers between two steps.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

static REQUESTED: OnceLock<Arc<AtomicBool>> = OnceLock::new();

/// Until this is called, Ctrl-C ends the process at once: nothing has been printed to lose.
pub fn listen() {
    REQUESTED.get_or_init(|| {
        let requested = Arc::default();
        // If the system refuses, Ctrl-C still ends the process.
        _ = signal_hook::flag::register(signal_hook::consts::SIGINT, Arc::clone(&requested));
        requested
    });
}

/// Whether Ctrl-C was pressed since this was last asked.
pub fn take() -> bool {
    let requested = REQUESTED.get();
    requested.is_some_and(|it| it.load(Ordering::Relaxed) && it.swap(false, Ordering::Relaxed))
}
