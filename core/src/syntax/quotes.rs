//! Where a string may run over several lines, one missing quote turns the rest of a file inside
//! out. This finds the quote, and the errors that the file would have with it.

use crate::diagnostic::Diagnostic;
use crate::source::{SourceFile, Span};

/// Each costs a parse.
const MOST_REPAIRS: usize = 8;

/// A file's syntax errors, and where its strings are.
pub struct Attempt {
    pub errors: Vec<Diagnostic>,
    pub strings: Vec<Span>,
}

/// Improves on the errors of a first attempt, by reading the file again with quotes supplied.
pub fn with_quotes_mended(
    file: &SourceFile,
    mut attempt: Attempt,
    read: impl Fn(&SourceFile) -> Attempt,
) -> Vec<Diagnostic> {
    let mut text = file.text.clone();
    let mut unclosed: Vec<Span> = Vec::new();
    while unclosed.len() < MOST_REPAIRS
        && let Some(string) = attempt.suspect(file)
        && let Some(first_line) = close_on_first_line(&mut text, file, string)
    {
        let next = read(&file.with_text(text.clone()));
        if !next.accepts_line(file.line(string.end), file) {
            break;
        }
        unclosed.push(first_line);
        attempt = next;
    }
    let mut errors = attempt.errors;
    for string in unclosed {
        errors.retain(|error| file.line(error.span.start) != file.line(string.start));
        let error = Diagnostic::error(string, "this string seems to have no closing quote");
        errors.push(error.with_label("it runs on to a quote on a later line"));
    }
    errors.sort_by_key(|error| error.span.start);
    errors
}

impl Attempt {
    /// The first string of several lines that has an error right after it.
    fn suspect(&self, file: &SourceFile) -> Option<Span> {
        self.long_strings(file).find(|string| {
            let mut starts = self.errors.iter().map(|error| error.span.start);
            starts.any(|start| start >= string.end && file.line(start) == file.line(string.end))
        })
    }

    /// Whether a line has no error, and no quote that it leaves open.
    fn accepts_line(&self, line: usize, file: &SourceFile) -> bool {
        let errors = self.errors.iter().map(|error| error.span);
        let mut flaws = errors.chain(self.long_strings(file));
        flaws.all(|flaw| file.line(flaw.start) != line)
    }

    fn long_strings(&self, file: &SourceFile) -> impl Iterator<Item = Span> {
        let strings = self.strings.iter().copied();
        strings.filter(|string| file.line(string.start) < file.line(string.end))
    }
}

/// Ends a string before the punctuation that ends its first line, and moves nothing else.
fn close_on_first_line(text: &mut String, file: &SourceFile, string: Span) -> Option<Span> {
    let start = file.range(string).start;
    let line = text.get(start..)?.lines().next()?;
    let kept = line.trim_end_matches([')', ']', '}', ',', ';', ' ', '\t']);
    let (last, character) = kept.char_indices().next_back()?;
    let end = start + kept.len();
    // A quote with nothing after it can only be replaced by another operand.
    let is_lone_quote = last == 0 && character == '"';
    let mark = if is_lone_quote { '0' } else { '"' };
    let width = character.len_utf8();
    text.replace_range(start + last..end, &format!("{mark:width$}"));
    Some(file.span(start..end))
}
