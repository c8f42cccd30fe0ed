//! Cuts text into words, marks and the parts of strings, whatever their neighbours are.

use std::ops::Range;

use logos::Logos;
use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::{SourceFile, Span};
use rethrow_core::syntax::{MAX_ERRORS, Spanned, stray_character};

use super::Token;
use super::literal::find_unescaped;

#[derive(Default)]
pub(crate) struct Lexed<'s> {
    pub tokens: Vec<Spanned<Token<'s>>>,
    pub comments: Vec<Span>,
    pub errors: Vec<Diagnostic>,
}

pub(super) fn scan(file: &SourceFile) -> Lexed<'_> {
    let found = Lexed::default();
    let mut scanner = Scanner { file, found };
    scanner.code(0..file.text.len());
    scanner.found
}

struct Scanner<'s> {
    file: &'s SourceFile,
    found: Lexed<'s>,
}

impl<'s> Scanner<'s> {
    fn code(&mut self, whole: Range<usize>) {
        let text = &self.file.text[whole.clone()];
        for (token, range) in Token::lexer(text).spanned() {
            let range = whole.start + range.start..whole.start + range.end;
            match token {
                Ok(Token::Comment) => self.found.comments.push(self.file.span(range)),
                Ok(Token::Text(_)) => self.string(range),
                Ok(token) => self.push(token, range),
                Err(()) => self.unreadable(range),
            }
            if self.found.errors.len() >= MAX_ERRORS {
                break;
            }
        }
    }

    /// A hole cannot hold a quote, so strings never nest.
    fn string(&mut self, literal: Range<usize>) {
        let text = self.file.text.as_str();
        let end = literal.end - 1;
        let mut start = literal.start + 1;
        let mut part: fn(&'s str) -> Token<'s> = Token::TextHead;
        let mut last_part: fn(&'s str) -> Token<'s> = Token::Text;
        while let Some(length) = find_unescaped(&text[start..end], "#{") {
            let hole_start = start + length + "#{".len();
            self.push(part(&text[start..start + length]), start - 1..hole_start);
            start = self.hole(hole_start..end, &literal);
            (part, last_part) = (Token::TextMiddle, Token::TextTail);
        }
        self.push(last_part(&text[start..end]), start - 1..literal.end);
    }

    /// Scans the expression at the start of `rest`, and gives the place where the string goes on.
    fn hole(&mut self, rest: Range<usize>, literal: &Range<usize>) -> usize {
        let text = &self.file.text[rest.clone()];
        let length = closing_brace(text);
        let problem = match length {
            None => "Unterminated interpolation: missing '}'",
            Some(length) if text[..length].trim().is_empty() => {
                "Empty interpolation not allowed: expected expression"
            }
            Some(length) => {
                self.code(rest.start..rest.start + length);
                return rest.start + length + 1;
            }
        };
        let line = self.file.line(self.file.span(literal.clone()).start);
        let opener = rest.start - "#{".len()..rest.start;
        let message = format!("{problem} after '#{{' at line {line}.");
        let error = Diagnostic::error(self.file.span(opener.clone()), message)
            .with_help("write `\\#{` for the characters themselves; `#{...}` cannot hold a quote");
        self.reject(error, opener);
        length.map_or(rest.end, |length| rest.start + length + 1)
    }

    fn unreadable(&mut self, range: Range<usize>) {
        let rest = self.file.text.get(range.start..).unwrap_or_default();
        let Some(character) = rest.chars().next() else {
            return;
        };
        let range = range.start..range.start + character.len_utf8();
        let span = self.file.span(range.clone());
        let error = match character {
            '"' => Diagnostic::error(span, "this string has no closing quote")
                .with_code(Diagnostic::UNFINISHED),
            '%' => stray_character(character, span).with_help("the remainder is `a MOD b`"),
            '&' => stray_character(character, span).with_help("`+` joins strings"),
            '!' => stray_character(character, span).with_help("negation is `NOT`"),
            _ => stray_character(character, span),
        };
        self.reject(error, range);
    }

    fn reject(&mut self, error: Diagnostic, range: Range<usize>) {
        if self.found.errors.len() < MAX_ERRORS {
            self.found.errors.push(error);
        }
        self.push(Token::Invalid, range);
    }

    fn push(&mut self, token: Token<'s>, range: Range<usize>) {
        let span = self.file.span(range);
        self.found.tokens.push((span.start, token, span.end));
    }
}

/// The place of the `}` that matches a `{` just before the text.
fn closing_brace(text: &str) -> Option<usize> {
    let mut depth = 1;
    text.bytes().position(|byte| {
        match byte {
            b'{' => depth += 1,
            b'}' => depth -= 1,
            _ => {}
        }
        depth == 0
    })
}
