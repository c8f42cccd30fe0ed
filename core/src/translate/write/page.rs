//! Indented lines, among which the script's comments and blank lines are put back by position.

use std::collections::VecDeque;

use super::comments::{self, Comments, line_after, starts_line};
use crate::source::{Offset, Sources, Span};
use crate::translate::portable::{Expr, Function, FunctionId, Program};
use crate::tree;

#[derive(Clone, Copy, Debug)]
pub struct Style {
    /// One level of indentation.
    pub indent: &'static str,
    /// What starts a comment that runs to the end of the line.
    pub comment: &'static str,
}

pub struct Page<'a> {
    style: Style,
    sources: &'a Sources,
    lines: Vec<String>,
    depth: usize,
    /// The last line that is a whole function.
    folded: Option<usize>,
    /// Nothing has been written in the innermost block yet.
    at_start: bool,
    /// The last line can take a comment at its end.
    is_open: bool,
    /// The comments of each function that are not yet written.
    comments: Comments<'a>,
    /// The functions being written, innermost last, and how far each has come in the script.
    functions: Vec<(FunctionId, Offset)>,
}

impl<'a> Page<'a> {
    pub(in crate::translate) fn new(
        style: Style,
        program: &Program,
        tree: &'a tree::Program,
        sources: &'a Sources,
    ) -> Self {
        Self {
            style,
            sources,
            lines: Vec::new(),
            depth: 0,
            folded: None,
            at_start: true,
            is_open: false,
            comments: comments::by_function(program, tree, sources),
            functions: vec![(Program::MAIN, 0)],
        }
    }

    /// Writes a line. Tabs after a line break in it stand for further levels of indentation.
    pub fn line(&mut self, text: &str) {
        for line in text.split('\n') {
            let content = line.trim_start_matches('\t');
            let depth = self.depth + line.len() - content.len();
            self.lines.push(self.style.indent.repeat(depth) + content);
        }
        (self.at_start, self.is_open) = (false, true);
    }

    /// Writes a line, and indents those after it.
    pub fn open(&mut self, text: &str) {
        self.line(text);
        self.depth += 1;
        self.at_start = true;
    }

    /// Writes a line that ends one indented block and starts another.
    pub fn turn(&mut self, text: &str) {
        self.depth -= 1;
        self.open(text);
    }

    /// Opens the first branch of a choice, or turns to a later one, whose heading follows `joint`.
    pub fn branch(&mut self, index: usize, joint: &str, heading: &str) {
        if index == 0 {
            self.open(heading);
        } else {
            self.turn(&format!("{joint}{heading}"));
        }
    }

    /// Writes a line if it is no longer than this, and tells whether it did.
    pub fn line_within(&mut self, width: usize, text: &str) -> bool {
        let fits = text.len() <= width && !text.contains('\n');
        if fits {
            self.line(text);
        }
        fits
    }

    /// The condition and the statement of a flattened `If` that could be written on one line.
    pub fn short_choice<'e>(&self, choice: &'e Expr) -> Option<(&'e Expr, &'e Expr)> {
        let [condition, then, otherwise] = &choice.parts[..] else {
            return None;
        };
        let [only] = &then.parts[..] else { return None };
        (otherwise.parts.is_empty() && !self.has_comment_in(choice.span))
            .then_some((condition, only))
    }

    pub fn close(&mut self, text: &str) {
        self.depth -= 1;
        self.line(text);
    }

    pub fn blank(&mut self) {
        if !self.at_start && self.lines.last().is_some_and(|line| !line.is_empty()) {
            self.lines.push(String::new());
        }
    }

    pub fn comment(&mut self, text: &str) {
        for line in text
            .lines()
            .map(str::trim)
            .chain(text.is_empty().then_some(""))
        {
            self.line(format!("{} {line}", self.style.comment).trim_end());
        }
        self.is_open = false;
    }

    /// Writes the comments, and the blank line, that come before this statement of the script.
    pub fn reach(&mut self, statement: Span) {
        self.comments_before(statement.start);
        if self.advance(statement.start) && self.follows_blank_line(statement.start) {
            self.blank();
        }
    }

    /// Whether a comment that is not yet written starts inside the span.
    pub fn has_comment_in(&self, span: Span) -> bool {
        let (id, _) = self.functions[self.functions.len() - 1];
        let pending = self.comments.get(&id).and_then(VecDeque::front);
        pending.is_some_and(|comment| span.contains(comment.span.start))
    }

    pub fn comments_before(&mut self, offset: Offset) {
        let (id, _) = self.functions[self.functions.len() - 1];
        while let Some(comment) = self
            .comments
            .get_mut(&id)
            .and_then(|own| own.pop_front_if(|first| first.span.start < offset))
        {
            let start = comment.span.start;
            let text = comment.text.trim();
            let is_trailing =
                self.is_open && !starts_line(self.sources, start) && !text.contains('\n');
            match self
                .lines
                .last_mut()
                .filter(|line| is_trailing && !line.is_empty())
            {
                Some(line) => *line = format!("{line} {} {text}", self.style.comment),
                None => {
                    if self.follows_blank_line(start) {
                        self.blank();
                    }
                    self.comment(text);
                }
            }
            self.is_open = false;
        }
    }

    /// Writes the comments at the very top of the script.
    pub fn heading(&mut self) {
        let mut line = 1;
        while let Some(first) = self
            .comments
            .get(&Program::MAIN)
            .and_then(VecDeque::front)
            .map(|comment| comment.span)
            && self.sources.line(first.start) == line
            && starts_line(self.sources, first.start)
        {
            self.comments_before(first.start + 1);
            line = line_after(self.sources, first);
        }
    }

    /// Writes what goes above a function, whose own comments are then the ones put back.
    pub fn begin_function(&mut self, id: FunctionId, function: &Function) {
        self.blank();
        self.functions.push((id, function.span.start));
        self.comments_before(function.span.start);
        if let Some(summary) = &function.summary {
            self.comment(summary);
        }
    }

    /// Writes the rest of the function's comments, and its last line.
    pub fn end_function(&mut self, text: &str) {
        self.comments_before(Offset::MAX);
        self.functions.pop();
        self.close(text);
        self.blank();
    }

    /// Writes a function that has been begun as one line, and ends it.
    pub fn whole_function(&mut self, text: &str) {
        self.comments_before(Offset::MAX);
        self.depth += 1;
        self.end_function(text);
    }

    /// How many lines have been written.
    pub fn position(&self) -> usize {
        self.lines.len()
    }

    /// Puts paragraphs in at an earlier position, with a blank line around each.
    pub fn insert(&mut self, position: usize, paragraphs: &[impl AsRef<str>]) {
        if paragraphs.is_empty() {
            return;
        }
        let rest = self.lines.split_off(position);
        for paragraph in paragraphs {
            self.blank();
            self.line(paragraph.as_ref());
        }
        self.blank();
        self.lines
            .extend(rest.into_iter().skip_while(String::is_empty));
    }

    /// Puts the function that has just ended on one line, if it is that short.
    pub fn fold_function(&mut self, width: usize) {
        let is_inner = |line: &&String| line.starts_with(self.style.indent);
        let end = self.lines.len() - 1;
        let body = self.lines[..end - 1]
            .iter()
            .rev()
            .take_while(is_inner)
            .count();
        let start = end - body - 2;
        let line = self.lines[start..end]
            .iter()
            .map(|line| line.trim())
            .collect::<Vec<_>>()
            .join(" ");
        if body > 2 || line.len() > width || line.contains(self.style.comment) {
            return;
        }
        // Short functions stand together.
        let follows_another = self
            .folded
            .is_some_and(|last| last + 2 == start && self.lines[last + 1].is_empty());
        self.lines.truncate(start - usize::from(follows_another));
        self.folded = Some(self.lines.len());
        self.lines.extend([line, String::new()]);
    }

    pub fn finish(mut self) -> String {
        self.comments_before(Offset::MAX);
        self.lines.pop_if(|line| line.is_empty());
        self.lines.iter().map(|line| format!("{line}\n")).collect()
    }

    /// Whether this is further on in the script than the function has been.
    fn advance(&mut self, offset: Offset) -> bool {
        let last = self.functions.len() - 1;
        let reached = &mut self.functions[last].1;
        let is_further =
            offset > *reached && self.sources.line(offset) != self.sources.line(*reached);
        *reached = offset.max(*reached);
        is_further
    }

    fn follows_blank_line(&self, offset: Offset) -> bool {
        let file = self.sources.file(offset);
        file.line_text(file.line(offset) - 1)
            .is_some_and(|line| line.trim().is_empty())
    }
}
