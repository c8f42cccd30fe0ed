//! Finds where runs part, and says why.

mod rules;
mod scripts;

use rethrow_core::exception::RuleNotes;
use serde::Serialize;

use super::align::{Grid, Subject};
use super::comparison::Comparison;
use super::step::Place;

/// A report has places of its own kind, and this is then also the JSON format.
#[derive(Serialize)]
pub struct Divergence<P = Place> {
    pub row: usize,
    /// The columns that part from the first here.
    pub columns: Vec<usize>,
    /// One, or one in each of two scripts.
    pub places: Vec<P>,
    pub rule: Option<Rule>,
    pub summary: String,
    pub notes: Vec<String>,
}

impl Divergence {
    /// The same, as a report counts rows and names places.
    pub fn moved<P>(self, row: usize, place: impl FnMut(&Place) -> P) -> Divergence<P> {
        Divergence {
            row,
            columns: self.columns,
            places: self.places.iter().map(place).collect(),
            rule: self.rule,
            summary: self.summary,
            notes: self.notes,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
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
    let runs = &comparison.runs;
    match comparison.subject {
        Subject::Rules => rules::find(comparison, grid),
        Subject::Scripts => Vec::from_iter(scripts::find([&runs[0], &runs[1]], grid)),
    }
}
