//! Cuts text into tokens: literals are decoded, format strings opened up, and mistakes reported.

use std::collections::VecDeque;

use logos::Logos;
use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::{SourceFile, Span};
use rethrow_core::syntax::{MAX_ERRORS, Nesting, stray_character};
use unicode_ident::{is_xid_continue, is_xid_start};

use super::literal::{self, Quote, Stop, Stretch};
use super::{Lexeme, Payload, Token};
use crate::ast::Literal;

pub(super) struct Scanner<'s> {
    file: &'s SourceFile,
    tokens: logos::Lexer<'s, Token>,
    queued: VecDeque<(Lexeme<'s>, Span)>,
    /// The format strings whose holes are being read, innermost last.
    holes: Vec<Hole>,
    nesting: Nesting,
    pub comments: Vec<Span>,
    pub errors: Vec<Diagnostic>,
    /// An error took the rest of the file with it, so whatever is left open is no news.
    pub is_cut_short: bool,
}

struct Hole {
    quote: Quote,
    opening: Span,
    open_braces: usize,
}

impl<'s> Scanner<'s> {
    pub(super) fn new(file: &'s SourceFile) -> Self {
        Self {
            file,
            tokens: Token::lexer(&file.text),
            queued: VecDeque::new(),
            holes: Vec::new(),
            nesting: Nesting::default(),
            comments: Vec::new(),
            errors: Vec::new(),
            is_cut_short: false,
        }
    }

    fn span(&self) -> Span {
        self.file.span(self.tokens.span())
    }

    fn scan(&mut self, token: Token) -> Lexeme<'s> {
        let text = self.tokens.slice();
        match token {
            Token::Name => self.word(token, text),
            Token::Symbol | Token::Label => self.word(token, &text[1..]),
            Token::Macro if text == "$assert" => token.into(),
            Token::Macro => self.unknown_macro(),
            Token::Number => match literal::number(text) {
                Ok(number) => Lexeme(token, Payload::Literal(number)),
                Err(message) => self.reject(Diagnostic::error(self.span(), message)),
            },
            Token::String => {
                let string = self.read(Quote::new(text), self.span());
                Lexeme(token, Payload::Literal(Literal::String(string.text)))
            }
            Token::FormatStart => {
                self.format_text(Quote::new(text), self.span());
                token.into()
            }
            Token::Regex => self.regex(text.starts_with('w')),
            _ if token.opens() => self.open(token),
            _ if token.closes() => self.close(token),
            _ if token.is_keyword() => Lexeme(token, Payload::Word(text)),
            _ => token.into(),
        }
    }

    fn reject(&mut self, error: Diagnostic) -> Lexeme<'s> {
        self.errors.push(error);
        self.is_cut_short |= self.errors.len() >= MAX_ERRORS;
        Token::Invalid.into()
    }

    fn word(&mut self, token: Token, word: &'s str) -> Lexeme<'s> {
        let fits = |(at, character): &(usize, char)| match at {
            _ if character.is_ascii() => true,
            0 => is_xid_start(*character),
            _ => is_xid_continue(*character),
        };
        let Some((at, stray)) = word.char_indices().find(|it| !fits(it)) else {
            return Lexeme(token, Payload::Word(word));
        };
        let start = self.tokens.span().end - word.len() + at;
        let span = self.file.span(start..start + stray.len_utf8());
        self.reject(stray_character(stray, span))
    }

    fn unknown_macro(&mut self) -> Lexeme<'s> {
        let message = format!("unknown macro `{}`", self.tokens.slice());
        let help = "the only macro is `$assert`; a name of the root module is written `$.name`";
        self.reject(Diagnostic::error(self.span(), message).with_help(help))
    }

    fn regex(&mut self, is_spaced: bool) -> Lexeme<'s> {
        let opening = self.span();
        let (regex, length) = literal::regex(self.tokens.remainder(), is_spaced);
        self.tokens.bump(length);
        if let Some(regex) = regex {
            return Lexeme(Token::Regex, Payload::Regex(Box::new(regex)));
        }
        let mut error = Diagnostic::error(opening, "this regex has no closing `/`");
        if is_spaced {
            self.is_cut_short = true;
            error = error.with_code(Diagnostic::UNFINISHED);
        }
        self.reject(error)
    }

    /// Reads the text of a string up to its end or its next hole.
    fn read(&mut self, quote: Quote, opening: Span) -> Stretch<'s> {
        let start = self.tokens.span().end;
        let stretch = quote.read(self.tokens.remainder());
        self.tokens.bump(stretch.length);
        if stretch.stop == Stop::EndOfFile {
            let error = Diagnostic::error(opening, "this string has no closing quote");
            self.reject(error.with_code(Diagnostic::UNFINISHED));
            self.is_cut_short = true;
        } else if let Some(flaw) = &stretch.flaw {
            let range = start + flaw.range.start..start + flaw.range.end;
            let span = self.file.span(range);
            self.reject(Diagnostic::error(span, flaw.message));
        }
        stretch
    }

    /// Queues the next stretch of a format string. A hole's braces are scanned as ordinary ones.
    fn format_text(&mut self, quote: Quote, opening: Span) {
        let start = self.span().end;
        let stretch = self.read(quote, opening);
        let span = Span::new(start, self.span().end);
        if !stretch.text.is_empty() {
            let text = Payload::Literal(Literal::String(stretch.text));
            self.queued
                .push_back((Lexeme(Token::FormatText, text), span));
        }
        match stretch.stop {
            Stop::Hole => self.holes.push(Hole {
                quote,
                opening,
                open_braces: 0,
            }),
            _ => self.queued.push_back((Token::FormatEnd.into(), span)),
        }
    }

    fn open(&mut self, bracket: Token) -> Lexeme<'s> {
        if let Err(too_deep) = self.nesting.open(self.span()) {
            self.is_cut_short = true;
            return self.reject(*too_deep);
        }
        if let (Token::OpenBrace, Some(hole)) = (bracket, self.holes.last_mut()) {
            hole.open_braces += 1;
        }
        bracket.into()
    }

    fn close(&mut self, bracket: Token) -> Lexeme<'s> {
        self.nesting.close();
        if let (Token::CloseBrace, Some(hole)) = (bracket, self.holes.last_mut()) {
            hole.open_braces -= 1;
            if let Some(hole) = self.holes.pop_if(|hole| hole.open_braces == 0) {
                self.format_text(hole.quote, hole.opening);
                return Token::CloseHole.into();
            }
        }
        bracket.into()
    }

    fn skip_comment(&mut self) {
        let rest = self.tokens.remainder();
        self.tokens.bump(rest.find('\n').unwrap_or(rest.len()));
        self.comments.push(self.span());
    }
}

impl<'s> Iterator for Scanner<'s> {
    type Item = (Lexeme<'s>, Span);

    fn next(&mut self) -> Option<Self::Item> {
        if let Some(queued) = self.queued.pop_front() {
            return Some(queued);
        }
        while !self.is_cut_short {
            let token = self.tokens.next()?;
            let opening = self.span();
            let lexeme = match token {
                Ok(Token::Comment) => {
                    self.skip_comment();
                    continue;
                }
                Ok(token) => self.scan(token),
                Err(()) => {
                    let stray = self.tokens.slice().chars().next()?;
                    self.reject(stray_character(stray, opening))
                }
            };
            // Queued tokens own the text that was read after this one.
            let span = if self.queued.is_empty() {
                self.span()
            } else {
                opening
            };
            return Some((lexeme, span));
        }
        None
    }
}
