//! A comparison as plain data, which every format is written from.
//!
//! These types are also the JSON format, which is a public promise: `docs/comparison-json.md`.

use serde::Serialize;

use super::align::{Grid, Subject};
use super::cell::{Cell, Place, Source, Sources};
use super::comparison::Comparison;
use super::divergence::{self, Divergence};
use super::fold::{Stretch, fold};
use super::paths::{self, Paths};
use super::stage;
use super::step::{Ending, Entry};
use super::verdict::{self, Verdict};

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
    pub divergences: Vec<Divergence<Place>>,
    pub rows: Vec<Row>,
    pub sources: Vec<Source>,
    /// For each column. A reader of the JSON can follow the numbers of exceptions instead.
    #[serde(skip)]
    pub paths: Vec<Paths>,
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
        let to_row = |stretch| row(comparison, &grid, stretch, &mut sources);
        let rows = stretches.iter().map(to_row).collect();
        let divergences = found.into_iter().map(|divergence| {
            let shown = Stretch::Shown(divergence.row);
            let row = stretches.iter().take_while(|it| **it != shown).count();
            divergence.moved(row, |place| sources.place(place, &comparison.runs[0]))
        });
        let divergences = divergences.collect();
        let paths = comparison.leaders().map(|run| paths::of(run, &mut sources));
        let paths = paths.collect();

        let verdict = verdict::of(comparison, &grid);
        Self {
            schema: SCHEMA,
            compares: comparison.subject,
            title: verdict::title(comparison),
            verdict,
            summary: verdict::summary(comparison, verdict),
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
    let is_changed = |row| prints(row) && !grid.is_same(row);
    let first_changed_output = grid.rows().position(is_changed);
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
        column: comparison.column_of(index),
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
