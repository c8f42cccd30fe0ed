//! From what the user typed to a script: paths, `-` and `-e`, and the choice of dialect.

use std::ffi::OsString;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::{Context, Result};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use rethrow_core::language::{Language, LoadError, read_source};
use rethrow_core::source::{SourceFile, Sources};
use rethrow_dialects::Dialect;

use super::guess;
use super::script::Script;
use super::status::{Complaint, Status};
use crate::disk::{Disk, folder_of};

/// The arguments that name one program.
#[derive(Debug, clap::Args)]
pub struct ScriptArgs {
    /// The script, or `-` for standard input. A project may be several files, or a folder
    #[arg(value_name = "FILE", required_unless_present = "code")]
    files: Vec<PathBuf>,

    /// Take CODE as the script
    #[arg(
        short = 'e',
        long = "eval",
        conflicts_with = "files",
        allow_hyphen_values = true
    )]
    code: Option<OsString>,

    /// The script's dialect, whatever its extension
    #[arg(short, long, value_parser = dialect_parser(), ignore_case = true)]
    dialect: Option<Dialect>,
}

impl ScriptArgs {
    pub fn load(&self) -> Result<Script> {
        let Some(code) = &self.code else {
            return from_paths(&self.files, self.dialect);
        };
        let mut sources = Sources::default();
        let file = read_source(code.as_encoded_bytes(), &mut sources, "<code>");
        let file = file.map_err(|error| unreadable("the code", &error))?;
        let dialect = self.dialect.ok_or_else(|| no_dialect(&file, None))?;
        Ok(Script::new(dialect, vec![file], sources, Path::new(".")))
    }
}

/// Parses the value of a flag that names a dialect. Give the flag `ignore_case`.
pub fn dialect_parser() -> impl TypedValueParser<Value = Dialect> {
    let languages = Dialect::ALL.iter().map(|dialect| dialect.language());
    let names = PossibleValuesParser::new(languages.map(|it| PossibleValue::new(it.name)));
    names.try_map(|name| Dialect::from_name(&name).ok_or("no such dialect"))
}

/// Loads one file, `-`, the files of a project, or a project's folder.
pub fn from_paths(paths: &[impl AsRef<Path>], dialect: Option<Dialect>) -> Result<Script> {
    let (first, rest) = paths.split_first().context("no script was named")?;
    let first = first.as_ref();
    if rest.is_empty() && first.is_dir() {
        return from_folder(first, dialect);
    }
    let mut sources = Sources::default();
    let known = dialect.or_else(|| Dialect::from_path(first));
    let file = read_file(first, &mut sources);
    let file = file.map_err(|it| it.with_help(known.is_none().then(guess::known_dialects)))?;
    let chosen = known.ok_or_else(|| no_dialect(&file, Some(first)))?;
    let mut files = vec![file];
    for path in rest.iter().map(AsRef::as_ref) {
        let is_alike = dialect.or_else(|| Dialect::from_path(path)) == known;
        if !is_alike || chosen.language().project_scripts.is_none() {
            return Err(one_too_many(path, chosen.language()).into());
        }
        files.push(read_file(path, &mut sources)?);
    }
    Ok(Script::new(chosen, files, sources, folder_of(first)))
}

/// A script whose text is already decoded, and whose folder is the current one.
pub fn from_text(name: &str, text: &str, dialect: Dialect) -> Result<Script> {
    let mut sources = Sources::default();
    let file = sources.add(name, text);
    let file = file.map_err(|error| unreadable(name, &error.into()))?;
    Ok(Script::new(dialect, vec![file], sources, Path::new(".")))
}

fn from_folder(folder: &Path, wanted: Option<Dialect>) -> Result<Script> {
    for &dialect in wanted.as_ref().map_or(Dialect::ALL, std::slice::from_ref) {
        let Some(list) = dialect.language().project_scripts else {
            continue;
        };
        let paths = match list(&Disk, folder) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => continue,
            listed => listed.with_context(|| format!("cannot read {}", folder.display()))?,
        };
        if !paths.is_empty() {
            let mut sources = Sources::default();
            let files = paths.iter().map(|path| read_file(path, &mut sources));
            let files = files.collect::<Result<_, _>>()?;
            return Ok(Script::new(dialect, files, sources, folder));
        }
    }
    let message = format!("{} is a folder, and holds no project", folder.display());
    let complaint = Complaint::new(Status::USAGE, message);
    Err(complaint
        .with_help(["name the script to start from"])
        .into())
}

fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

fn read_file(path: &Path, sources: &mut Sources) -> Result<Rc<SourceFile>, Complaint> {
    if is_standard_input(path) {
        let loaded = read_source(io::stdin(), sources, "<stdin>");
        return loaded.map_err(|error| unreadable("standard input", &error));
    }
    let name = path.to_string_lossy();
    let opened = File::open(path).map_err(LoadError::from);
    let loaded = opened.and_then(|file| read_source(file, sources, &name));
    loaded.map_err(|error| unreadable(&name, &error))
}

fn unreadable(name: &str, error: &LoadError) -> Complaint {
    let status = match error {
        LoadError::Io(_) => Status::USAGE,
        LoadError::Decode(_) => Status::REJECTED,
        LoadError::TooLong(_) => Status::LIMIT,
    };
    Complaint::new(status, format!("cannot read {name}: {error}"))
}

fn no_dialect(file: &SourceFile, path: Option<&Path>) -> Complaint {
    let name = &file.name;
    let path = path.filter(|it| !is_standard_input(it));
    let message = match path.map(Path::extension) {
        Some(Some(extension)) => format!(
            "{name} has the unknown extension `.{}`",
            extension.display()
        ),
        Some(None) => format!("{name} has no extension to tell its dialect by"),
        None => "a script that is not in a file needs `--dialect`".into(),
    };
    Complaint::new(Status::USAGE, message)
        .with_help([guess::known_dialects()])
        .with_help(guess::hint(&file.text, None, &[]))
}

fn one_too_many(path: &Path, language: &Language) -> Complaint {
    let (path, title) = (path.display(), language.title);
    let message = match language.project_scripts {
        Some(_) => format!("{path} is not a {title} file, as the first one is"),
        None => format!("a {title} program is one file, so {path} is one too many"),
    };
    Complaint::new(Status::USAGE, message).with_help(["arguments for the script go after `--`"])
}
