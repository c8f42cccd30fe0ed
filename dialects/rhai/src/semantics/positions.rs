//! Indexes and lengths, as a script gives them.

use rethrow_core::exception::Raise;

use super::{Blame, Container, Error};

/// The position that an index means, counting from the end if it is negative.
pub(crate) fn position(index: i64, length: usize) -> Option<usize> {
    let distance = usize::try_from(index.unsigned_abs()).ok()?;
    let position = if index < 0 {
        length.checked_sub(distance)?
    } else {
        distance
    };
    (position < length).then_some(position)
}

/// The same, but an index beyond either end means that end.
pub(crate) fn clamped(index: i64, length: usize) -> usize {
    position(index, length).unwrap_or(if index < 0 { 0 } else { length })
}

/// A length given by a script, where less than nothing is nothing.
pub(crate) fn count(number: i64) -> usize {
    usize::try_from(number.max(0)).unwrap_or(usize::MAX)
}

pub(super) fn out_of_bounds(container: Container, index: i64, length: usize) -> Raise {
    Error::Bounds(container, index, length).at(Blame::Argument)
}
