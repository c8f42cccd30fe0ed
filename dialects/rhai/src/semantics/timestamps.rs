//! Moments, as `timestamp()` gives them.

use rethrow_core::value::Object;

/// Nanoseconds on the host's monotonic clock.
#[derive(Clone, Copy)]
pub(crate) struct Timestamp(pub i128);

impl Timestamp {
    pub(crate) fn seconds_since(self, earlier: Self) -> f64 {
        self.0.saturating_sub(earlier.0) as f64 / 1e9
    }
}

impl Object for Timestamp {
    fn type_name(&self) -> &str {
        "timestamp"
    }
}
