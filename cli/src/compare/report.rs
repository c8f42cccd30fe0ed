//! A comparison as plain data, which every format is written from.
//!
//! These types are also the JSON format, which is a public promise: `docs/comparison-json.md`.

use serde::Serialize;

use super::align::Grid;
use super::cell::{Cell, Place, Source, Sources};
use super::divergence::{self, Rule};
use super::fold::{Stretch, fold};
use super::paths::{self, Paths};
use super::stage::{self, Failure};
use super::step::{Action, Ending, Entry};
use super::{Comparison, Subject, listed};

/// Raised only by a change that could break a reader.
pub const SCHEMA: u32 = 1;

#[derive(Serialize)]
pub struct Report {
    pub schema: u32,
    pub compares: Subject,
    pub title: String,
    pub verdict: Verdict,
    pub summary: String,
    pub runs: Vec<Run>,
    pub columns: Vec<Column>,
    pub divergences: Vec<Divergence>,
    pub rows: Vec<Row>,
    pub sources: Vec<Source>,
    /// For each column. A reader of the JSON can follow the numbers of exceptions instead.
    #[serde(skip)]
    pub paths: Vec<Paths>,
}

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

#[derive(Serialize)]
pub struct Run {
    pub file: String,
    pub dialect: &'static str,
    pub rules: &'static str,
    pub column: usize,
    pub same_result: bool,
    pub output: String,
    pub outcome: Ending,
    pub warnings: Vec<String>,
    pub changed_files: Vec<String>,
}

#[derive(Serialize)]
pub struct Column {
    pub label: String,
    pub runs: Vec<usize>,
}

#[derive(Serialize)]
pub struct Divergence {
    pub row: usize,
    pub columns: Vec<usize>,
    pub places: Vec<Place>,
    pub rule: Option<Rule>,
    pub summary: String,
    pub notes: Vec<String>,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Row {
    Steps {
        same: bool,
        cells: Vec<Option<Cell>>,
    },
    Fold {
        same: bool,
        count: usize,
    },
}

impl Row {
    pub fn is_same(&self) -> bool {
        let (Self::Steps { same, .. } | Self::Fold { same, .. }) = self;
        *same
    }

    pub fn cells(&self) -> impl Iterator<Item = &Cell> {
        let cells = match self {
            Self::Steps { cells, .. } => cells.as_slice(),
            Self::Fold { .. } => &[],
        };
        cells.iter().flatten()
    }
}

impl Report {
    pub fn new(comparison: &Comparison, is_folded: bool) -> Self {
        let grid = comparison.grid();
        let mut sources = Sources::default();
        for run in comparison.leaders() {
            for file in &run.files {
                sources.index(file, run);
            }
        }

        let found = divergence::find(comparison, &grid);
        let stretches = if is_folded {
            folded(&grid, found.iter().map(|it| it.row))
        } else {
            (0..grid.rows().len()).map(Stretch::Shown).collect()
        };
        let rows = stretches
            .iter()
            .map(|it| row(comparison, &grid, it, &mut sources));
        let rows = rows.collect();
        let first = &comparison.runs[0];
        let divergences = found.into_iter().map(|found| Divergence {
            row: stretches
                .iter()
                .take_while(|it| **it != Stretch::Shown(found.row))
                .count(),
            columns: found.columns,
            places: found
                .places
                .iter()
                .map(|it| sources.place(it, first))
                .collect(),
            rule: found.rule,
            summary: found.summary,
            notes: found.notes,
        });
        let divergences = divergences.collect();
        let paths = comparison.leaders().map(|run| paths::of(run, &mut sources));
        let paths = paths.collect();

        let verdict = verdict(comparison, &grid);
        Self {
            schema: SCHEMA,
            compares: comparison.subject,
            title: title(comparison),
            verdict,
            summary: summary(comparison, verdict),
            runs: runs(comparison),
            columns: columns(comparison),
            divergences,
            rows,
            sources: sources.0,
            paths,
        }
    }

    /// The run that stands for a column.
    pub fn leader(&self, column: &Column) -> &Run {
        &self.runs[column.runs[0]]
    }
}

fn folded(grid: &Grid, divergences: impl Iterator<Item = usize>) -> Vec<Stretch> {
    let prints = |row: &[Option<&Entry>]| row.iter().flatten().any(|it| it.output().is_some());
    let first_changed_output = grid
        .rows()
        .position(|row| prints(row) && !grid.is_same(row));
    let pinned: Vec<_> = divergences.chain(first_changed_output).collect();
    let shapes: Vec<_> = grid.rows().map(|row| grid.shape(row)).collect();
    fold(&shapes, &pinned)
}

fn row(comparison: &Comparison, grid: &Grid, stretch: &Stretch, sources: &mut Sources) -> Row {
    match stretch {
        Stretch::Folded(rows) => Row::Fold {
            same: rows.clone().all(|row| grid.is_same(grid.row(row))),
            count: rows.len(),
        },
        Stretch::Shown(row) => {
            let row = grid.row(*row);
            let cell = |(entry, run): (&Option<&Entry>, _)| {
                let cell = sources.cell((*entry)?, run);
                let same = grid.agree(row[0], *entry);
                Some(Cell { same, ..cell })
            };
            Row::Steps {
                same: grid.is_same(row),
                cells: row.iter().zip(comparison.leaders()).map(cell).collect(),
            }
        }
    }
}

fn runs(comparison: &Comparison) -> Vec<Run> {
    let run = |(index, run): (usize, &stage::Run)| Run {
        file: run.name().into(),
        dialect: run.language.name,
        rules: run.rules.name,
        column: comparison
            .columns
            .iter()
            .take_while(|it| !it.contains(&index))
            .count(),
        same_result: run.behaves_as(&comparison.runs[0]),
        output: String::from_utf8_lossy(&run.output).into(),
        outcome: run.ending.clone(),
        warnings: run.warnings.clone(),
        changed_files: run.changed_files.clone(),
    };
    comparison.runs.iter().enumerate().map(run).collect()
}

fn columns(comparison: &Comparison) -> Vec<Column> {
    let name = |&index: &usize| {
        let run = &comparison.runs[index];
        match (comparison.subject, index) {
            (Subject::Scripts, _) => run.name().into(),
            (Subject::Rules, 0) => format!("{} (own)", run.rules.title),
            (Subject::Rules, _) => run.rules.title.into(),
        }
    };
    let column = |runs: &Vec<usize>| Column {
        label: runs.iter().map(name).collect::<Vec<String>>().join(", "),
        runs: runs.clone(),
    };
    comparison.columns.iter().map(column).collect()
}

fn verdict(comparison: &Comparison, grid: &Grid) -> Verdict {
    let (runs, first) = (&comparison.runs, &comparison.runs[0]);
    let is_cut_short = |run: &stage::Run| run.failure == Some(Failure::CutShort);
    let agrees_so_far =
        |run: &stage::Run| run.output.iter().zip(&first.output).all(|(a, b)| a == b);
    if runs
        .iter()
        .all(|run| is_cut_short(run) && agrees_so_far(run))
    {
        Verdict::Undecided
    } else if !runs.iter().all(|run| run.behaves_as(first)) {
        Verdict::Different
    } else if grid.rows().all(|row| grid.is_same(row)) {
        Verdict::Same
    } else {
        Verdict::SameResult
    }
}

fn title(comparison: &Comparison) -> String {
    let first = comparison.runs[0].name();
    match comparison.subject {
        Subject::Rules => format!("{first} under each dialect's exception rules"),
        Subject::Scripts => format!("{first} and {}", comparison.runs[1].name()),
    }
}

fn summary(comparison: &Comparison, verdict: Verdict) -> String {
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
    let is_unrecorded = |entry: &Entry| matches!(entry.step.action, Action::Unrecorded(_));
    if verdict == Verdict::Same && first.trace.iter().any(is_unrecorded) {
        return "Output and outcome are the same, and so are the steps that were recorded.".into();
    }
    sentence.into()
}
