//! The words that the formats for people share.

use std::collections::BTreeSet;

use rethrow_core::diagnostic::printable_line;

use crate::compare::cell::{Cell, Kind, Place};
use crate::compare::report::Report;

/// JSON alone has longer text whole.
const LONGEST_TEXT: usize = 600;

/// One line of bounded length, with no character that moves the cursor.
pub fn plain(text: &str) -> String {
    printable_line(text, LONGEST_TEXT).replace('\t', "    ")
}

/// What a step did, after a mark that tells output from events.
pub fn deed(cell: &Cell) -> (&'static str, &str) {
    match cell.kind {
        Kind::Output => ("» ", cell.text.strip_suffix('\n').unwrap_or(&cell.text)),
        _ => ("", &cell.text),
    }
}

pub fn location(report: &Report, place: Place) -> String {
    let name = &report.sources[place.source].name;
    format!("{name}:{}:{}", place.line, place.column)
}

pub fn source_line(report: &Report, place: Place) -> &str {
    let file = &report.sources[place.source].file;
    file.line_text(place.line).unwrap_or_default()
}

/// The name of a step's file, unless that is the script of its column.
pub fn other_file(report: &Report, column: usize, place: Place) -> Option<&str> {
    let name = &report.sources[place.source].name;
    (*name != report.leader(&report.columns[column]).file).then_some(name)
}

pub fn fold_phrase(count: usize, is_same: bool) -> String {
    let agreement = if is_same {
        "all in agreement"
    } else {
        "with differences"
    };
    format!("… {count} rows folded, {agreement}")
}

pub fn divergence_heading(index: usize) -> &'static str {
    if index == 0 {
        "First divergence"
    } else {
        "Later divergence"
    }
}

/// The files that the runs would have changed, as a sentence.
pub fn unwritten_files(report: &Report) -> Option<String> {
    let names = report.runs.iter().flat_map(|run| &run.changed_files);
    let names = Vec::from_iter(names.map(String::as_str).collect::<BTreeSet<_>>());
    (!names.is_empty()).then(|| format!("Changed in memory only: {}.", names.join(", ")))
}
