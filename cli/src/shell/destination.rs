//! Where a command's result goes: the file that `-o` names, or standard output.

use std::path::{Path, PathBuf};
use std::{fs, io, process};

use anyhow::{Context, Result, ensure};

use super::console;
use super::script::Script;

pub struct Destination(Option<PathBuf>);

impl Destination {
    /// `-` also means standard output.
    pub fn new(output: Option<&Path>) -> Self {
        Self(output.filter(|path| *path != "-").map(PathBuf::from))
    }

    pub fn file(&self) -> Option<&Path> {
        self.0.as_deref()
    }

    /// Fails if it is a file of the script, which `what` would then replace.
    pub fn spare(&self, script: &Script, what: &str) -> Result<()> {
        let Some(Ok(own)) = self.file().map(fs::canonicalize) else {
            return Ok(());
        };
        for file in &script.files {
            let is_same = fs::canonicalize(&file.name).is_ok_and(|path| path == own);
            ensure!(!is_same, "{what} would replace the script {}", file.name);
        }
        Ok(())
    }

    pub fn deliver(&self, text: &str) -> Result<()> {
        let Some(path) = self.file() else {
            return console::print(text);
        };
        replace(path, text).with_context(|| format!("cannot write {}", path.display()))
    }
}

/// Writes beside the file and renames, so that a failure leaves the old one whole.
fn replace(path: &Path, text: &str) -> io::Result<()> {
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let old = fs::metadata(&path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(&path, text);
    }
    let draft = path.with_added_extension(format!("{}.tmp", process::id()));
    let finish = || {
        fs::write(&draft, text)?;
        if let Some(old) = old {
            fs::set_permissions(&draft, old.permissions())?;
        }
        fs::rename(&draft, &path)
    };
    finish().inspect_err(|_| _ = fs::remove_file(&draft))
}
