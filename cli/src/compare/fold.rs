//! Chooses which rows of a long comparison to leave out.

use std::ops::Range;

/// Fewer rows than this are all shown.
const FEWEST_FOLDED: usize = 80;
/// The most rows that one pass of a loop may have, to be recognised.
const LONGEST_PERIOD: usize = 48;
/// A fold is not worth its own row for fewer.
const SHORTEST_FOLD: usize = 8;
/// How many rows stay on each side of one that must be seen.
const CONTEXT: usize = 3;
/// If folding what repeats leaves more rows, only the two ends stay.
const MOST_SHOWN: usize = 240;

#[derive(Debug, PartialEq, Eq)]
pub enum Stretch {
    Shown(usize),
    Folded(Range<usize>),
}

/// Rows of equal shape are passes of one loop. The pinned rows are never folded.
pub fn fold(shapes: &[u64], pinned: &[usize]) -> Vec<Stretch> {
    let mut is_shown = vec![true; shapes.len()];
    if shapes.len() >= FEWEST_FOLDED {
        hide_repeats(shapes, &mut is_shown);
        hide_middle(&mut is_shown);
    }
    for &row in pinned {
        is_shown[row.saturating_sub(CONTEXT)..shapes.len().min(row + CONTEXT + 1)].fill(true);
    }

    let mut stretches = Vec::new();
    let mut start = 0;
    for alike in is_shown.chunk_by(|one, next| one == next) {
        let rows = start..start + alike.len();
        start = rows.end;
        if alike[0] || rows.len() < SHORTEST_FOLD {
            stretches.extend(rows.map(Stretch::Shown));
        } else {
            stretches.push(Stretch::Folded(rows));
        }
    }
    stretches
}

/// Keeps the first two passes of each loop, and the last.
fn hide_repeats(shapes: &[u64], is_shown: &mut [bool]) {
    let mut start = 0;
    while start < shapes.len() {
        let rest = &shapes[start..];
        let middle = (1..=LONGEST_PERIOD.min(rest.len())).find_map(|period| {
            let repeating = rest.iter().zip(&rest[period..]);
            let further_passes = repeating.take_while(|(one, next)| one == next).count() / period;
            let middle = start + 2 * period..start + further_passes * period;
            (middle.len() >= SHORTEST_FOLD).then_some(middle)
        });
        start = middle.as_ref().map_or(start + 1, |middle| middle.end);
        is_shown[middle.unwrap_or_default()].fill(false);
    }
}

fn hide_middle(is_shown: &mut [bool]) {
    let count = is_shown.iter().filter(|is_shown| **is_shown).count();
    let shown = is_shown.iter_mut().filter(|is_shown| **is_shown);
    let excess = count.saturating_sub(MOST_SHOWN);
    for row in shown.skip(MOST_SHOWN / 2).take(excess) {
        *row = false;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn folds(shapes: &[u64], pinned: &[usize]) -> Vec<(usize, usize)> {
        let folded = |stretch| match stretch {
            Stretch::Folded(rows) => Some((rows.start, rows.end)),
            Stretch::Shown(_) => None,
        };
        fold(shapes, pinned)
            .into_iter()
            .filter_map(folded)
            .collect()
    }

    #[test]
    fn a_loop_keeps_two_passes_and_its_last() {
        assert_eq!(folds(&[1, 2, 3].repeat(100), &[]), [(6, 297)]);
    }

    #[test]
    fn a_pinned_row_splits_a_fold() {
        assert_eq!(folds(&[1; 300], &[100]), [(2, 97), (104, 299)]);
    }

    #[test]
    fn what_never_repeats_keeps_its_two_ends() {
        let shapes: Vec<u64> = (0..1000).collect();
        assert_eq!(folds(&shapes, &[]), [(120, 880)]);
        assert_eq!(folds(&shapes[..MOST_SHOWN], &[]), []);
    }
}
