//! The lines that a diagnostic points at, as `codespan-reporting` reads them.
//!
//! It would print a line whole and as it is. Here it sees only a window of each line, with nothing
//! in it that a terminal acts on, while line and column numbers stay those of the real file.

use std::ops::Range;

use codespan_reporting::files::{Error, Files};

use super::printable::{printable_line, visible};
use crate::source::{SourceFile, Span};

/// The most characters of a line that are shown.
const WINDOW: usize = 160;
/// How many of those come before the place of interest, if the line's start has to go.
const LEAD: usize = 60;
const LONGEST_NAME: usize = 400;

/// The windows onto one file.
struct Excerpt<'a> {
    file: &'a SourceFile,
    text: String,
    lines: Vec<Line>,
}

struct Line {
    number: usize,
    /// Where it is in the excerpt's text, with its line end.
    range: Range<usize>,
    /// The real column of its first character, which may be an ellipsis.
    first_column: usize,
}

#[derive(Default)]
pub(super) struct Excerpts<'a>(Vec<Excerpt<'a>>);

impl<'a> Excerpts<'a> {
    /// Adds the first line of a span, and gives the file and range to label. There is none if an
    /// earlier span chose another part of the same long line.
    pub fn add(&mut self, file: &'a SourceFile, span: Span) -> Option<(usize, Range<usize>)> {
        let known = self.0.iter().position(|it| it.file.base == file.base);
        let id = known.unwrap_or_else(|| {
            self.0.push(Excerpt {
                file,
                text: String::new(),
                lines: Vec::new(),
            });
            self.0.len() - 1
        });
        Some((id, self.0[id].add(span)?))
    }

    /// Adds the line after each, which is printed where it alone parts two labelled ones.
    pub fn fill_gaps(&mut self) {
        for excerpt in &mut self.0 {
            for index in 0..excerpt.lines.len() {
                excerpt.show(excerpt.lines[index].number + 1, None);
            }
        }
    }

    fn line(&self, id: usize, is_wanted: impl Fn(&Line) -> bool) -> Result<&Line, Error> {
        let mut lines = self.0[id].lines.iter();
        lines.find(|line| is_wanted(line)).ok_or(Error::FileMissing)
    }
}

impl<'a> Excerpt<'a> {
    fn add(&mut self, span: Span) -> Option<Range<usize>> {
        let position = self.file.position(span.start);
        let index = self.show(position.line, Some(span));
        let line = &self.lines[index];
        let skipped = position.column.checked_sub(line.first_column)?;
        let window = &self.text[line.range.clone()];
        let (start, _) = window.char_indices().nth(skipped)?;
        let spanned = self.file.slice(span).chars().take_while(|it| *it != '\n');
        let marked = window[start..].chars().take_while(|it| *it != '\n');
        let length: usize = marked.zip(spanned).map(|(it, _)| it.len_utf8()).sum();
        let start = line.range.start + start;
        Some(start..start + length)
    }

    /// The index of a line's window. If there is none yet, it is made to hold the start of `span`.
    fn show(&mut self, number: usize, span: Option<Span>) -> usize {
        if let Some(index) = self.lines.iter().position(|line| line.number == number) {
            return index;
        }
        let (rest, first_column) = self.window_start(number, span);
        let mut characters = rest.chars();
        let start = self.text.len();
        if first_column > 1 {
            characters.next();
            self.text.push('…');
        }
        let shown = characters.by_ref().take(WINDOW);
        self.text.extend(shown.map(visible));
        if characters.next().is_some() {
            self.text.push('…');
        }
        self.text.push('\n');
        self.lines.push(Line {
            number,
            range: start..self.text.len(),
            first_column,
        });
        self.lines.len() - 1
    }

    /// A line from where its window starts, and the column there.
    fn window_start(&self, number: usize, span: Option<Span>) -> (&'a str, usize) {
        let text = self.file.text.as_str();
        let line = self.file.line_range(number).unwrap_or_default();
        let whole = &text[line.clone()];
        let Some(span) = span.filter(|_| whole.chars().nth(WINDOW).is_some()) else {
            return (whole, 1);
        };
        let column = self.file.position(span.start).column;
        if column + LEAD < WINDOW {
            return (whole, 1);
        }
        let before = &text[..self.file.range(span).start];
        let start = before
            .char_indices()
            .nth_back(LEAD - 1)
            .map_or(0, |(at, _)| at);
        (&text[start..line.end], column - LEAD)
    }
}

impl<'a> Files<'a> for Excerpts<'_> {
    type FileId = usize;
    type Name = String;
    type Source = &'a str;

    fn name(&'a self, id: usize) -> Result<String, Error> {
        Ok(printable_line(&self.0[id].file.name, LONGEST_NAME))
    }

    fn source(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(&self.0[id].text)
    }

    fn line_index(&'a self, id: usize, byte: usize) -> Result<usize, Error> {
        Ok(self.line(id, |line| line.range.contains(&byte))?.number - 1)
    }

    fn line_range(&'a self, id: usize, index: usize) -> Result<Range<usize>, Error> {
        let line = self.line(id, |line| line.number == index + 1)?;
        Ok(line.range.clone())
    }

    fn column_number(&'a self, id: usize, index: usize, byte: usize) -> Result<usize, Error> {
        let line = self.line(id, |line| line.number == index + 1)?;
        Ok(line.first_column + self.0[id].text[line.range.start..byte].chars().count())
    }
}
