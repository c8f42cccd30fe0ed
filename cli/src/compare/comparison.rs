//! The runs that are compared, grouped into columns.

use std::ptr;

use rethrow_core::language::Language;
use rethrow_core::tree::Program;
use rethrow_dialects::Dialect;

use super::align::{Grid, Subject};
use super::stage::{Run, Stage};
use crate::shell::script::Script;

pub struct Comparison {
    pub(super) subject: Subject,
    /// The first is the one that the others are measured against.
    pub(super) runs: Vec<Run>,
    /// The runs of each column, which agree in every step.
    pub(super) columns: Vec<Vec<usize>>,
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
    pub(super) fn leaders(&self) -> impl Iterator<Item = &Run> {
        self.columns.iter().map(|column| &self.runs[column[0]])
    }

    pub(super) fn column_of(&self, run: usize) -> usize {
        let column = self.columns.iter().position(|runs| runs.contains(&run));
        column.expect("every run is in a column")
    }

    pub(super) fn grid(&self) -> Grid<'_> {
        let traces: Vec<_> = self.leaders().map(|run| run.trace.as_slice()).collect();
        Grid::new(&traces, self.subject)
    }
}

/// One language for each set of rules: a dialect with two syntaxes has only one.
pub(super) fn languages_with_rules() -> Vec<&'static Language> {
    let mut languages: Vec<_> = Dialect::ALL.iter().map(|it| it.language()).collect();
    languages.dedup_by(|later, earlier| ptr::eq(later.rules, earlier.rules));
    languages
}

/// Names as prose lists them.
pub(super) fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let names: Vec<_> = names.into_iter().collect();
    match names.as_slice() {
        [rest @ .., last] if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => names.concat(),
    }
}
