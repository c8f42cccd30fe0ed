//! What a comparison amounts to, as a value and in words.

use serde::Serialize;

use super::align::{Grid, Subject};
use super::comparison::{Comparison, listed};
use super::stage::{Failure, Run};
use super::step::Entry;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    Same,
    /// Output and outcome are the same, but the events or the report are not.
    SameResult,
    Different,
    /// Limits cut every run short before any differed.
    Undecided,
}

pub fn of(comparison: &Comparison, grid: &Grid) -> Verdict {
    let (runs, first) = (&comparison.runs, &comparison.runs[0]);
    let is_cut_short = |run: &Run| run.failure == Some(Failure::CutShort);
    let agrees_so_far = |run: &Run| run.output.iter().zip(&first.output).all(|(a, b)| a == b);
    if runs.iter().all(is_cut_short) && runs.iter().all(agrees_so_far) {
        Verdict::Undecided
    } else if !runs.iter().all(|run| run.behaves_as(first)) {
        Verdict::Different
    } else if grid.rows().all(|row| grid.is_same(row)) {
        Verdict::Same
    } else {
        Verdict::SameResult
    }
}

pub fn title(comparison: &Comparison) -> String {
    let first = comparison.runs[0].name();
    match comparison.subject {
        Subject::Rules => format!("{first} under each dialect's exception rules"),
        Subject::Scripts => format!("{first} and {}", comparison.runs[1].name()),
    }
}

pub fn summary(comparison: &Comparison, verdict: Verdict) -> String {
    let first = &comparison.runs[0];
    let sentence = match (verdict, comparison.subject) {
        (Verdict::Undecided, _) => "A limit stopped every run before the output differed.",
        (Verdict::Same, Subject::Rules) => "Every dialect agrees, step for step.",
        (Verdict::Same, Subject::Scripts) => "Output, events and outcome are the same.",
        (Verdict::SameResult, Subject::Rules) => {
            "Output and outcome are the same under all rules, but the steps or the report are not."
        }
        (Verdict::SameResult, Subject::Scripts) => {
            "Output and outcome are the same, by different events."
        }
        (Verdict::Different, Subject::Scripts) => "The scripts behave differently.",
        (Verdict::Different, Subject::Rules) => {
            let changed = comparison.runs.iter().filter(|run| !run.behaves_as(first));
            let names = listed(changed.map(|run| run.rules.title));
            return format!("Output or outcome changes under the rules of {names}.");
        }
    };
    if verdict == Verdict::Same && first.trace.iter().any(Entry::is_unrecorded) {
        return "Output and outcome are the same, and so are the steps that were recorded.".into();
    }
    sentence.into()
}
