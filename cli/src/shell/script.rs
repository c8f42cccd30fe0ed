//! A script on its way to a program, and the report of one that is rejected.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use rethrow_core::bytecode::Image;
use rethrow_core::check::silence;
use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::host::Files;
use rethrow_core::language::{Language, Lowered, Mode, Reading};
use rethrow_core::report::render_rejection;
use rethrow_core::source::{SourceFile, Sources};
use rethrow_core::tree::Program;
use rethrow_dialects::Dialect;

use super::status::{Reported, Status};
use super::{console, guess};

/// The decoded text of a program whose dialect is known.
pub struct Script {
    pub dialect: Dialect,
    /// One, unless the program is a project.
    pub files: Vec<Rc<SourceFile>>,
    /// Those files, and whatever reading them has added.
    pub sources: Sources,
    pub folder: PathBuf,
}

/// All that a dialect has to say about a script.
pub struct Verdict {
    pub lowered: Lowered,
    pub warnings: Vec<Diagnostic>,
}

impl Script {
    pub fn new(
        dialect: Dialect,
        files: Vec<Rc<SourceFile>>,
        sources: Sources,
        folder: &Path,
    ) -> Self {
        Self {
            dialect,
            files,
            sources,
            folder: folder.into(),
        }
    }

    pub fn language(&self) -> &'static Language {
        self.dialect.language()
    }

    /// Parses and lowers the script, and prints nothing. Imports come from `files`.
    pub fn read(&mut self, files: &dyn Files) -> Verdict {
        self.read_as(Mode::Script, files)
    }

    /// As [`Script::read`], for a library or a REPL entry.
    pub fn read_as(&mut self, mode: Mode, files: &dyn Files) -> Verdict {
        let read = self.language().read;
        let mut reading = Reading {
            folder: &self.folder,
            mode,
            ..Reading::new(&self.files, &mut self.sources, files)
        };
        let lowered = read(&mut reading);
        let mut warnings = reading.warnings;
        if let Ok(program) = &lowered {
            silence(program, &self.sources, &mut warnings);
        }
        Verdict { lowered, warnings }
    }

    /// Parses and lowers the script, and tells the user of any warnings and errors.
    pub fn lower(&mut self, files: &dyn Files) -> Result<Program, Reported> {
        let verdict = self.read(files);
        self.warn(&verdict.warnings);
        self.accept(verdict.lowered)
    }

    /// Tells the user of the errors, if the script was rejected.
    pub fn accept(&self, lowered: Lowered) -> Result<Program, Reported> {
        lowered.map_err(|mut errors| {
            self.add_hint(&mut errors);
            self.reject(&errors)
        })
    }

    /// An empty image for the program. Ask for it after reading, which may add sources.
    pub fn image(&self) -> Image {
        Image::new(self.language(), self.sources.clone())
    }

    /// If another dialect accepts this rejected script, says so under the last error.
    pub fn add_hint(&self, errors: &mut [Diagnostic]) {
        let [file] = &self.files[..] else { return };
        let starts = errors
            .iter()
            .map(|it| it.span.start.saturating_sub(file.base));
        let hint = guess::hint(&file.text, Some(self.dialect), &starts.collect::<Vec<_>>());
        if let Some(last) = errors.last_mut() {
            last.help.extend(hint);
        }
    }

    pub fn warn(&self, warnings: &[Diagnostic]) {
        for warning in warnings {
            console::tell(&warning.render(&self.sources, console::colour()));
        }
    }

    pub fn reject(&self, errors: &[Diagnostic]) -> Reported {
        let text = render_rejection(self.language(), errors, &self.sources, console::colour());
        console::tell(&format!("{}\n", text.trim_end()));
        Reported(Status::REJECTED)
    }
}
