//! Checks the programs under some paths, and reports on them.

mod json;
mod search;
mod text;

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::Result;
use rethrow_core::check::{self, Escapes, Neighbours};
use rethrow_core::diagnostic::{Diagnostic, Severity};
use rethrow_core::tree::Program;
use rethrow_dialects::Dialect;

use crate::disk::Disk;
use crate::shell::script::Script;
use crate::shell::status::{self, Status};

pub use json::Json;
pub use search::{Target, targets};
pub use text::Text;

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

    fn add(&mut self, outcome: &Outcome) {
        self.files += outcome.script.files.len();
        for diagnostic in &outcome.diagnostics {
            match diagnostic.severity {
                Severity::Error => self.errors += 1,
                Severity::Warning => self.warnings += 1,
            }
        }
    }
}

/// Checks every target, whatever becomes of the others.
pub fn check_all(
    targets: &[Target],
    lists_escapes: bool,
    report: &mut dyn Report,
) -> Result<Summary> {
    let (neighbours, nobody) = (neighbours(targets), Neighbours::default());
    let mut summary = Summary::default();
    for target in targets {
        match target.open() {
            Ok(script) => {
                let neighbours = if target.is_part() {
                    &neighbours
                } else {
                    &nobody
                };
                let outcome = check_one(script, neighbours, lists_escapes);
                summary.add(&outcome);
                report.checked(&outcome)?;
            }
            Err(error) => {
                summary.files += 1;
                summary.errors += 1;
                summary.has_unreadable |= status::of(&error) != Status::REJECTED;
                report.unreadable(&target.path, &error);
            }
        }
    }
    report.finish(&summary)?;
    Ok(summary)
}

fn check_one(mut script: Script, neighbours: &Neighbours, lists_escapes: bool) -> Outcome {
    let verdict = script.read(&Disk);
    let language = script.language();
    let mut escapes = Vec::new();
    let (program, diagnostics) = match verdict.lowered {
        Ok(program) => {
            if lists_escapes {
                escapes = check::escapes(&program, language);
            }
            let sources = &script.sources;
            let warnings = check::check(&program, language, sources, neighbours, verdict.warnings);
            (Some(program), warnings)
        }
        Err(mut errors) => {
            script.add_hint(&mut errors);
            (None, errors)
        }
    };
    Outcome {
        script,
        program,
        diagnostics,
        escapes,
    }
}

/// A script that may be only a part of a program can call what the other scripts of this check
/// define, and what those of the project around it do.
fn neighbours(targets: &[Target]) -> Neighbours {
    let parts: Vec<&Target> = targets.iter().filter(|it| it.is_part()).collect();
    let dialects: HashSet<Option<Dialect>> = parts.iter().map(|it| it.dialect).collect();
    let projects: HashSet<PathBuf> = parts.iter().flat_map(|it| it.project.clone()).collect();
    let around = search::targets(&Vec::from_iter(projects), None);
    let mut neighbours = Neighbours::default();
    if targets.len() + around.len() == 1 {
        return neighbours;
    }
    for target in targets.iter().chain(&around) {
        // A pipe can be read only once.
        if dialects.contains(&target.dialect)
            && (target.path.is_file() || target.path.is_dir())
            && let Ok(Ok(program)) = target.open().map(|mut it| it.read(&Disk).lowered)
        {
            neighbours.add(&program);
        }
    }
    neighbours
}
