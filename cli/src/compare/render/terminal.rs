//! Text that fits a width: wrapped paragraphs, and columns. Wide characters count as two.

use anstyle::Style;
use rethrow_core::diagnostic::Colour;
use textwrap::core::display_width;
use textwrap::{Options, WordSplitter};

use super::wording::plain;
use crate::shell::console::paint;

const NARROWEST_PAGE: usize = 20;
const NARROWEST_COLUMN: usize = 21;
/// Each row starts with a mark and a space.
const MARGIN: usize = 2;
const SEPARATOR: &str = " │ ";
const CROSSING: &str = "─┼─";

pub const BOLD: Style = Style::new().bold();
pub const DIM: Style = Style::new().dimmed();

#[derive(Clone, Copy, Debug)]
pub struct Terminal {
    pub width: usize,
    pub colour: Colour,
}

/// Any text, to be wrapped after a gutter that only its first line fills.
#[derive(Clone, Default)]
pub struct Block {
    pub gutter: String,
    pub text: String,
    pub style: Style,
}

pub struct Page {
    pub text: String,
    width: usize,
    colour: Colour,
}

impl Block {
    pub fn new(text: impl Into<String>, style: Style) -> Self {
        Self {
            gutter: String::new(),
            text: text.into(),
            style,
        }
    }

    pub fn after(mut self, gutter: impl Into<String>) -> Self {
        self.gutter = gutter.into();
        self
    }

    pub fn width(&self) -> usize {
        display_width(&self.gutter) + display_width(&plain(&self.text))
    }

    /// Each line, painted, with the width that it takes.
    fn lines(&self, width: usize, colour: Colour) -> Vec<(String, usize)> {
        let gutter = display_width(&self.gutter);
        let options = Options::new(width.saturating_sub(gutter).max(2));
        let text = plain(&self.text);
        let lines = textwrap::wrap(&text, options.word_splitter(WordSplitter::NoHyphenation));
        let painted = lines.iter().enumerate().map(|(index, line)| {
            let start = match index {
                0 if gutter > 0 => paint(&self.gutter, DIM, colour),
                _ => " ".repeat(gutter),
            };
            let text = start + &paint(line, self.style, colour);
            (text, gutter + display_width(line))
        });
        painted.collect()
    }
}

impl Page {
    pub fn new(terminal: Terminal) -> Self {
        Self {
            text: String::new(),
            width: terminal.width.max(NARROWEST_PAGE),
            colour: terminal.colour,
        }
    }

    pub fn gap(&mut self) {
        self.text.push('\n');
    }

    pub fn paragraph(&mut self, block: &Block) {
        for (line, _) in block.lines(self.width, self.colour) {
            self.line(&line);
        }
    }

    /// The widths of columns that would like to be this wide, or `None` if they do not fit. What a
    /// narrow one has no use for goes to the others.
    pub fn fit(&self, wanted: &[usize]) -> Option<Vec<usize>> {
        let furniture = MARGIN + display_width(SEPARATOR) * (wanted.len() - 1);
        let room = self.width.checked_sub(furniture)?;
        let widths = |most: usize| wanted.iter().map(move |&width| width.min(most));
        let widest = wanted.iter().copied().fold(NARROWEST_COLUMN, usize::max);
        let most =
            (NARROWEST_COLUMN..=widest).rfind(|&most| widths(most).sum::<usize>() <= room)?;
        Some(widths(most).collect())
    }

    /// The width of a single column.
    pub fn whole(&self) -> [usize; 1] {
        [self.width - MARGIN]
    }

    pub fn row(&mut self, mark: &Block, cells: &[Block], widths: &[usize]) {
        let cells = cells.iter().zip(widths);
        let columns = cells.map(|(cell, &width)| cell.lines(width, self.colour));
        let columns: Vec<_> = columns.collect();
        let separator = paint(SEPARATOR, DIM, self.colour);
        for index in 0..columns.iter().map(Vec::len).max().unwrap_or(0) {
            let padded = columns.iter().zip(widths).map(|(lines, width)| {
                let (text, used) = lines.get(index).cloned().unwrap_or_default();
                format!("{text}{}", " ".repeat(width.saturating_sub(used)))
            });
            let cells = padded.collect::<Vec<_>>().join(&separator);
            let mark = match index {
                0 if !mark.text.is_empty() => paint(&mark.text, mark.style, self.colour),
                _ => " ".into(),
            };
            self.line(&format!("{mark} {cells}"));
        }
    }

    pub fn rule(&mut self, widths: &[usize]) {
        let dashes: Vec<_> = widths.iter().map(|&width| "─".repeat(width)).collect();
        let rule = paint(&dashes.join(CROSSING), DIM, self.colour);
        self.line(&format!("  {rule}"));
    }

    fn line(&mut self, line: &str) {
        self.text += line.trim_end();
        self.text.push('\n');
    }
}
