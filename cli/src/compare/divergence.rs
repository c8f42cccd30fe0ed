//! Finds where runs part, and says why.

use rethrow_core::exception::{EventKind, FaultKind, RuleNotes};
use serde::Serialize;

use super::align::{Grid, Role, role};
use super::stage::{Failure, Run};
use super::step::{Action, EndingKind, Entry, Place};
use super::{Comparison, Subject, listed};

/// How much output is quoted before and after the first byte that differs.
const QUOTED_BYTES: usize = 40;

pub struct Divergence {
    pub row: usize,
    /// The columns that part from the first here.
    pub columns: Vec<usize>,
    /// One, or one in each of two scripts.
    pub places: Vec<Place>,
    pub rule: Option<Rule>,
    pub summary: String,
    pub notes: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Rule {
    Throwing,
    Faults,
    Uncatchable,
    Rethrow,
    Report,
}

impl Rule {
    fn title(self) -> &'static str {
        match self {
            Self::Throwing => "what becomes of a thrown value",
            Self::Faults => "what a handler receives for a fault",
            Self::Uncatchable => "what cannot be caught",
            Self::Rethrow => "what a rethrow keeps",
            Self::Report => "how an uncaught exception is reported",
        }
    }

    fn note(self, notes: &RuleNotes) -> &'static str {
        match self {
            Self::Throwing => notes.throwing,
            Self::Faults => notes.faults,
            Self::Uncatchable => notes.uncatchable,
            Self::Rethrow => notes.rethrow,
            Self::Report => notes.report,
        }
    }
}

/// Where each column first parts from the first column, earliest first.
pub fn find(comparison: &Comparison, grid: &Grid) -> Vec<Divergence> {
    match comparison.subject {
        Subject::Rules => between_rules(comparison, grid),
        Subject::Scripts => Vec::from_iter(between_scripts(
            &comparison.runs[0],
            &comparison.runs[1],
            grid,
        )),
    }
}

fn between_rules(comparison: &Comparison, grid: &Grid) -> Vec<Divergence> {
    let mut partings = Vec::new();
    for (column, run) in comparison.leaders().enumerate().skip(1) {
        let Some(row) = grid.rows().position(|row| row[0] != row[column]) else {
            continue;
        };
        // Up to that row the two traces are one.
        let own = &comparison.runs[0].trace;
        let common = grid.rows().take(row).filter(|row| row[0].is_some()).count();
        let steps = [&own[common], &run.trace[common]];
        let place = steps.iter().find_map(|entry| entry.step.place.clone());
        partings.push((row, rule_behind(steps, &own[..common]), column, place));
    }
    partings.sort_by_key(|(row, rule, ..)| (*row, rule.map(|rule| rule as u8)));

    let together = partings.chunk_by(|one, next| (one.0, one.1) == (next.0, next.1));
    together
        .map(|partings| {
            let (row, rule, _, place) = partings[0].clone();
            let columns = partings.iter().map(|parting| parting.2).collect();
            explain(comparison, row, columns, place, rule)
        })
        .collect()
}

fn explain(
    comparison: &Comparison,
    row: usize,
    columns: Vec<usize>,
    place: Option<Place>,
    rule: Option<Rule>,
) -> Divergence {
    let own = comparison.runs[0].rules;
    let runs = columns
        .iter()
        .flat_map(|&column| &comparison.columns[column]);
    let others: Vec<_> = runs.map(|&run| comparison.runs[run].rules).collect();
    let names = listed(others.iter().map(|it| it.title));
    let verb = if others.len() == 1 {
        "differs"
    } else {
        "differ"
    };
    let summary = match rule {
        Some(rule) => format!("{names} {verb} from {} in {}.", own.title, rule.title()),
        None => format!(
            "{names} {verb} from {} where a limit cuts a run or its trace short.",
            own.title
        ),
    };
    let languages = std::iter::once(own).chain(others);
    let notes = languages.filter_map(|it| Some(rule?.note(&it.rules.notes).to_owned()));
    Divergence {
        row,
        columns,
        places: Vec::from_iter(place),
        rule,
        summary,
        notes: notes.collect(),
    }
}

/// The rule that made two runs take these different steps, after the same ones.
fn rule_behind(steps: [&Entry; 2], before: &[Entry]) -> Option<Rule> {
    let events = steps.map(Entry::event);
    let either = |test: fn(&EventKind) -> bool| events.into_iter().flatten().any(test);
    let endings = steps.map(|entry| match &entry.step.action {
        Action::End(ending) => Some(ending),
        _ => None,
    });
    if either(|it| {
        matches!(
            it,
            EventKind::Faulted {
                kind: FaultKind::CallDepth,
                ..
            }
        )
    }) {
        return Some(Rule::Uncatchable);
    }
    if let [Some(one), Some(other)] = endings
        && (one.kind, &one.limit) == (other.kind, &other.limit)
        && one.report != other.report
    {
        return Some(Rule::Report);
    }
    let is_stopped = endings
        .into_iter()
        .flatten()
        .any(|it| it.kind == EndingKind::Stopped);
    if is_stopped
        || steps
            .iter()
            .any(|it| matches!(it.step.action, Action::Unrecorded(_)))
    {
        return None;
    }
    if either(|it| *it == EventKind::Rethrown) {
        return Some(Rule::Rethrow);
    }
    match events.map(|event| event.map(role)) {
        [Some(Role::Raise), Some(Role::Raise)] => Some(Rule::Throwing),
        [
            Some(Role::Handle),
            Some(Role::Leave | Role::Finally | Role::Escape),
        ]
        | [
            Some(Role::Leave | Role::Finally | Role::Escape),
            Some(Role::Handle),
        ] => Some(Rule::Uncatchable),
        _ => rule_of_latest_raise(before),
    }
}

/// What a handler receives follows from how the exception was last raised.
fn rule_of_latest_raise(before: &[Entry]) -> Option<Rule> {
    before.iter().rev().find_map(|entry| match entry.event()? {
        EventKind::Thrown { .. } => Some(Rule::Throwing),
        EventKind::Faulted { .. } => Some(Rule::Faults),
        EventKind::Rethrown => Some(Rule::Rethrow),
        _ => None,
    })
}

/// Only output and outcome count: a port may well get there by other events.
fn between_scripts(one: &Run, other: &Run, grid: &Grid) -> Option<Divergence> {
    let runs = [one, other];
    let last_row = grid.rows().len() - 1;
    let (rows, summary, deeds) = if one.output != other.output {
        let common = one
            .output
            .iter()
            .zip(&other.output)
            .take_while(|(a, b)| a == b)
            .count();
        let line = one.output[..common]
            .iter()
            .filter(|&&byte| byte == b'\n')
            .count()
            + 1;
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
    let notes = runs
        .iter()
        .zip(deeds)
        .map(|(run, deed)| format!("{} {deed}.", run.name()));
    Some(Divergence {
        row: rows[0].min(rows[1]),
        columns: vec![1],
        places: (0..2).filter_map(place).collect(),
        rule: None,
        summary,
        notes: notes.collect(),
    })
}

/// The row in which a column prints this byte of its output.
fn row_of_output(grid: &Grid, column: usize, byte: usize) -> Option<usize> {
    let mut printed = 0;
    grid.rows().position(|row| {
        printed += row[column].and_then(Entry::output).map_or(0, <[u8]>::len);
        printed > byte
            || row[column].is_some_and(|it| matches!(it.step.action, Action::Unrecorded(_)))
    })
}

/// Quotes the line around a byte, with escapes, so that a space or a line end can be seen.
fn printing(output: &[u8], byte: usize) -> String {
    let (before, after) = output.split_at(byte);
    let before = before.rsplit(|&it| it == b'\n').next().unwrap_or_default();
    let after = after
        .split_inclusive(|&it| it == b'\n')
        .next()
        .unwrap_or_default();
    let quoted =
        &output[byte - before.len().min(QUOTED_BYTES)..byte + after.len().min(QUOTED_BYTES)];
    if quoted.is_empty() {
        return "prints nothing more".into();
    }
    let [opening, closing] =
        [before, after].map(|it| if it.len() > QUOTED_BYTES { "…" } else { "" });
    format!(
        "prints {opening}{:?}{closing}",
        String::from_utf8_lossy(quoted)
    )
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
