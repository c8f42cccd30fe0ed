//! Turns a script, and the files that it adds, into tokens that an LALR(1) grammar can read.

mod blocks;
pub(crate) mod literal;
mod scanner;
mod token;

use std::path::{Path, PathBuf};

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::language::{self, Reading};
use rethrow_core::source::{MAX_SOURCE_BYTES, Offset, SourceFile, SourceTooLong, Span};
use rethrow_core::stack;
use rethrow_core::syntax::{MAX_ERRORS, Spanned};
use rethrow_core::tree::Comment;

use crate::ast::LabelKey;
use crate::semantics::bytes;
use blocks::Blocks;
use scanner::LineReader;
pub(crate) use token::Token;

/// An added file counts as at least this long, so that tiny files cannot add each other for ever.
const SHORTEST_FILE: usize = 4096;

/// A line that holds code.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line {
    pub start: Offset,
    /// Its BASIC line number, or else its place in its file.
    pub number: i64,
}

pub(crate) struct Lexed {
    pub tokens: Vec<Spanned<Token>>,
    pub lines: Vec<Line>,
    pub comments: Vec<Comment>,
    pub errors: Vec<Diagnostic>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    Statements,
    Expression,
}

struct Lexer<'r, 'a> {
    reading: &'r mut Reading<'a>,
    reader: LineReader,
    blocks: Blocks,
    lines: Vec<Line>,
    comments: Vec<Comment>,
    /// The added files that are being read, outermost first.
    open_files: Vec<PathBuf>,
    bytes_read: usize,
}

/// Fails if it is not worth parsing what was read.
pub(crate) fn lex(
    reading: &mut Reading,
    file: &SourceFile,
    goal: Goal,
) -> Result<Lexed, Vec<Diagnostic>> {
    let folder = reading.folder;
    let mut lexer = Lexer {
        reading,
        reader: LineReader::default(),
        blocks: Blocks::default(),
        lines: Vec::new(),
        comments: Vec::new(),
        open_files: Vec::new(),
        bytes_read: file.text.len(),
    };
    if goal == Goal::Expression {
        let marker = (file.base, Token::Formula, file.base);
        lexer.reader.tokens.push(marker);
    }
    if let Err(fatal) = lexer.read_file(file, folder) {
        lexer.blocks.errors.push(*fatal);
        return Err(lexer.blocks.errors);
    }
    if lexer.blocks.errors.len() >= MAX_ERRORS {
        return Err(lexer.blocks.errors);
    }
    let end = file.whole().end;
    lexer.blocks.finish(Span::point(end));
    lexer.lines.sort_by_key(|line| line.start);
    Ok(Lexed {
        tokens: lexer.blocks.output,
        lines: lexer.lines,
        comments: lexer.comments,
        errors: lexer.blocks.errors,
    })
}

impl Lexer<'_, '_> {
    fn read_file(&mut self, file: &SourceFile, folder: &Path) -> Result<(), Box<Diagnostic>> {
        let mut start = 0;
        for (physical, text) in (1..).zip(file.text.split('\n')) {
            if self.blocks.errors.len() >= MAX_ERRORS {
                break;
            }
            let range = start..start + text.len();
            start = range.end + 1;
            let comment = self
                .reader
                .read(file, range.clone(), &mut self.blocks.errors);
            self.comments.extend(comment);
            self.take_line(file.span(range), physical, folder)?;
        }
        Ok(())
    }

    fn take_line(
        &mut self,
        span: Span,
        physical: i64,
        folder: &Path,
    ) -> Result<(), Box<Diagnostic>> {
        let number = match self.reader.tokens.first() {
            None => return Ok(()),
            Some((_, Token::Label(LabelKey::Number(number)), _)) => *number,
            Some(_) => physical,
        };
        self.lines.push(Line {
            start: span.start,
            number,
        });
        let added = self.take_addfile();
        let count = self.reader.tokens.len();
        for (place, token) in (1..).zip(self.reader.tokens.drain(..)) {
            self.blocks.push(token, place == count)?;
        }
        self.blocks.push((span.end, Token::Break, span.end), true)?;
        match added {
            Some((path, span)) => stack::grow(|| self.add_file(&folder.join(path), span)),
            None => Ok(()),
        }
    }

    /// Removes `ADDFILE "path"` from the line that was just read.
    fn take_addfile(&mut self) -> Option<(String, Span)> {
        let tokens = &mut self.reader.tokens;
        let place = tokens
            .iter()
            .position(|(_, token, _)| *token == Token::AddFile)?;
        let is_first = tokens[..place]
            .iter()
            .all(|(_, token, _)| matches!(token, Token::Label(_)));
        if is_first && let [(start, ..), (_, Token::String(path), end)] = &tokens[place..] {
            let path = bytes::to_unicode(path).into_owned();
            let span = Span::new(*start, *end);
            tokens.truncate(place);
            return Some((path, span));
        }
        let (start, token, end) = &mut tokens[place];
        *token = Token::Invalid;
        let message = "`ADDFILE` takes a path in quotes, and stands alone on its line";
        let error = Diagnostic::error(Span::new(*start, *end), message);
        self.blocks.errors.push(error);
        None
    }

    fn add_file(&mut self, path: &Path, span: Span) -> Result<(), Box<Diagnostic>> {
        let name = path.strip_prefix(".").unwrap_or(path).display().to_string();
        let refuse = |reason: String| {
            let message = format!("cannot add `{name}`: {reason}");
            Box::new(Diagnostic::error(span, message))
        };
        let files = self.reading.files;
        let identity = files
            .resolve(path)
            .map_err(|error| refuse(error.to_string()))?;
        if self.open_files.contains(&identity) {
            return Err(refuse("it would then add itself".to_owned()));
        }
        let file = language::load_source(files, self.reading.sources, path, &name)
            .map_err(|error| refuse(error.to_string()))?;
        self.bytes_read += file.text.len().max(SHORTEST_FILE);
        if self.bytes_read > MAX_SOURCE_BYTES {
            return Err(refuse(SourceTooLong.to_string()));
        }
        self.open_files.push(identity);
        self.read_file(&file, path.parent().unwrap_or(path))?;
        self.open_files.pop();
        Ok(())
    }
}
