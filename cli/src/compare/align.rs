//! Lays traces side by side, so that steps that answer to each other share a row.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem::discriminant;

use rethrow_core::exception::EventKind;
use similar::{Algorithm, DiffTag, capture_diff_slices};

use super::Subject;
use super::step::{Action, Entry};

/// A diff takes quadratic time, so long traces are aligned a window at a time. The window is this
/// divided by their length, which keeps the whole of the work about linear.
const EFFORT: usize = 8_000_000;
const NARROWEST_WINDOW: usize = 32;

/// Indices into two traces. One is missing where only the other has a step.
type Pair = (Option<usize>, Option<usize>);

pub struct Grid<'a> {
    subject: Subject,
    width: usize,
    /// Row after row.
    cells: Vec<Option<&'a Entry>>,
}

impl<'a> Grid<'a> {
    /// Aligns each trace with the first. Their endings share the last row.
    pub fn new(traces: &[&'a [Entry]], subject: Subject) -> Self {
        let keys = |trace: &[Entry]| -> Vec<u64> {
            let before_end = &trace[..trace.len() - 1];
            before_end.iter().map(|it| key(it, subject)).collect()
        };
        let first = keys(traces[0]);
        let pairs_with_first =
            |trace: &&[Entry]| pairs(&first, &keys(trace)).into_iter().peekable();
        let mut columns: Vec<_> = traces.iter().map(pairs_with_first).collect();

        let mut cells = Vec::new();
        let is_extra = |pair: &Pair| pair.0.is_none();
        while columns.iter_mut().any(|it| it.peek().is_some()) {
            let has_extra = columns.iter_mut().any(|it| it.peek().is_some_and(is_extra));
            for (column, trace) in columns.iter_mut().zip(traces) {
                let pair = column.next_if(|pair| is_extra(pair) == has_extra);
                cells.push(pair.and_then(|(_, index)| Some(&trace[index?])));
            }
        }
        cells.extend(traces.iter().map(|trace| trace.last()));
        Self {
            subject,
            width: traces.len(),
            cells,
        }
    }

    pub fn rows(
        &self,
    ) -> impl DoubleEndedIterator<Item = &[Option<&'a Entry>]> + ExactSizeIterator {
        self.cells.chunks(self.width)
    }

    pub fn row(&self, index: usize) -> &[Option<&'a Entry>] {
        &self.cells[index * self.width..][..self.width]
    }

    /// Whether every column has the same step.
    pub fn is_same(&self, row: &[Option<&Entry>]) -> bool {
        row.iter().all(|cell| self.agree(row[0], *cell))
    }

    /// Whether both are the same step. Two scripts have their own places and names.
    pub fn agree(&self, one: Option<&Entry>, other: Option<&Entry>) -> bool {
        match (one, other, self.subject) {
            (Some(one), Some(other), Subject::Rules) => one.step == other.step,
            (Some(one), Some(other), Subject::Scripts) => is_alike(one, other),
            _ => false,
        }
    }

    /// Equal for rows that do the same things at the same places, whatever their values.
    pub fn shape(&self, row: &[Option<&Entry>]) -> u64 {
        let mut hasher = DefaultHasher::new();
        for cell in row {
            cell.map(|entry| key(entry, Subject::Rules))
                .hash(&mut hasher);
        }
        self.is_same(row).hash(&mut hasher);
        hasher.finish()
    }
}

fn is_alike(one: &Entry, other: &Entry) -> bool {
    match (&one.step.action, &other.step.action) {
        (Action::Event { kind: one, .. }, Action::Event { kind: other, .. }) => {
            match (one, other) {
                (EventKind::Faulted { kind: one, .. }, EventKind::Faulted { kind: other, .. }) => {
                    one == other
                }
                (EventKind::Resumed(one), EventKind::Resumed(other)) => {
                    discriminant(one) == discriminant(other)
                }
                _ => one == other,
            }
        }
        (Action::End(one), Action::End(other)) => {
            (one.kind, one.status) == (other.kind, other.status)
        }
        (one, other) => one == other,
    }
}

/// Equal for steps that belong in one row: by their place in one script, by their text in two.
pub fn key(entry: &Entry, subject: Subject) -> u64 {
    let mut hasher = DefaultHasher::new();
    discriminant(&entry.step.action).hash(&mut hasher);
    entry.event().map(role).hash(&mut hasher);
    match (subject, &entry.step.action) {
        (Subject::Scripts, _) => entry.output().hash(&mut hasher),
        // Which arm of a handler takes an exception is the very thing that may differ.
        (Subject::Rules, Action::Event { kind, function, .. }) if role(kind) == Role::Handle => {
            function.hash(&mut hasher);
        }
        (Subject::Rules, _) => entry
            .step
            .place
            .as_ref()
            .map(|it| it.index)
            .hash(&mut hasher),
    }
    hasher.finish()
}

/// The part that an event plays, which one dialect may fill differently from another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Raise,
    Leave,
    Handle,
    Finally,
    Resume,
    Escape,
}

pub fn role(kind: &EventKind) -> Role {
    use EventKind::*;
    match kind {
        Thrown { .. } | Faulted { .. } | Rethrown => Role::Raise,
        FrameLeft => Role::Leave,
        NotMatched | Caught { .. } | TurnedToNil | Dropped => Role::Handle,
        FinallyEntered(_) => Role::Finally,
        Resumed(_) => Role::Resume,
        Uncaught => Role::Escape,
    }
}

/// Every index of both, in order, with as many equal keys paired as can be found quickly.
fn pairs(left: &[u64], right: &[u64]) -> Vec<Pair> {
    let window = (EFFORT / (left.len() + right.len()).max(1)).max(NARROWEST_WINDOW);
    let mut pairs = Vec::with_capacity(left.len());
    let (mut i, mut j) = (0, 0);
    while i < left.len() || j < right.len() {
        if left.get(i) == right.get(j) {
            pairs.push((Some(i), Some(j)));
            (i, j) = (i + 1, j + 1);
            continue;
        }
        let left_window = &left[i..left.len().min(i + window)];
        let right_window = &right[j..right.len().min(j + window)];
        let (left_start, right_start) = (i, j);
        for change in capture_diff_slices(Algorithm::Myers, left_window, right_window) {
            let (tag, old, new) = change.as_tag_tuple();
            // Near the window's edge, a step may be unmatched only because its match is outside.
            if tag != DiffTag::Equal && (i - left_start).max(j - right_start) > window / 2 {
                break;
            }
            for offset in 0..old.len().max(new.len()) {
                let old_index = (offset < old.len()).then_some(i + offset);
                pairs.push((old_index, (offset < new.len()).then_some(j + offset)));
            }
            (i, j) = (i + old.len(), j + new.len());
        }
    }
    pairs
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_extra_step_has_a_row_of_its_own_and_a_changed_one_shares_its_row() {
        let expected = [
            (Some(0), Some(0)),
            (None, Some(1)),
            (Some(1), Some(2)),
            (Some(2), Some(3)),
            (Some(3), Some(4)),
        ];
        assert_eq!(pairs(&[1, 2, 3, 4], &[1, 9, 2, 8, 4]), expected);
    }

    #[test]
    fn long_traces_stay_in_step_across_windows() {
        let left: Vec<u64> = (0..200_000).collect();
        let right: Vec<u64> = left.iter().copied().filter(|key| key % 1000 != 7).collect();
        let pairs = pairs(&left, &right);
        assert!(pairs.iter().filter_map(|pair| pair.0).eq(0..left.len()));
        for (i, j) in pairs {
            assert!(j.is_none_or(|j| i.is_some_and(|i| left[i] == right[j])));
        }
    }
}
