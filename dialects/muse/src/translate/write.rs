//! Writes a program as Muse.

use rethrow_core::source::Span;
use rethrow_core::translate::portable::Obstacle;
use rethrow_core::translate::{Job, Stop};

pub(super) fn write(_job: &mut Job) -> Result<String, Stop> {
    let obstacle = Obstacle::new("Muse cannot be written yet", "choose another target");
    Err(Stop::Refused(vec![(Span::default(), obstacle)]))
}
