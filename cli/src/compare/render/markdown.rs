//! The format for an issue or a manual: GitHub's Markdown, with tables.

use std::iter;

use rethrow_core::diagnostic::printable;

use super::wording::{
    deed, divergence_heading, fold_phrase, location, other_file, plain, source_line,
    unwritten_files,
};
use crate::compare::cell::Cell;
use crate::compare::matrix::{Answer, AnswerKind, Matrix};
use crate::compare::report::{Report, Row};

pub fn report(report: &Report) -> String {
    let mut parts = vec![
        format!("## {}", escaped(&report.title)),
        escaped(&report.summary),
    ];
    parts.extend(unwritten_files(report).as_deref().map(escaped));

    let labels = report.columns.iter().map(|column| escaped(&column.label));
    let rows = (0..report.rows.len()).map(|index| steps(report, index));
    parts.push(table("", labels, rows));

    for (index, divergence) in report.divergences.iter().enumerate() {
        parts.push(format!("### ▶ {}", divergence_heading(index)));
        for &place in &divergence.places {
            parts.push(format!("At {}:", escaped(&location(report, place))));
            parts.push(fenced(&plain(source_line(report, place).trim())));
        }
        parts.push(format!("**{}**", escaped(&divergence.summary)));
        // A rule's sentences are our own, and their backticks are meant. The others quote a script.
        let item = |note: &String| match divergence.rule {
            Some(_) => format!("- {note}"),
            None => format!("- {}", escaped(note)),
        };
        let notes: Vec<_> = divergence.notes.iter().map(item).collect();
        if !notes.is_empty() {
            parts.push(notes.join("\n"));
        }
    }
    for column in &report.columns {
        if let Some(text) = &report.leader(column).outcome.report {
            parts.push(format!("### Report of {}", escaped(&column.label)));
            parts.push(fenced(&printable(text)));
        }
    }
    parts.join("\n\n") + "\n"
}

fn steps(report: &Report, index: usize) -> Vec<String> {
    let row = &report.rows[index];
    let mark = if report.divergences.iter().any(|it| it.row == index) {
        "▶"
    } else if row.is_same() {
        ""
    } else {
        "≠"
    };
    let text = |column: usize| match row {
        Row::Fold { same, count } => format!("*{}*", fold_phrase(*count, *same)),
        Row::Steps { cells, .. } => match &cells[column] {
            Some(cell) => step(report, column, cell),
            None => String::new(),
        },
    };
    let texts = (0..report.columns.len()).map(text);
    iter::once(mark.into()).chain(texts).collect()
}

fn step(report: &Report, column: usize, cell: &Cell) -> String {
    let (mark, deed) = deed(cell);
    let deed = format!("{mark}{}", escaped(deed));
    let Some(place) = cell.place else {
        return deed;
    };
    match other_file(report, column, place) {
        Some(file) => format!("{}:{}: {deed}", escaped(file), place.line),
        None => format!("{}: {deed}", place.line),
    }
}

pub fn matrix(matrix: &Matrix, shows_probes: bool) -> String {
    let mut parts = Vec::new();
    for questions in matrix.topics() {
        let titles = matrix.dialects.iter().map(|dialect| dialect.title.into());
        let rows = questions.iter().map(|question| {
            let heading = format!("{} `{}`", escaped(question.text), question.name);
            let answers = question.answers.iter().map(answer);
            iter::once(heading).chain(answers).collect()
        });
        parts.push(format!("### {}", questions[0].topic));
        parts.push(table("Question", titles, rows));
        if shows_probes {
            for Answer { probe, .. } in questions.iter().flat_map(|it| &it.answers) {
                parts.push(format!("`{}`", probe.name));
                parts.push(fenced(probe.text.trim_end()));
            }
        }
    }
    parts.join("\n\n") + "\n"
}

fn answer(answer: &Answer) -> String {
    match answer.kind {
        AnswerKind::Inexpressible => format!("*{}*", escaped(&answer.text)),
        AnswerKind::Ran | AnswerKind::Rejected => escaped(&answer.text),
    }
}

fn table(
    corner: &str,
    headings: impl Iterator<Item = String>,
    rows: impl Iterator<Item = Vec<String>>,
) -> String {
    let line = |cells: Vec<String>| format!("| {} |", cells.join(" | "));
    let headings: Vec<_> = iter::once(corner.into()).chain(headings).collect();
    let rule = format!("|{}", "---|".repeat(headings.len()));
    let lines = [line(headings), rule].into_iter().chain(rows.map(line));
    lines.collect::<Vec<_>>().join("\n")
}

/// One line in which nothing is markup.
fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for character in plain(text).chars() {
        match character {
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '&' => escaped += "&amp;",
            '|' => escaped += "&#124;",
            '\\' | '`' | '*' | '_' | '[' | ']' | '~' | '#' | '$' => {
                escaped.extend(['\\', character])
            }
            _ => escaped.push(character),
        }
    }
    escaped
}

/// The fence is longer than any that the text could close it with.
fn fenced(text: &str) -> String {
    let longest = text.split(|character| character != '`').map(str::len).max();
    let fence = "`".repeat(longest.unwrap_or(0).max(2) + 1);
    format!("{fence}text\n{text}\n{fence}")
}
