//! Source text, and places in it.
//!
//! All the files of a run share one space of offsets, so a [`Span`] needs no file id and a program
//! may be made of several files.

mod decode;

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

pub use decode::{DecodeError, decode, decode_data, decode_text};

/// The longest source file that is read.
pub const MAX_SOURCE_BYTES: usize = 64 << 20;

/// The most bytes that are read to find a column, however long its line is.
const BLOCK: usize = 1024;

/// A byte position in [`Sources`].
pub type Offset = u32;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub start: Offset,
    pub end: Offset,
}

impl Span {
    pub const fn new(start: Offset, end: Offset) -> Self {
        Self { start, end }
    }

    /// The place between two characters.
    pub const fn point(offset: Offset) -> Self {
        Self::new(offset, offset)
    }

    /// The smallest span that covers both.
    pub fn to(self, other: Self) -> Self {
        Self::new(self.start.min(other.start), self.end.max(other.end))
    }

    /// The empty span at its start.
    pub fn head(self) -> Self {
        Self::new(self.start, self.start)
    }

    /// The empty span at its end.
    pub fn foot(self) -> Self {
        Self::new(self.end, self.end)
    }

    pub fn contains(self, offset: Offset) -> bool {
        (self.start..self.end).contains(&offset)
    }
}

/// A line and a column, both from 1. Columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

/// Decoded text whose lines all end in `\n`.
#[derive(Debug)]
pub struct SourceFile {
    /// The path as the user, or an import, wrote it.
    pub name: String,
    pub text: String,
    /// The offset of the first byte.
    pub base: Offset,
    line_starts: OnceCell<Vec<usize>>,
    /// How many characters start before each [`BLOCK`] of the text.
    block_characters: OnceCell<Vec<usize>>,
}

impl SourceFile {
    fn new(name: String, text: String, base: Offset) -> Self {
        Self {
            name,
            text,
            base,
            line_starts: OnceCell::new(),
            block_characters: OnceCell::new(),
        }
    }

    /// The span of a byte range of `text`.
    pub fn span(&self, range: Range<usize>) -> Span {
        Span::new(self.base + range.start as u32, self.base + range.end as u32)
    }

    /// The same file with another text, whose lines must be where they were.
    pub(crate) fn with_text(&self, text: String) -> Self {
        Self::new(self.name.clone(), text, self.base)
    }

    pub fn whole(&self) -> Span {
        self.span(0..self.text.len())
    }

    /// The byte range of `text` that a span covers, clamped to the file.
    pub fn range(&self, span: Span) -> Range<usize> {
        let start = self.index(span.start);
        start..self.index(span.end).max(start)
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[self.range(span)]
    }

    /// The line, from 1, that holds an offset.
    pub fn line(&self, offset: Offset) -> usize {
        let index = self.index(offset);
        self.line_starts().partition_point(|&start| start <= index)
    }

    pub fn position(&self, offset: Offset) -> Position {
        let line = self.line(offset);
        let column = self.count_characters(self.line_starts()[line - 1]..self.index(offset)) + 1;
        Position { line, column }
    }

    /// The text of a line, from 1, without its line end.
    pub fn line_text(&self, line: usize) -> Option<&str> {
        Some(&self.text[self.line_range(line)?])
    }

    /// Where [`Self::line_text`] is in `text`.
    pub(crate) fn line_range(&self, line: usize) -> Option<Range<usize>> {
        let starts = self.line_starts();
        let start = *starts.get(line.checked_sub(1)?)?;
        let end = starts.get(line).map_or(self.text.len(), |next| next - 1);
        Some(start..end)
    }

    fn count_characters(&self, range: Range<usize>) -> usize {
        if range.len() <= BLOCK {
            return self.text[range].chars().count();
        }
        self.characters_before(range.end) - self.characters_before(range.start)
    }

    fn characters_before(&self, index: usize) -> usize {
        let count_from = |block: usize, end: usize| {
            let start = self.text.floor_char_boundary(block * BLOCK);
            self.text[start..self.text.floor_char_boundary(end)]
                .chars()
                .count()
        };
        let totals = self.block_characters.get_or_init(|| {
            let mut totals = vec![0];
            for block in 0..self.text.len() / BLOCK {
                totals.push(totals[block] + count_from(block, (block + 1) * BLOCK));
            }
            totals
        });
        totals[index / BLOCK] + count_from(index / BLOCK, index)
    }

    fn index(&self, offset: Offset) -> usize {
        let index = offset.saturating_sub(self.base) as usize;
        self.text.floor_char_boundary(index)
    }

    fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| {
            let later = self.text.match_indices('\n').map(|(at, _)| at + 1);
            std::iter::once(0).chain(later).collect()
        })
    }
}

/// The source is longer than [`MAX_SOURCE_BYTES`], or all sources together overflow an [`Offset`].
#[derive(Debug, thiserror::Error)]
#[error("the source is too long: the limit is {} MiB", MAX_SOURCE_BYTES >> 20)]
pub struct SourceTooLong;

/// Every file of a run: scripts, imports and evaluated text. Cheap to clone.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Rc<Vec<Rc<SourceFile>>>,
}

impl Sources {
    pub fn add(
        &mut self,
        name: impl Into<String>,
        text: impl Into<String>,
    ) -> Result<Rc<SourceFile>, SourceTooLong> {
        let text = text.into();
        // The gap of one keeps the end of a file apart from the start of the next.
        let base = self.files.last().map_or(0, |last| last.whole().end + 1);
        if text.len() > MAX_SOURCE_BYTES || base as usize + text.len() >= Offset::MAX as usize {
            return Err(SourceTooLong);
        }
        let file = Rc::new(SourceFile::new(name.into(), text, base));
        Rc::make_mut(&mut self.files).push(Rc::clone(&file));
        Ok(file)
    }

    pub fn files(&self) -> &[Rc<SourceFile>] {
        &self.files
    }

    /// The file that holds an offset.
    ///
    /// # Panics
    /// If no file was ever added, in which case no offset exists either.
    pub fn file(&self, offset: Offset) -> &Rc<SourceFile> {
        let after = self.files.partition_point(|file| file.base <= offset);
        &self.files[after - 1]
    }

    pub fn line(&self, offset: Offset) -> usize {
        self.file(offset).line(offset)
    }

    pub fn position(&self, offset: Offset) -> Position {
        self.file(offset).position(offset)
    }

    pub fn slice(&self, span: Span) -> &str {
        self.file(span.start).slice(span)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters_far_into_a_line() {
        let text = format!("é\n{}", "aé€😀".repeat(BLOCK));
        let file = Sources::default().add("script", text).unwrap();
        for (before, (index, _)) in file.text.char_indices().skip(2).enumerate() {
            let position = file.position(index as Offset);
            assert_eq!((position.line, position.column), (2, before + 1));
        }
    }
}
