//! The format for a terminal: columns where they fit, and one under another where they do not.

use anstyle::{AnsiColor, Style};
use rethrow_core::diagnostic::printable;

use super::terminal::{BOLD, Block, DIM, Page, Terminal};
use super::wording::{
    deed, divergence_heading, fold_phrase, location, other_file, source_line, unwritten_files,
};
use crate::compare::align::Subject;
use crate::compare::cell::{Cell, Kind};
use crate::compare::matrix::{Answer, AnswerKind, Matrix, Question};
use crate::compare::report::{Column, Report, Row};
use crate::shell::trace;

const NOTICE: Style = AnsiColor::Yellow.on_default().bold();
const PROBE_ADVICE: &str =
    "Each answer is what a script did. `rethrow compare --matrix --probe NAME` shows the scripts.";

pub fn report(report: &Report, terminal: Terminal) -> String {
    let mut page = Page::new(terminal);
    page.paragraph(&Block::new(&report.title, BOLD));
    page.gap();
    Table::new(report).write(&mut page);
    write_reports(&mut page, report);
    write_divergences(&mut page, report);
    page.gap();
    if let Some(sentence) = unwritten_files(report) {
        page.paragraph(&Block::new(sentence, DIM));
    }
    page.paragraph(&Block::new(&report.summary, BOLD));
    page.text
}

struct Table<'a> {
    report: &'a Report,
    /// Of the highest line number.
    digits: usize,
}

impl<'a> Table<'a> {
    fn new(report: &'a Report) -> Self {
        let cells = report.rows.iter().flat_map(Row::cells);
        let last_line = cells.filter_map(|cell| Some(cell.place?.line)).max();
        let digits = last_line.map_or(0, |line| line.to_string().len());
        Self { report, digits }
    }

    fn write(&self, page: &mut Page) {
        let Report { columns, rows, .. } = self.report;
        let heading = |column: &Column| Block::new(&column.label, BOLD);
        let headings: Vec<_> = columns.iter().map(heading).collect();
        let widest = |(column, heading): (usize, &Block)| {
            let widths = rows.iter().map(|row| self.block(row, column).width());
            widths.fold(heading.width(), usize::max)
        };
        let wanted: Vec<_> = headings.iter().enumerate().map(widest).collect();
        let Some(widths) = page.fit(&wanted) else {
            return self.write_stacked(page, &headings);
        };
        page.row(&Block::default(), &headings, &widths);
        page.rule(&widths);
        for (index, row) in rows.iter().enumerate() {
            let mark = self.mark(index, None);
            if let Row::Fold { same, count } = *row {
                let phrase = Block::new(fold_phrase(count, same), DIM);
                page.row(&mark, &[phrase], &page.whole());
            } else {
                let cells: Vec<_> = (0..columns.len()).map(|it| self.block(row, it)).collect();
                page.row(&mark, &cells, &widths);
            }
        }
    }

    /// What all the runs begin with is written once.
    fn write_stacked(&self, page: &mut Page, headings: &[Block]) {
        let rows = &self.report.rows;
        let common = match self.report.compares {
            Subject::Rules if headings.len() > 1 => {
                rows.iter().take_while(|it| it.is_same()).count()
            }
            _ => 0,
        };
        if common > 0 {
            page.paragraph(&Block::new("Under all rules", BOLD));
            self.write_column(page, 0, 0..common);
            page.gap();
        }
        for (column, heading) in headings.iter().enumerate() {
            if column > 0 {
                page.gap();
            }
            page.paragraph(heading);
            self.write_column(page, column, common..rows.len());
        }
    }

    fn write_column(&self, page: &mut Page, column: usize, rows: std::ops::Range<usize>) {
        for index in rows {
            let block = match &self.report.rows[index] {
                Row::Fold { same, count } => Block::new(fold_phrase(*count, *same), DIM),
                Row::Steps { cells, .. } if cells[column].is_none() => continue,
                row => self.block(row, column),
            };
            page.row(&self.mark(index, Some(column)), &[block], &page.whole());
        }
    }

    fn mark(&self, row: usize, column: Option<usize>) -> Block {
        let mut here = self.report.divergences.iter().filter(|it| it.row == row);
        // A column that stands alone is marked only where it differs from the first.
        let column = column.filter(|&column| column > 0);
        let is_same = match (&self.report.rows[row], column) {
            (Row::Steps { cells, .. }, Some(column)) => {
                cells[column].as_ref().is_some_and(|it| it.same)
            }
            (row, _) => row.is_same(),
        };
        if here.any(|it| column.is_none_or(|column| it.columns.contains(&column))) {
            Block::new("▶", NOTICE)
        } else if is_same {
            Block::default()
        } else {
            Block::new("≠", NOTICE)
        }
    }

    fn block(&self, row: &Row, column: usize) -> Block {
        let Row::Steps { cells, .. } = row else {
            return Block::default();
        };
        let Some(cell) = &cells[column] else {
            return Block::default();
        };
        let line = cell.place.map(|it| it.line.to_string()).unwrap_or_default();
        let (mark, deed) = deed(cell);
        let file = cell
            .place
            .and_then(|it| other_file(self.report, column, it));
        let text = match file {
            Some(file) => format!("{deed} [{file}]"),
            None => deed.into(),
        };
        Block::new(text, style(cell)).after(format!("{line:>0$} {mark}", self.digits))
    }
}

fn style(cell: &Cell) -> Style {
    match (&cell.event, cell.kind) {
        (Some(event), _) => trace::style(&event.kind),
        (None, Kind::Output) => Style::new(),
        (None, _) => BOLD,
    }
}

fn write_reports(page: &mut Page, report: &Report) {
    for column in &report.columns {
        if let Some(text) = &report.leader(column).outcome.report {
            page.gap();
            page.paragraph(&Block::new(format!("Report of {}", column.label), BOLD));
            write_verbatim(page, &printable(text));
        }
    }
}

fn write_verbatim(page: &mut Page, text: &str) {
    for line in text.lines() {
        page.paragraph(&Block::new(line, Style::new()).after("  │ "));
    }
}

fn write_divergences(page: &mut Page, report: &Report) {
    for (index, divergence) in report.divergences.iter().enumerate() {
        let places = divergence.places.iter().map(|&it| location(report, it));
        let places: Vec<_> = places.collect();
        let mut heading = divergence_heading(index).to_owned();
        if !places.is_empty() {
            heading += &format!(", at {}", places.join(" and "));
        }
        page.gap();
        page.paragraph(&Block::new(heading, NOTICE).after("▶ "));
        for &place in &divergence.places {
            let line = Block::new(source_line(report, place).trim(), Style::new());
            page.paragraph(&line.after(format!("  {} │ ", place.line)));
        }
        page.paragraph(&Block::new(&divergence.summary, BOLD).after("  "));
        for note in &divergence.notes {
            page.paragraph(&Block::new(note, Style::new()).after("  - "));
        }
    }
}

pub fn matrix(matrix: &Matrix, shows_probes: bool, terminal: Terminal) -> String {
    let mut page = Page::new(terminal);
    let titles = matrix.dialects.iter().map(|dialect| dialect.title);
    let headings: Vec<_> = titles.map(|title| Block::new(title, BOLD)).collect();
    let wanted = vec![terminal.width; headings.len()];
    let widths = page.fit(&wanted).filter(|_| !shows_probes);
    for questions in matrix.topics() {
        page.paragraph(&Block::new(questions[0].topic.to_uppercase(), NOTICE));
        if let Some(widths) = &widths {
            page.row(&Block::default(), &headings, widths);
            page.rule(widths);
        }
        for question in questions {
            let heading = format!("{} [{}]", question.text, question.name);
            page.paragraph(&Block::new(heading, AnsiColor::Cyan.on_default().bold()));
            if let Some(widths) = &widths {
                let cells: Vec<_> = question.answers.iter().map(answer_block).collect();
                page.row(&Block::default(), &cells, widths);
            } else {
                write_stacked_answers(&mut page, matrix, question, shows_probes);
            }
            page.gap();
        }
    }
    if shows_probes {
        page.text.pop();
    } else {
        page.paragraph(&Block::new(PROBE_ADVICE, DIM));
    }
    page.text
}

fn write_stacked_answers(
    page: &mut Page,
    matrix: &Matrix,
    question: &Question,
    shows_probes: bool,
) {
    let lengths = matrix.dialects.iter().map(|dialect| dialect.title.len());
    let longest = lengths.max().unwrap_or(0);
    for (dialect, answer) in matrix.dialects.iter().zip(&question.answers) {
        if shows_probes {
            page.gap();
            page.paragraph(&Block::new(&answer.probe.name, BOLD).after("  "));
            write_verbatim(page, answer.probe.text);
            page.paragraph(&answer_block(answer).after("  → "));
        } else {
            page.paragraph(&answer_block(answer).after(format!("  {:longest$}  ", dialect.title)));
        }
    }
}

fn answer_block(answer: &Answer) -> Block {
    let is_blank = answer.kind == AnswerKind::Inexpressible;
    Block::new(&answer.text, if is_blank { DIM } else { Style::new() })
}
