//! Checks the programs under some paths, and reports on them.

mod json;
mod report;
mod search;
mod text;

use std::collections::HashSet;
use std::path::PathBuf;

use anyhow::Result;
use rethrow_core::check::{self, Neighbours};
use rethrow_dialects::Dialect;

use crate::disk::Disk;
use crate::shell::script::Script;
use report::{Outcome, Summary};
use search::Target;

pub use json::Json;
pub use report::Report;
pub use search::targets;
pub use text::Text;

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
                summary.add_unreadable(&error);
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
