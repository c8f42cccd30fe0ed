//! The token stream, with everything settled that depends on where a token stands.

mod blocks;
mod directives;
mod token;
mod words;

use std::ops::Range;

use logos::Logos;
use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::{SourceFile, Span};
use rethrow_core::syntax::{MAX_ERRORS, Spanned, stray_character};

use blocks::{Blocks, Open};
pub(crate) use directives::Constants;
use directives::Directives;
pub(crate) use token::Token;

#[derive(Clone)]
pub(crate) struct Lexer<'s> {
    file: &'s SourceFile,
    /// Where the next token is looked for.
    offset: usize,
    previous: Token<'s>,
    before_previous: Token<'s>,
    /// A token that waits while the END IFs of one-line IFs go first.
    waiting: Option<(Token<'s>, Span)>,
    finished: bool,
    blocks: Blocks,
    directives: Directives,
    pub comments: Vec<Span>,
    pub errors: Vec<Diagnostic>,
}

impl<'s> Lexer<'s> {
    pub(crate) fn new(file: &'s SourceFile, constants: Constants) -> Self {
        Self {
            file,
            offset: 0,
            previous: Token::Newline,
            before_previous: Token::Newline,
            waiting: None,
            finished: false,
            blocks: Blocks::default(),
            directives: Directives::new(constants),
            comments: Vec::new(),
            errors: Vec::new(),
        }
    }

    /// Reads the file as if it began with RETURN.
    pub(crate) fn after_return(mut self) -> Self {
        self.waiting = Some((Token::Return, self.file.span(0..0)));
        self
    }

    /// Adds to the grammar's errors what the lexer knows about them.
    pub(crate) fn explain(&self, errors: &mut [Diagnostic]) {
        self.blocks.explain(errors);
    }

    pub(crate) fn found_blocks_balanced(&self) -> bool {
        self.blocks.are_balanced()
    }

    /// The first token at or after `offset`, out of context. `None` is the end of the file.
    fn token_at(&self, offset: usize) -> (Option<Token<'s>>, Range<usize>) {
        let mut scanner = Token::lexer(&self.file.text[offset..]);
        let token = scanner.next().map(|token| token.unwrap_or(Token::Unusable));
        let range = scanner.span();
        (token, offset + range.start..offset + range.end)
    }

    /// The next token that means something. The file ends with one last line end.
    fn read(&mut self) -> Option<(Token<'s>, Span)> {
        while !self.finished && self.errors.len() < MAX_ERRORS {
            let (token, range) = self.token_at(self.offset);
            let start = range.start;
            self.offset = range.end;
            let token = match token.map(|token| self.classify(token, start)) {
                Some(Token::Comment) => self.skip_comment(start),
                Some(Token::Directive) => self.skip_directives(start),
                Some(Token::Newline) => self.line_end(),
                Some(token) => Some(token),
                None => self.finish(),
            };
            if let Some(token) = token {
                return Some((token, self.file.span(start..self.offset)));
            }
        }
        None
    }

    fn classify(&mut self, token: Token<'s>, start: usize) -> Token<'s> {
        use Token::*;
        let previous = self.previous;
        match token {
            Name(word) => self.word(word),
            Number(text) => self.number(text),
            OpenCall if !previous.takes_brackets() && !matches!(previous, Function | Sub) => {
                OpenGroup
            }
            OpenIndex if !previous.takes_brackets() => OpenArray,
            Plus if !previous.ends_operand() => PlusSign,
            Minus if !previous.ends_operand() => MinusSign,
            Increment if !self.statement_ends() => self.first_character_as(Plus, start),
            Decrement if !self.statement_ends() => self.first_character_as(Minus, start),
            OptionalDot | OptionalIndex | OptionalCall if self.at_statement_start() => {
                self.first_character_as(Print, start)
            }
            Directive if self.starts_line(start) => Directive,
            Directive | Unusable => self.stray(start),
            UnclosedString => self.unclosed_string(start),
            _ => token,
        }
    }

    fn unclosed_string(&mut self, start: usize) -> Token<'s> {
        let span = self.file.span(start..self.offset);
        let error = Diagnostic::error(span, "this string has no closing quote")
            .with_help("a string must end on the line that it starts on");
        self.errors.push(error);
        self.blocks.close_brackets_in(self.file.slice(span));
        Token::Unusable
    }

    fn first_character_as(&mut self, token: Token<'s>, start: usize) -> Token<'s> {
        self.offset = start + 1;
        self.classify(token, start)
    }

    /// In `5.toStr()` the dot is not part of the number.
    fn number(&mut self, text: &'s str) -> Token<'s> {
        let starts_word = |next: char| next.is_ascii_alphabetic() || next == '_';
        if let Some(digits) = text.strip_suffix('.')
            && self.file.text[self.offset..].starts_with(starts_word)
        {
            self.offset -= 1;
            return Token::Number(digits);
        }
        self.label(text).unwrap_or(Token::Number(text))
    }

    fn stray(&mut self, start: usize) -> Token<'s> {
        let character = self.file.text[start..].chars().next().unwrap_or_default();
        self.offset = start + character.len_utf8();
        let span = self.file.span(start..self.offset);
        self.errors.push(stray_character(character, span));
        // What follows may be a string in curly quotes, which would only add errors.
        self.offset = self.end_of_line(start);
        let skipped = &self.file.text[start..self.offset];
        self.blocks.close_brackets_in(skipped);
        Token::Unusable
    }

    /// A line end is a comma in a literal, and nothing around an argument.
    fn line_end(&mut self) -> Option<Token<'s>> {
        use Token::*;
        if !self.blocks.in_brackets() {
            return Some(Newline);
        }
        let (next, range) = self.token_at(self.offset);
        if self.line_ends_at(self.offset) || next == Some(Directive) {
            return None;
        }
        let in_arguments = self.blocks.innermost() == Some(Open::Arguments);
        let lacks_separator = self.previous.ends_operand()
            && !matches!(next, Some(Comma | CloseParen | CloseBracket));
        if self.starts_statement(next, range.end) || (in_arguments && lacks_separator) {
            self.blocks.abandon_brackets();
            return Some(Newline);
        }
        (!in_arguments && self.previous.ends_operand()).then_some(Comma)
    }

    /// Whether a token that ends at `end` is a statement's keyword, and not the key of an entry.
    fn starts_statement(&self, token: Option<Token>, end: usize) -> bool {
        let Some(Token::Name(word)) = token else {
            return false;
        };
        Token::reserved(word).is_some_and(Token::is_statement_keyword)
            && self.token_at(end).0 != Some(Token::Colon)
    }

    fn finish(&mut self) -> Option<Token<'s>> {
        self.finished = true;
        self.errors.extend(self.directives.unclosed());
        (!self.blocks.in_brackets()).then_some(Token::Newline)
    }

    fn skip_comment(&mut self, start: usize) -> Option<Token<'s>> {
        self.offset = self.end_of_line(start);
        self.comments.push(self.file.span(start..self.offset));
        None
    }

    /// Obeys the directive at `start`, and passes over any lines that it switches off.
    fn skip_directives(&mut self, mut start: usize) -> Option<Token<'s>> {
        let text = self.file.text.as_str();
        loop {
            self.offset = self.end_of_line(start);
            if let Some(line) = text[start..self.offset].trim_start().strip_prefix('#') {
                let span = self.file.span(self.offset - line.len() - 1..self.offset);
                if let Err(error) = self.directives.obey(line, span) {
                    self.errors.push(*error);
                }
            }
            let has_given_up = self.errors.len() >= MAX_ERRORS;
            if !self.directives.is_skipping() || self.offset == text.len() || has_given_up {
                return None;
            }
            start = self.offset + 1;
        }
    }

    fn end_of_line(&self, offset: usize) -> usize {
        let text = &self.file.text;
        text[offset..]
            .find('\n')
            .map_or(text.len(), |length| offset + length)
    }

    fn starts_line(&self, offset: usize) -> bool {
        let before = self.file.text[..offset].trim_end_matches([' ', '\t']);
        before.is_empty() || before.ends_with('\n')
    }

    /// Whether no more than a comment is left of the line at `offset`.
    fn line_ends_at(&self, offset: usize) -> bool {
        match self.token_at(offset) {
            (None | Some(Token::Newline | Token::Comment), _) => true,
            (Some(Token::Name(word)), range) if word.eq_ignore_ascii_case("rem") => {
                self.token_at(range.end).0 != Some(Token::Colon)
            }
            _ => false,
        }
    }

    fn statement_ends(&self) -> bool {
        match self.token_at(self.offset).0 {
            _ if self.line_ends_at(self.offset) => true,
            Some(Token::Name(word)) => {
                Token::reserved(word).is_some_and(Token::is_statement_keyword)
            }
            next => next == Some(Token::Colon),
        }
    }

    fn at_statement_start(&self) -> bool {
        use Token::*;
        matches!(self.previous, Newline | Colon | Then | Else | Try) && !self.blocks.in_brackets()
    }
}

impl<'s> Iterator for Lexer<'s> {
    type Item = Result<Spanned<Token<'s>>, Box<Diagnostic>>;

    fn next(&mut self) -> Option<Self::Item> {
        let (token, span) = self.waiting.take().or_else(|| self.read())?;
        self.blocks.settle_if(self.previous, token);
        if self.blocks.end_line_if_before(token) {
            self.waiting = Some((token, span));
            return Some(Ok((span.start, Token::EndIf, span.start)));
        }
        self.before_previous = std::mem::replace(&mut self.previous, token);
        let followed = self.blocks.follow(token, span);
        Some(followed.map(|()| (span.start, token, span.end)))
    }
}
