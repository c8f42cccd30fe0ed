//! All that a dialect gives the core.

use std::any::Any;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::conventions::Conventions;
use crate::diagnostic::Diagnostic;
use crate::exception::Rules;
use crate::host::{Files, OpenMode};
use crate::semantics::Semantics;
use crate::source::{self, DecodeError, MAX_SOURCE_BYTES, SourceFile, SourceTooLong, Sources};
use crate::translate::Translator;
use crate::tree::Program;
use crate::vm::Execute;

/// The tree of a script, or every error found in it.
pub type Lowered = Result<Program, Vec<Diagnostic>>;

/// Lists the scripts of a project, given its folder.
pub type ProjectScripts = fn(&dyn Files, &Path) -> io::Result<Vec<PathBuf>>;

pub struct Language {
    /// As `--dialect` takes it.
    pub name: &'static str,
    /// As prose writes it.
    pub title: &'static str,
    /// In lower case, without the dot.
    pub extension: &'static str,
    pub read: fn(&mut Reading) -> Lowered,
    /// The dialect's own one-line form of an error that rejects a script, if it has one.
    pub rejection: fn(&Diagnostic, &Sources) -> Option<String>,
    /// For a dialect whose programs may be several files, or a folder.
    pub project_scripts: Option<ProjectScripts>,
    pub semantics: &'static dyn Semantics,
    /// `vm::execute::<F>`, for the dialect's `FastPaths`.
    pub execute: Execute,
    pub rules: &'static Rules,
    pub conventions: &'static Conventions,
    /// For a dialect that has the structure to be translated.
    pub translator: Option<&'static Translator>,
    /// The final value is printed even without `--result`.
    pub prints_result: bool,
    /// Names that an embedder looks up ignore case.
    pub ignores_case: bool,
}

/// What there is to read, and the means to read more.
pub struct Reading<'a> {
    /// One, unless the language has `project_scripts`.
    pub scripts: &'a [Rc<SourceFile>],
    /// The project's folder, or else that of the first script. `Vm::folder` is the same.
    pub folder: &'a Path,
    pub sources: &'a mut Sources,
    pub files: &'a dyn Files,
    /// The embedder's functions, which scripts call like library functions (`Expr::host_call`). A
    /// script's own function of the same name wins.
    pub host_functions: &'a [String],
    pub mode: Mode<'a>,
    /// For what is worth saying about a script that will still run.
    pub warnings: Vec<Diagnostic>,
}

impl<'a> Reading<'a> {
    /// For a whole program in the current folder, with no embedder.
    pub fn new(
        scripts: &'a [Rc<SourceFile>],
        sources: &'a mut Sources,
        files: &'a dyn Files,
    ) -> Self {
        Self {
            scripts,
            folder: Path::new("."),
            sources,
            files,
            host_functions: &[],
            mode: Mode::Script,
            warnings: Vec::new(),
        }
    }
}

pub enum Mode<'a> {
    Script,
    /// A script whose functions an embedder will call: no entry point is called by itself, and
    /// what those functions need outlives `main`.
    Library,
    /// One of many programs that run on one machine, each seeing the variables and functions of
    /// those before (`Reach::Session`). A final expression gives the program's value. The slot is
    /// the dialect's, to remember what it needs between entries.
    Entry(&'a mut Option<Box<dyn Any>>),
}

#[derive(Debug, thiserror::Error)]
pub enum LoadError {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error(transparent)]
    Decode(#[from] DecodeError),
    #[error(transparent)]
    TooLong(#[from] SourceTooLong),
}

/// Reads and decodes a script, and adds it to the sources under `name`.
pub fn load_source(
    files: &dyn Files,
    sources: &mut Sources,
    path: &Path,
    name: &str,
) -> Result<Rc<SourceFile>, LoadError> {
    read_source(files.open(path, OpenMode::READ)?, sources, name)
}

/// As [`load_source`], from any reader. It stops at the limit, since a device may never end.
pub fn read_source(
    reader: impl Read,
    sources: &mut Sources,
    name: &str,
) -> Result<Rc<SourceFile>, LoadError> {
    let mut bytes = Vec::new();
    let mut reader = reader.take(MAX_SOURCE_BYTES as u64 + 1);
    reader.read_to_end(&mut bytes)?;
    let text = source::decode(&bytes)?;
    if bytes.len() > MAX_SOURCE_BYTES {
        return Err(SourceTooLong.into());
    }
    Ok(sources.add(name, text)?)
}
