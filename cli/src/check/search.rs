//! Finds the programs under the paths that the user named.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use rethrow_core::host::Files;
use rethrow_dialects::Dialect;

use crate::disk::{Disk, folder_of};
use crate::shell::load;
use crate::shell::script::Script;

/// One program to check.
pub struct Target {
    /// A file, `-`, or a folder.
    pub path: PathBuf,
    pub dialect: Option<Dialect>,
    /// The folder of a project that a single file lies in.
    pub project: Option<PathBuf>,
}

impl Target {
    fn file(path: &Path, dialect: Option<Dialect>) -> Self {
        Self {
            path: path.into(),
            dialect,
            project: dialect.and_then(|dialect| project_around(path, dialect)),
        }
    }

    fn folder(path: &Path, dialect: Option<Dialect>) -> Self {
        Self {
            path: path.into(),
            dialect,
            project: None,
        }
    }

    pub fn open(&self) -> Result<Script> {
        if self.path.is_dir() {
            let listed = Disk.list(&self.path);
            listed.with_context(|| format!("cannot read {}", self.path.display()))?;
        }
        let mut script = load::from_paths(&[&self.path], self.dialect)?;
        if let Some(project) = &self.project {
            script.folder.clone_from(project);
        }
        Ok(script)
    }

    /// Whether it is one file of a dialect whose programs may be several.
    pub fn is_part(&self) -> bool {
        let has_projects = |it: Dialect| it.language().project_scripts.is_some();
        self.dialect.is_some_and(has_projects) && !self.path.is_dir()
    }
}

/// Each program once, in the order of the paths and then of names. A dialect overrules the
/// extension of a named file, and selects among those in a folder.
pub fn targets(paths: &[PathBuf], dialect: Option<Dialect>) -> Vec<Target> {
    let mut search = Search {
        wanted: dialect,
        seen: HashSet::new(),
        targets: Vec::new(),
    };
    for path in paths {
        if path.is_dir() {
            search.folder(path);
        } else {
            search.file(path, dialect.or_else(|| Dialect::from_path(path)));
        }
    }
    search.targets
}

struct Search {
    wanted: Option<Dialect>,
    /// With links resolved, since one may lead back to a folder that is being searched.
    seen: HashSet<PathBuf>,
    targets: Vec<Target>,
}

impl Search {
    fn file(&mut self, path: &Path, dialect: Option<Dialect>) {
        if self.is_new(path) {
            self.targets.push(Target::file(path, dialect));
        }
    }

    fn folder(&mut self, folder: &Path) {
        if !self.is_new(folder) {
            return;
        }
        let Ok(entries) = Disk.list(folder) else {
            // Opening it will say why.
            return self.targets.push(Target::folder(folder, self.wanted));
        };
        self.project(folder);
        for entry in entries.iter().filter(|it| !it.name.starts_with('.')) {
            let path = folder.join(&entry.name);
            if entry.is_folder {
                self.folder(&path);
            } else if let Some(dialect) = Dialect::from_path(&path)
                && self.is_wanted(dialect)
                && path.is_file()
            {
                self.file(&path, Some(dialect));
            }
        }
    }

    /// Takes the folder as one program, if `run` would.
    fn project(&mut self, folder: &Path) {
        for &dialect in Dialect::ALL {
            if let Some(list) = dialect.language().project_scripts
                && self.is_wanted(dialect)
                && let Ok(mut scripts) = list(&Disk, folder)
            {
                // This also keeps each of them from being checked again, alone.
                scripts.retain(|script| self.is_new(script));
                if !scripts.is_empty() {
                    self.targets.push(Target::folder(folder, Some(dialect)));
                }
            }
        }
    }

    fn is_wanted(&self, dialect: Dialect) -> bool {
        self.wanted.is_none_or(|wanted| wanted == dialect)
    }

    fn is_new(&mut self, path: &Path) -> bool {
        let resolved = Disk.resolve(path).unwrap_or_else(|_| path.into());
        self.seen.insert(resolved)
    }
}

fn project_around(file: &Path, dialect: Dialect) -> Option<PathBuf> {
    let marker = dialect.language().conventions.project_marker?;
    let folder = Disk.resolve(folder_of(file)).ok()?;
    let project = folder.ancestors().find(|it| it.join(marker).is_file());
    project.map(PathBuf::from)
}
