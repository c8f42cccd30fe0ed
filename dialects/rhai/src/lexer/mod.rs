//! Text to tokens, settling what the grammar cannot see: negative literals, omitted operands,
//! reserved words and the parts of a back-tick string.

mod number;
mod string;

mod token;
pub(crate) mod words;

use logos::Logos;
use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::{SourceFile, Span};
use rethrow_core::syntax::{MAX_ERRORS, Nesting, Spanned, stray_character};

use crate::ast::Operator;

use token::Opening;
pub(crate) use token::Token;

#[derive(Default)]
pub(crate) struct Lexed<'s> {
    pub tokens: Vec<Spanned<Token<'s>>>,
    pub comments: Vec<Span>,
    pub errors: Vec<Diagnostic>,
    /// A comment that only the end of the text closes.
    pub open_comment: Option<Span>,
    /// The lexer gave up, so the tokens are not worth parsing.
    pub abandoned: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Notation {
    Script,
    /// The same tokens, and `null` for `()`.
    Json,
}

pub(crate) fn lex(file: &SourceFile, notation: Notation) -> Lexed<'_> {
    let mut lexer = Lexer {
        file,
        notation,
        raw: Token::lexer(&file.text),
        braces: Vec::new(),
        nesting: Nesting::default(),
        lexed: Lexed::default(),
    };
    while !lexer.lexed.abandoned
        && let Some(token) = lexer.raw.next()
    {
        lexer.read(token.ok());
    }
    if lexer.last().is_some_and(Token::operand_is_optional) {
        lexer.push_omitted(file.text.len());
    }
    lexer.lexed
}

struct Lexer<'s> {
    file: &'s SourceFile,
    notation: Notation,
    raw: logos::Lexer<'s, Token<'s>>,
    /// For each open brace, the start of the back-tick string that goes on when it closes.
    braces: Vec<Option<usize>>,
    nesting: Nesting,
    lexed: Lexed<'s>,
}

impl<'s> Lexer<'s> {
    fn read(&mut self, token: Option<Token<'s>>) {
        let start = self.raw.span().start;
        let Some(token) = token else {
            return self.stray(start);
        };
        match token {
            Token::Opening(Opening::LineComment) => self.line_comment(start),
            Token::Opening(Opening::BlockComment) => self.block_comment(start),
            Token::Opening(Opening::Number) => self.number(start),
            Token::Opening(Opening::Char) => self.char_literal(start),
            Token::Opening(Opening::String) => self.string_literal(start),
            Token::Opening(Opening::RawString) => self.raw_string(start),
            Token::Minus if self.is_sign() => self.number(start),
            Token::Bang if self.eat_word("in") => self.push(start, Token::Infix(Operator::NotIn)),
            Token::Name("null") if self.notation == Notation::Json => self.push(start, Token::Unit),
            Token::Name(word) => self.word(start, word),
            Token::ReservedSymbol => self.reserved(start),
            Token::OpeningTick => {
                self.push(start, token);
                self.eat("\n");
                self.template_text(start);
            }
            Token::OpenBrace | Token::OpenMap => {
                self.braces.push(None);
                self.push(start, token);
            }
            Token::CloseBrace => {
                self.push(start, token);
                if let Some(opening_tick) = self.braces.pop().flatten() {
                    self.template_text(opening_tick);
                }
            }
            _ => self.push(start, token),
        }
    }

    fn line_comment(&mut self, start: usize) {
        self.take_until(&['\n']);
        self.lexed.comments.push(self.span_from(start));
    }

    fn block_comment(&mut self, start: usize) {
        let mut depth = 1_usize;
        while depth > 0 && !self.raw.remainder().is_empty() {
            if self.eat("/*") {
                depth += 1;
            } else if self.eat("*/") {
                depth -= 1;
            } else {
                self.raw.bump(self.raw.remainder().ceil_char_boundary(1));
            }
        }
        self.lexed.comments.push(self.span_from(start));
        self.lexed.open_comment = (depth > 0).then(|| self.span_from(start));
    }

    fn is_sign(&self) -> bool {
        let is_digit = |next: char| next.is_ascii_digit();
        self.expects_operand() && self.raw.remainder().starts_with(is_digit)
    }

    fn number(&mut self, start: usize) {
        let (length, token) = number::scan(&self.file.text[start..]);
        self.raw.bump(start + length - self.offset());
        match token {
            Some(token) => self.push(start, token),
            None => self.reject(start, self.error(start, "malformed number")),
        }
    }

    fn word(&mut self, start: usize, word: &'s str) {
        if words::is_reserved(word) {
            self.reserved(start);
        } else if words::is_well_formed(word) {
            self.push(start, Token::Name(word));
        } else {
            let error = self.error(start, format!("`{word}` is not a valid name"));
            let help = "a name starts with a letter, after any underscores";
            self.reject(start, error.with_help(help));
        }
    }

    fn reserved(&mut self, start: usize) {
        let text = self.raw.slice();
        let mut error = self.error(start, format!("`{text}` is reserved, and means nothing"));
        error.help.extend(words::advice(text).map(String::from));
        self.reject(start, error);
    }

    fn stray(&mut self, start: usize) {
        let character = self.file.text[start..].chars().next().unwrap_or_default();
        let error = stray_character(character, self.span_from(start));
        if character.is_whitespace() {
            self.report(error);
        } else {
            self.reject(start, error);
        }
    }

    /// Adds the token that runs from `start` to what has been read so far.
    fn push(&mut self, start: usize, token: Token<'s>) {
        let follows_omission = match token {
            Token::Range(_) => self.expects_operand(),
            _ => token.ends_expression() && self.last().is_some_and(Token::operand_is_optional),
        };
        if follows_omission {
            self.push_omitted(start);
        }
        let span = self.span_from(start);
        if token.closes() {
            self.nesting.close();
        } else if token.opens()
            && let Err(error) = self.nesting.open(span)
        {
            self.report(*error);
            self.lexed.abandoned = true;
        }
        self.lexed.tokens.push((span.start, token, span.end));
    }

    fn push_omitted(&mut self, before: usize) {
        let at = match self.lexed.tokens.last() {
            Some((_, token, end)) if token.operand_is_optional() => *end,
            _ => self.file.span(before..before).start,
        };
        self.lexed.tokens.push((at, Token::Omitted, at));
    }

    fn reject(&mut self, start: usize, error: Diagnostic) {
        self.report(error);
        self.push(start, Token::Invalid);
    }

    fn report(&mut self, error: Diagnostic) {
        if self.lexed.errors.len() < MAX_ERRORS {
            self.lexed.errors.push(error);
        } else {
            self.lexed.abandoned = true;
        }
    }

    fn error(&self, start: usize, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.span_from(start), message)
    }

    fn last(&self) -> Option<&Token<'s>> {
        self.lexed.tokens.last().map(|(_, token, _)| token)
    }

    fn expects_operand(&self) -> bool {
        !self.last().is_some_and(Token::ends_operand)
    }

    fn offset(&self) -> usize {
        self.raw.span().end
    }

    fn span_from(&self, start: usize) -> Span {
        self.file.span(start..self.offset())
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.raw.remainder().starts_with(text);
        if found {
            self.raw.bump(text.len());
        }
        found
    }

    fn eat_word(&mut self, word: &str) -> bool {
        let after = self.raw.remainder().strip_prefix(word);
        after.is_some_and(|after| !after.starts_with(words::continues_name)) && self.eat(word)
    }

    fn take_until(&mut self, stops: &[char]) -> &'s str {
        let rest = self.raw.remainder();
        let length = rest.find(stops).unwrap_or(rest.len());
        self.raw.bump(length);
        &rest[..length]
    }
}
