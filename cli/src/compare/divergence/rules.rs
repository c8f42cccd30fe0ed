//! Where one script's runs part, and which rule is the cause.

use std::iter;

use rethrow_core::exception::{EventKind, FaultKind};

use super::{Divergence, Rule};
use crate::compare::align::{Grid, Role, role};
use crate::compare::comparison::{Comparison, listed};
use crate::compare::step::{EndingKind, Entry, Place};

/// Where one column first parts from the first.
struct Parting {
    row: usize,
    column: usize,
    place: Option<Place>,
    rule: Option<Rule>,
}

pub fn find(comparison: &Comparison, grid: &Grid) -> Vec<Divergence> {
    let mut partings = Vec::new();
    for (column, run) in comparison.leaders().enumerate().skip(1) {
        let Some(row) = grid.rows().position(|row| row[0] != row[column]) else {
            continue;
        };
        // Up to that row the two traces are one.
        let own = &comparison.runs[0].trace;
        let common = grid.rows().take(row).filter(|row| row[0].is_some()).count();
        let steps = [&own[common], &run.trace[common]];
        partings.push(Parting {
            row,
            column,
            place: steps.iter().find_map(|entry| entry.step.place.clone()),
            rule: rule_behind(steps, &own[..common]),
        });
    }
    let cause = |parting: &Parting| (parting.row, parting.rule);
    partings.sort_by_key(cause);
    let alike = partings.chunk_by(|one, next| cause(one) == cause(next));
    alike.map(|it| explain(comparison, it)).collect()
}

/// The partings have one row and one rule.
fn explain(comparison: &Comparison, partings: &[Parting]) -> Divergence {
    let (first, own) = (&partings[0], comparison.runs[0].rules);
    let runs = partings
        .iter()
        .flat_map(|it| &comparison.columns[it.column]);
    let others: Vec<_> = runs.map(|&run| comparison.runs[run].rules).collect();
    let names = listed(others.iter().map(|it| it.title));
    let verb = match others.len() {
        1 => "differs",
        _ => "differ",
    };
    let cause = match first.rule {
        Some(rule) => format!("in {}", rule.title()),
        None => "where a limit cuts a run or its trace short".into(),
    };
    let languages = iter::once(own).chain(others);
    let notes = languages.filter_map(|it| Some(first.rule?.note(&it.rules.notes).to_owned()));
    Divergence {
        row: first.row,
        columns: partings.iter().map(|parting| parting.column).collect(),
        places: Vec::from_iter(first.place.clone()),
        rule: first.rule,
        summary: format!("{names} {verb} from {} {cause}.", own.title),
        notes: notes.collect(),
    }
}

/// The rule that made two runs take these different steps, after the same ones.
fn rule_behind(steps: [&Entry; 2], before: &[Entry]) -> Option<Rule> {
    use Role::{Escape, Finally, Handle, Leave, Raise};

    let events = steps.map(Entry::event);
    if events.into_iter().flatten().any(is_too_deep) {
        return Some(Rule::Uncatchable);
    }
    if let [Some(one), Some(other)] = steps.map(Entry::ending)
        && (one.kind, &one.limit) == (other.kind, &other.limit)
        && one.report != other.report
    {
        return Some(Rule::Report);
    }
    if steps.into_iter().any(is_cut_short) {
        return None;
    }
    if events.contains(&Some(&EventKind::Rethrown)) {
        return Some(Rule::Rethrow);
    }
    match events.map(|event| event.map(role)) {
        [Some(Raise), Some(Raise)] => Some(Rule::Throwing),
        [Some(Handle), Some(Leave | Finally | Escape)]
        | [Some(Leave | Finally | Escape), Some(Handle)] => Some(Rule::Uncatchable),
        _ => rule_of_latest_raise(before),
    }
}

fn is_too_deep(event: &EventKind) -> bool {
    matches!(event, EventKind::Faulted { kind, .. } if *kind == FaultKind::CallDepth)
}

fn is_cut_short(step: &Entry) -> bool {
    let ending = step.ending().map(|ending| ending.kind);
    ending == Some(EndingKind::Stopped) || step.is_unrecorded()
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
