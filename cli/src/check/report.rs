//! What a check has found, and what each format must do with it.

use std::path::Path;

use anyhow::Result;
use rethrow_core::check::Escapes;
use rethrow_core::diagnostic::{Diagnostic, Severity};
use rethrow_core::tree::Program;

use crate::shell::script::Script;
use crate::shell::status::{self, Status};

/// What came of checking one program.
pub struct Outcome {
    pub script: Script,
    /// `None` if it was rejected.
    pub program: Option<Program>,
    /// Its errors if it was rejected, and otherwise its warnings.
    pub diagnostics: Vec<Diagnostic>,
    /// Empty unless they were asked for.
    pub escapes: Vec<Escapes>,
}

/// One of the formats. It is told of each program in turn.
pub trait Report {
    fn checked(&mut self, outcome: &Outcome) -> Result<()>;
    fn unreadable(&mut self, path: &Path, error: &anyhow::Error);
    fn finish(&mut self, summary: &Summary) -> Result<()>;
}

#[derive(Clone, Copy, Default, serde::Serialize)]
pub struct Summary {
    pub files: usize,
    pub errors: usize,
    pub warnings: usize,
    #[serde(skip)]
    has_unreadable: bool,
}

impl Summary {
    pub fn status(&self, denies_warnings: bool) -> Status {
        if self.has_unreadable {
            Status::USAGE
        } else if self.errors > 0 {
            Status::REJECTED
        } else if denies_warnings && self.warnings > 0 {
            Status::FAILURE
        } else {
            Status::SUCCESS
        }
    }

    pub fn add_unreadable(&mut self, error: &anyhow::Error) {
        self.files += 1;
        self.errors += 1;
        self.has_unreadable |= status::of(error) != Status::REJECTED;
    }

    pub fn add(&mut self, outcome: &Outcome) {
        self.files += outcome.script.files.len();
        for diagnostic in &outcome.diagnostics {
            match diagnostic.severity {
                Severity::Error => self.errors += 1,
                Severity::Warning => self.warnings += 1,
            }
        }
    }
}
