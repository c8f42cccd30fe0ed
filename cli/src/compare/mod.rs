//! Sets runs side by side: one script under each dialect's exception rules, or two scripts.
//!
//! A [`Stage`] runs a script on a `recorder`, which keeps its output and events as steps. A
//! [`Comparison`] groups the runs that agree and has `align` lay the groups in rows. `divergence`
//! finds where they part and why, `fold` hides what repeats, and `report` is the result as plain
//! data, which `render` writes in each format. The `matrix` runs probe scripts on the same stage.

mod align;
mod cell;
mod divergence;
mod fold;
pub mod matrix;
mod paths;
mod questions;
mod recorder;
pub mod render;
pub mod report;
mod stage;
mod step;

use std::ptr;

use rethrow_core::language::Language;
use rethrow_core::tree::Program;
use rethrow_dialects::Dialect;
use serde::Serialize;

use crate::shell::script::Script;
use align::Grid;
use stage::Run;
pub use stage::Stage;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Subject {
    /// One script under each dialect's exception rules.
    Rules,
    /// Two scripts, each under its own.
    Scripts,
}

pub struct Comparison {
    subject: Subject,
    /// The first is the one that the others are measured against.
    runs: Vec<Run>,
    /// The runs of each column, which agree in every step.
    columns: Vec<Vec<usize>>,
}

impl Comparison {
    pub fn of_rules(stage: &Stage, script: &Script, program: &Program) -> Self {
        let own = script.language();
        let mut languages = languages_with_rules();
        languages.retain(|other| !ptr::eq(other.rules, own.rules));
        languages.insert(0, own);
        let run = |rules| stage.run(script, program, rules);
        let runs: Vec<Run> = languages.into_iter().map(run).collect();

        let mut columns: Vec<Vec<usize>> = Vec::new();
        for (index, run) in runs.iter().enumerate() {
            match columns.iter_mut().find(|it| runs[it[0]].trace == run.trace) {
                Some(column) => column.push(index),
                None => columns.push(vec![index]),
            }
        }
        Self {
            subject: Subject::Rules,
            runs,
            columns,
        }
    }

    pub fn of_scripts(stage: &Stage, scripts: [(&Script, &Program); 2]) -> Self {
        let runs = scripts.map(|(script, program)| stage.run(script, program, script.language()));
        Self {
            subject: Subject::Scripts,
            runs: runs.into(),
            columns: vec![vec![0], vec![1]],
        }
    }

    /// The run that stands for each column.
    fn leaders(&self) -> impl Iterator<Item = &Run> {
        self.columns.iter().map(|column| &self.runs[column[0]])
    }

    fn grid(&self) -> Grid<'_> {
        let traces: Vec<_> = self.leaders().map(|run| run.trace.as_slice()).collect();
        Grid::new(&traces, self.subject)
    }
}

/// One language for each set of rules: a dialect with two syntaxes has only one.
fn languages_with_rules() -> Vec<&'static Language> {
    let mut languages: Vec<_> = Dialect::ALL.iter().map(|it| it.language()).collect();
    languages.dedup_by(|later, earlier| ptr::eq(later.rules, earlier.rules));
    languages
}

/// Names as prose lists them.
fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let names: Vec<_> = names.into_iter().collect();
    match names.as_slice() {
        [rest @ .., last] if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => names.concat(),
    }
}
