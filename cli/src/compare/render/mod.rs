//! Writes a report or the matrix in each format. Text from a script never becomes markup.

mod highlight;
mod html;
mod markdown;
mod terminal;
mod text;

use std::path::Path;

use anyhow::Result;
use clap::ValueEnum;
use rethrow_core::diagnostic::printable_line;
use serde::Serialize;

use super::cell::{Cell, Place};
use super::matrix::Matrix;
use super::report::Report;
pub use terminal::Terminal;

/// JSON alone has longer text whole.
const LONGEST_TEXT: usize = 600;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Markdown,
    Json,
    Html,
}

impl Format {
    pub fn of_file(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "md" | "markdown" => Some(Self::Markdown),
            "json" => Some(Self::Json),
            "htm" | "html" => Some(Self::Html),
            _ => None,
        }
    }

    pub fn report(self, report: &Report, terminal: Terminal) -> Result<String> {
        match self {
            Self::Text => Ok(text::report(report, terminal)),
            Self::Markdown => Ok(markdown::report(report)),
            Self::Json => json(report),
            Self::Html => html::report(report),
        }
    }

    /// JSON and HTML always have the probes.
    pub fn matrix(self, matrix: &Matrix, shows_probes: bool, terminal: Terminal) -> Result<String> {
        match self {
            Self::Text => Ok(text::matrix(matrix, shows_probes, terminal)),
            Self::Markdown => Ok(markdown::matrix(matrix, shows_probes)),
            Self::Json => json(matrix),
            Self::Html => html::matrix(matrix),
        }
    }
}

/// JSON may hold raw C1 controls and direction overrides, but a terminal would obey them.
fn json(data: &impl Serialize) -> Result<String> {
    let mut json = String::new();
    for character in serde_json::to_string_pretty(data)?.chars() {
        match character {
            '\x7f'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
                json += &format!("\\u{:04x}", u32::from(character));
            }
            _ => json.push(character),
        }
    }
    Ok(json + "\n")
}

/// One line of bounded length, with no character that moves the cursor.
fn plain(text: &str) -> String {
    printable_line(text, LONGEST_TEXT).replace('\t', "    ")
}

/// What a step did, after a mark that tells output from events.
fn deed(cell: &Cell) -> (&'static str, &str) {
    match cell.kind {
        "output" => ("» ", cell.text.strip_suffix('\n').unwrap_or(&cell.text)),
        _ => ("", &cell.text),
    }
}

fn location(report: &Report, place: Place) -> String {
    format!(
        "{}:{}:{}",
        report.sources[place.source].name, place.line, place.column
    )
}

fn source_line(report: &Report, place: Place) -> &str {
    report.sources[place.source]
        .file
        .line_text(place.line)
        .unwrap_or_default()
}

/// The name of a step's file, unless that is the script of its column.
fn other_file(report: &Report, column: usize, place: Place) -> Option<&str> {
    let name = &report.sources[place.source].name;
    (*name != report.leader(&report.columns[column]).file).then_some(name)
}

fn fold_phrase(count: usize, is_same: bool) -> String {
    let agreement = if is_same {
        "all in agreement"
    } else {
        "with differences"
    };
    format!("… {count} rows folded, {agreement}")
}

fn divergence_heading(index: usize) -> &'static str {
    if index == 0 {
        "First divergence"
    } else {
        "Later divergence"
    }
}

/// The files that the runs would have changed, as a sentence.
fn unwritten_files(report: &Report) -> Option<String> {
    let mut names: Vec<&str> = report
        .runs
        .iter()
        .flat_map(|run| &run.changed_files)
        .map(String::as_str)
        .collect();
    names.sort_unstable();
    names.dedup();
    (!names.is_empty()).then(|| format!("Changed in memory only: {}.", names.join(", ")))
}
