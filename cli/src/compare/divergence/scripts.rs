//! Where two scripts part. Only output and outcome count: a port may get there by other events.

use super::Divergence;
use crate::compare::align::Grid;
use crate::compare::stage::{Failure, Run};
use crate::compare::step::{EndingKind, Entry};

/// How much output is quoted before and after the first byte that differs.
const QUOTED_BYTES: usize = 40;

pub fn find(runs: [&Run; 2], grid: &Grid) -> Option<Divergence> {
    let [one, other] = runs;
    let last_row = grid.rows().len() - 1;
    let (rows, summary, deeds) = if one.output != other.output {
        let pairs = one.output.iter().zip(&other.output);
        let common = pairs.take_while(|(one, other)| one == other).count();
        let line = one.output[..common].split(is_line_end).count();
        let rows = [0, 1].map(|column| row_of_output(grid, column, common).unwrap_or(last_row));
        let summary = format!("The output differs in its line {line}.");
        (rows, summary, runs.map(|run| printing(&run.output, common)))
    } else if !one.ends_as(other) {
        let summary = "The output is the same, but the outcome differs.".into();
        ([last_row; 2], summary, runs.map(outcome))
    } else {
        return None;
    };
    let place = |column: usize| grid.row(rows[column])[column]?.step.place.clone();
    let note = |column: usize| format!("{} {}.", runs[column].name(), deeds[column]);
    Some(Divergence {
        row: rows[0].min(rows[1]),
        columns: vec![1],
        places: (0..2).filter_map(place).collect(),
        rule: None,
        summary,
        notes: (0..2).map(note).collect(),
    })
}

fn is_line_end(byte: &u8) -> bool {
    *byte == b'\n'
}

/// The row in which a column prints this byte of its output.
fn row_of_output(grid: &Grid, column: usize, byte: usize) -> Option<usize> {
    let mut printed = 0;
    grid.rows().position(|row| {
        printed += row[column].and_then(Entry::output).map_or(0, <[u8]>::len);
        printed > byte || row[column].is_some_and(Entry::is_unrecorded)
    })
}

/// Quotes the line around a byte, with escapes, so that a space or a line end can be seen.
fn printing(output: &[u8], byte: usize) -> String {
    let (before, after) = output.split_at(byte);
    let before = before.rsplit(is_line_end).next().unwrap_or_default();
    let after = after.split_inclusive(is_line_end).next();
    let lengths = [before.len(), after.map_or(0, <[u8]>::len)];
    let [back, forth] = lengths.map(|length| length.min(QUOTED_BYTES));
    let quoted = String::from_utf8_lossy(&output[byte - back..byte + forth]);
    if quoted.is_empty() {
        return "prints nothing more".into();
    }
    let [opening, closing] = lengths.map(|length| if length > QUOTED_BYTES { "…" } else { "" });
    format!("prints {opening}{quoted:?}{closing}")
}

fn outcome(run: &Run) -> String {
    match (&run.ending.limit, &run.failure) {
        (Some(limit), _) => format!("is stopped: {limit}"),
        (_, Some(Failure::Text(text))) => format!("fails with an uncaught {text:?}"),
        (_, Some(Failure::Fault(kind))) => {
            format!("fails with an uncaught fault of the kind {kind:?}")
        }
        _ if run.ending.kind == EndingKind::Uncaught => "fails with an uncaught exception".into(),
        _ => format!("finishes with exit status {}", run.ending.status),
    }
}
