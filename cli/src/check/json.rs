//! The report for programs. These types are its format, which `docs/check.md` promises to keep:
//! a key may be added, but none may go or change its meaning while [`VERSION`] stays.

use std::path::Path;

use anyhow::Result;
use rethrow_core::check::Escapes;
use rethrow_core::diagnostic::{Diagnostic, Severity};
use rethrow_core::source::{Offset, SourceFile, Sources, Span};
use rethrow_core::tree::{self, FunctionKind, Program};
use serde::Serialize;

use super::report::{Outcome, Report, Summary};
use crate::shell::console;

const VERSION: u32 = 1;

#[derive(Serialize)]
pub struct Json {
    version: u32,
    files: Vec<File>,
    diagnostics: Vec<Message>,
    escapes: Option<Vec<Function>>,
    summary: Summary,
}

#[derive(Serialize)]
struct File {
    path: String,
    dialect: Option<&'static str>,
    status: &'static str,
}

#[derive(Serialize)]
struct Message {
    severity: &'static str,
    rule: Option<&'static str>,
    message: String,
    label: Option<String>,
    location: Location,
    related: Vec<Related>,
    help: Vec<String>,
}

#[derive(Serialize)]
struct Related {
    message: String,
    location: Location,
}

#[derive(Serialize)]
struct Location {
    path: String,
    start: Position,
    end: Position,
}

#[derive(Serialize)]
struct Position {
    line: usize,
    column: usize,
}

#[derive(Serialize)]
struct Function {
    name: Option<String>,
    kind: &'static str,
    location: Location,
    throws: Vec<Throw>,
    truncated: bool,
}

#[derive(Serialize)]
struct Throw {
    text: String,
    location: Location,
    function: Option<String>,
    call: Option<Location>,
}

impl Json {
    pub fn new(lists_escapes: bool) -> Self {
        Self {
            version: VERSION,
            files: Vec::new(),
            diagnostics: Vec::new(),
            escapes: lists_escapes.then(Vec::new),
            summary: Summary::default(),
        }
    }
}

impl Report for Json {
    fn checked(&mut self, outcome: &Outcome) -> Result<()> {
        let (script, sources) = (&outcome.script, &outcome.script.sources);
        self.files.extend(script.files.iter().map(|file| File {
            path: file.name.clone(),
            dialect: Some(script.language().name),
            status: match outcome.program {
                Some(_) => "accepted",
                None => "rejected",
            },
        }));
        let messages = outcome
            .diagnostics
            .iter()
            .map(|it| Message::new(it, sources));
        self.diagnostics.extend(messages);
        if let Some((functions, program)) = self.escapes.as_mut().zip(outcome.program.as_ref()) {
            let lists = outcome.escapes.iter();
            functions.extend(lists.map(|list| Function::new(list, program, sources)));
        }
        Ok(())
    }

    fn unreadable(&mut self, path: &Path, error: &anyhow::Error) {
        let path = path.to_string_lossy().into_owned();
        self.diagnostics.push(Message {
            severity: "error",
            rule: None,
            message: format!("{error:#}"),
            label: None,
            location: Location {
                path: path.clone(),
                start: Position::FIRST,
                end: Position::FIRST,
            },
            related: Vec::new(),
            help: Vec::new(),
        });
        self.files.push(File {
            path,
            dialect: None,
            status: "unreadable",
        });
    }

    fn finish(&mut self, summary: &Summary) -> Result<()> {
        self.summary = *summary;
        console::print(&(serde_json::to_string_pretty(self)? + "\n"))
    }
}

impl Message {
    fn new(diagnostic: &Diagnostic, sources: &Sources) -> Self {
        let related = diagnostic.related.iter().map(|(span, message)| Related {
            message: message.clone(),
            location: Location::new(*span, sources),
        });
        // The codes of errors are the dialects' own, and no part of the promise.
        let (severity, rule) = match diagnostic.severity {
            Severity::Error => ("error", None),
            Severity::Warning => ("warning", diagnostic.code),
        };
        Self {
            severity,
            rule,
            message: diagnostic.message.clone(),
            label: Some(diagnostic.label.clone()).filter(|label| !label.is_empty()),
            location: Location::new(diagnostic.span, sources),
            related: related.collect(),
            help: diagnostic.help.clone(),
        }
    }
}

impl Location {
    fn new(span: Span, sources: &Sources) -> Self {
        let file = sources.file(span.start);
        Self {
            path: file.name.clone(),
            start: Position::new(file, span.start),
            end: Position::new(file, span.end.max(span.start)),
        }
    }
}

impl Position {
    const FIRST: Self = Self { line: 1, column: 1 };

    fn new(file: &SourceFile, offset: Offset) -> Self {
        let position = file.position(offset);
        Self {
            line: position.line,
            column: position.column,
        }
    }
}

impl Function {
    fn new(list: &Escapes, program: &Program, sources: &Sources) -> Self {
        let throws = list.throws.iter().map(|escape| Throw {
            text: escape.text(sources).into(),
            location: Location::new(escape.throw, sources),
            function: name(program.function(escape.thrower)),
            call: escape.call.map(|call| Location::new(call, sources)),
        });
        let function = program.function(list.function);
        Self {
            name: name(function),
            kind: match function.kind {
                FunctionKind::Named => "named",
                FunctionKind::Anonymous => "anonymous",
                FunctionKind::TopLevel | FunctionKind::Hidden => "top-level",
            },
            location: Location::new(function.span, sources),
            throws: throws.collect(),
            truncated: list.is_truncated,
        }
    }
}

fn name(function: &tree::Function) -> Option<String> {
    (function.kind == FunctionKind::Named).then(|| function.name.to_string())
}
