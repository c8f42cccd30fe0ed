//! Lays traces side by side, so that steps that answer to each other share a row.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem::discriminant;

use rethrow_core::exception::EventKind;
use serde::Serialize;
use similar::{Algorithm, DiffTag, capture_diff_slices};

use super::step::{Action, Entry};

/// A diff takes quadratic time, so long traces are aligned a window at a time. The window is this
/// divided by their length, which keeps the whole of the work about linear.
const EFFORT: usize = 8_000_000;
const NARROWEST_WINDOW: usize = 32;

/// Indices into two traces. One is missing where only the other has a step.
type Pair = (Option<usize>, Option<usize>);

/// What the traces are of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Subject {
    /// One script under each dialect's exception rules.
    Rules,
    /// Two scripts, each under its own.
    Scripts,
}

pub struct Grid<'a> {
    subject: Subject,
    width: usize,
    /// Row after row.
    cells: Vec<Option<&'a Entry>>,
}

impl<'a> Grid<'a> {
    /// Aligns each trace with the first. Their endings share the last row.
    pub fn new(traces: &[&'a [Entry]], subject: Subject) -> Self {
        let before_end = |trace: &'a [Entry]| &trace[..trace.len() - 1];
        let pairs_with_first = |trace: &&'a [Entry]| {
            let pairs = pair_steps([before_end(traces[0]), before_end(trace)], subject);
            pairs.into_iter().peekable()
        };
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
            let key = cell.map(|entry| key(entry, Subject::Rules));
            key.hash(&mut hasher);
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
        (Subject::Rules, _) => entry.index().hash(&mut hasher),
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

fn pair_steps(traces: [&[Entry]; 2], subject: Subject) -> Vec<Pair> {
    let window = (EFFORT / (traces[0].len() + traces[1].len()).max(1)).max(NARROWEST_WINDOW);
    let keys = traces.map(|trace| trace.iter().map(|it| key(it, subject)).collect::<Vec<_>>());
    if subject == Subject::Rules {
        return pairs(&keys[0], &keys[1], window);
    }

    // Between two scripts it is output that counts, so no run of events may pull it out of line.
    let printing = traces.map(|trace| {
        let indices = (0..trace.len()).filter(|&index| trace[index].output().is_some());
        indices.collect::<Vec<_>>()
    });
    let [left, right] = [0, 1].map(|side| {
        let indices = printing[side].iter();
        indices.map(|&it| keys[side][it]).collect::<Vec<_>>()
    });
    let anchors = pairs(&left, &right, window).into_iter();
    let anchors = anchors.filter_map(|(i, j)| Some((printing[0][i?], printing[1][j?])));

    let mut all = Vec::new();
    let mut start = (0, 0);
    for (i, j) in anchors.chain([(keys[0].len(), keys[1].len())]) {
        for pair in pairs(&keys[0][start.0..i], &keys[1][start.1..j], window) {
            all.push((pair.0.map(|it| start.0 + it), pair.1.map(|it| start.1 + it)));
        }
        all.push((Some(i), Some(j)));
        start = (i + 1, j + 1);
    }
    // The last anchor only stood for the two ends.
    all.pop();
    all
}

/// Every index of both, in order, with as many equal keys paired as can be found quickly.
fn pairs(left: &[u64], right: &[u64], window: usize) -> Vec<Pair> {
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
        assert_eq!(
            pairs(&[1, 2, 3, 4], &[1, 9, 2, 8, 4], NARROWEST_WINDOW),
            expected
        );
    }

    #[test]
    fn long_traces_stay_in_step_across_windows() {
        let left: Vec<u64> = (0..20_000).collect();
        let right: Vec<u64> = left.iter().copied().filter(|key| key % 1000 != 7).collect();
        let pairs = pairs(&left, &right, NARROWEST_WINDOW);
        assert!(pairs.iter().filter_map(|pair| pair.0).eq(0..left.len()));
        for (i, j) in pairs {
            assert!(j.is_none_or(|j| i.is_some_and(|i| left[i] == right[j])));
        }
    }
}
