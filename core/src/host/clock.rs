//! What differs from one run to the next: the time, and chance.

use std::cell::Cell;
use std::time::{Duration, Instant};

pub trait Clock {
    /// The time since 1970 began, in UTC.
    fn now(&self) -> Duration;

    /// A monotonic clock for scripts, from any origin.
    fn uptime(&self) -> Duration;

    /// Scripts sleep through `Vm::sleep`, which keeps to the limits.
    fn sleep(&self, duration: Duration);

    fn random_seed(&self) -> u64;

    /// A clock for the time limit. Unlike `uptime`, it is never faked.
    fn stopwatch(&self) -> Duration;
}

/// Midnight at the start of the year 2026.
const START_OF_TIME: Duration = Duration::from_secs(1_767_225_600);
/// The clock moves on each time it is read, so that a script that waits for it ends.
const TICK: Duration = Duration::from_millis(1);
const SEED: u64 = 0x5eed;

/// Tells every run the same times and the same seed. Sleeping takes no time.
pub struct RepeatableClock {
    uptime: Cell<Duration>,
    started: Instant,
}

impl Default for RepeatableClock {
    fn default() -> Self {
        Self {
            uptime: Cell::default(),
            started: Instant::now(),
        }
    }
}

impl Clock for RepeatableClock {
    fn now(&self) -> Duration {
        START_OF_TIME.saturating_add(self.uptime())
    }

    fn uptime(&self) -> Duration {
        self.sleep(TICK);
        self.uptime.get()
    }

    fn sleep(&self, duration: Duration) {
        self.uptime.update(|uptime| uptime.saturating_add(duration));
    }

    fn random_seed(&self) -> u64 {
        SEED
    }

    fn stopwatch(&self) -> Duration {
        self.started.elapsed()
    }
}
