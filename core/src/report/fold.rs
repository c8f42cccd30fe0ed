//! Shortens a long backtrace.

/// A longer backtrace keeps only its two ends.
pub(super) const MOST_ENTRIES: usize = 40;
/// The longest cycle of calls that is recognised as a recursion.
const LONGEST_CYCLE: usize = 8;
/// A cycle is folded once it has come round this many more times.
const FEWEST_REPEATS: usize = 3;

/// A line of a folded backtrace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Entry {
    Call(usize),
    Repeats { cycle: usize, times: usize },
    Omitted(usize),
}

impl Entry {
    fn frames(&self) -> usize {
        match *self {
            Self::Call(_) => 1,
            Self::Repeats { cycle, times } => cycle * times,
            Self::Omitted(count) => count,
        }
    }
}

/// Shows a recursion once, and leaves out the middle of what is still too long.
pub(super) fn fold<T: PartialEq>(calls: &[T]) -> Vec<Entry> {
    let mut entries = Vec::new();
    let mut next = 0;
    while next < calls.len() {
        let (cycle, times) = recursion(&calls[next..]).unwrap_or((1, 0));
        entries.extend((next..next + cycle).map(Entry::Call));
        if times > 0 {
            entries.push(Entry::Repeats { cycle, times });
        }
        next += cycle * (times + 1);
    }
    if entries.len() > MOST_ENTRIES {
        let mut middle = MOST_ENTRIES / 2..entries.len() - MOST_ENTRIES / 4;
        // A count of repeats means nothing without the frames above it.
        let after = &entries[middle.end..];
        middle.end += after
            .iter()
            .rposition(|it| it.frames() > 1)
            .map_or(0, |at| at + 1);
        let count = entries[middle.clone()].iter().map(Entry::frames).sum();
        entries.splice(middle, [Entry::Omitted(count)]);
    }
    entries
}

/// The length of the cycle that the calls begin with, and how many more times it comes round.
fn recursion<T: PartialEq>(calls: &[T]) -> Option<(usize, usize)> {
    (1..=LONGEST_CYCLE).find_map(|cycle| {
        let mut rounds = calls.chunks_exact(cycle);
        let first = rounds.next()?;
        let times = rounds.take_while(|round| *round == first).count();
        (times >= FEWEST_REPEATS).then_some((cycle, times))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mutual_recursion_is_shown_once() {
        let calls = format!("t{}m", "ab".repeat(5000));
        let repeats = Entry::Repeats {
            cycle: 2,
            times: 4999,
        };
        let [top, a, b, main] = [0, 1, 2, 10_001].map(Entry::Call);
        assert_eq!(fold(calls.as_bytes()), [top, a, b, repeats, main]);
    }

    #[test]
    fn a_long_backtrace_without_a_cycle_keeps_its_ends() {
        let calls: Vec<usize> = (0..5000).collect();
        let entries = fold(&calls);
        assert!(entries.len() <= MOST_ENTRIES);
        assert_eq!(entries.iter().map(Entry::frames).sum::<usize>(), 5000);
        assert_eq!(entries.last(), Some(&Entry::Call(4999)));
    }
}
