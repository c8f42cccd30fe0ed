//! The four kinds of quoted literal.

use std::borrow::Cow;

use rethrow_core::diagnostic::Diagnostic;

use super::{Lexer, Token};

impl<'s> Lexer<'s> {
    pub(super) fn char_literal(&mut self, start: usize) {
        let Some(text) = self.quoted(start, '\'') else {
            return self.push(start, Token::Invalid);
        };
        let mut characters = text.chars();
        if let (Some(only), None) = (characters.next(), characters.next()) {
            return self.push(start, Token::Char(only));
        }
        let error = self.error(start, "a character literal holds exactly one character");
        self.reject(start, error.with_help("write a string in double quotes"));
    }

    pub(super) fn string_literal(&mut self, start: usize) {
        let token = self
            .quoted(start, '"')
            .map_or(Token::Invalid, Token::String);
        self.push(start, token);
    }

    pub(super) fn raw_string(&mut self, start: usize) {
        let hashes = self.raw.slice().trim_end_matches('"');
        let closing = format!("\"{hashes}");
        let rest = self.raw.remainder();
        let Some(length) = rest.find(&closing) else {
            return self.reject_unclosed(start, &closing);
        };
        self.raw.bump(length + closing.len());
        self.push(start, Token::String(rest[..length].into()));
    }

    /// Reads a back-tick string up to its end or its next `${`.
    pub(super) fn template_text(&mut self, opening_tick: usize) {
        let start = self.offset();
        let mut text = Cow::Borrowed("");
        loop {
            append(&mut text, self.take_until(&['`', '$', '\\']));
            let rest = self.raw.remainder();
            if rest.is_empty() {
                return self.reject_unclosed(opening_tick, "`");
            } else if self.eat("``") {
                append(&mut text, "`");
            } else if self.eat("\\${") {
                append(&mut text, "${");
            } else if rest.starts_with('`') || rest.starts_with("${") {
                break;
            } else {
                self.raw.bump(1);
                append(&mut text, &rest[..1]);
            }
        }
        if !text.is_empty() {
            self.push(start, Token::Text(text));
        }
        let end = self.offset();
        if self.eat("${") {
            self.braces.push(Some(opening_tick));
            self.push(end, Token::Interpolation);
        } else {
            self.raw.bump(1);
            self.push(end, Token::ClosingTick);
        }
    }

    /// The text up to the closing quote, or nothing if the line ends first.
    fn quoted(&mut self, start: usize, quote: char) -> Option<Cow<'s, str>> {
        let mut text = Cow::Borrowed("");
        let mut indent = None;
        loop {
            append(&mut text, self.take_until(&[quote, '\\', '\n']));
            if quote == '"' && self.eat("\"\"") {
                append(&mut text, "\"");
            } else if self.eat("\\\n") {
                let width = *indent.get_or_insert_with(|| self.column(start));
                self.skip_indent(width);
            } else if self.eat("\\") {
                text.to_mut().push(self.escape(quote));
            } else if self.raw.remainder().starts_with(quote) {
                self.raw.bump(1);
                return Some(text);
            } else {
                let error = self.error(start, format!("this line lacks a closing `{quote}`"));
                self.report(error.with_help("text that spans lines goes in back-ticks"));
                return None;
            }
        }
    }

    fn column(&self, at: usize) -> usize {
        let before = self.file.text[..at].chars().rev();
        before.take_while(|&character| character != '\n').count() + 1
    }

    fn skip_indent(&mut self, width: usize) {
        let line = self.raw.remainder().chars().take(width);
        let blanks = line.take_while(|&character| character != '\n' && character.is_whitespace());
        self.raw.bump(blanks.map(char::len_utf8).sum());
    }

    /// The character that the text after a backslash stands for.
    fn escape(&mut self, quote: char) -> char {
        let start = self.offset() - 1;
        let letter = self.raw.remainder().chars().next();
        self.raw.bump(letter.map_or(0, char::len_utf8));
        let meaning = match letter {
            Some('n') => Some('\n'),
            Some('r') => Some('\r'),
            Some('t') => Some('\t'),
            Some('x') => self.code_point(2),
            Some('u') => self.code_point(4),
            Some('U') => self.code_point(8),
            _ => letter.filter(|&letter| letter == '\\' || letter == quote),
        };
        meaning.unwrap_or_else(|| {
            let known = format!(r"the escapes are \\ \{quote} \n \r \t \xHH \uHHHH \UHHHHHHHH");
            self.report(self.error(start, "invalid escape").with_help(known));
            char::REPLACEMENT_CHARACTER
        })
    }

    fn code_point(&mut self, digits: usize) -> Option<char> {
        let hex = self.raw.remainder().get(..digits)?;
        if !hex.bytes().all(|digit| digit.is_ascii_hexdigit()) {
            return None;
        }
        self.raw.bump(digits);
        char::from_u32(u32::from_str_radix(hex, 16).ok()?)
    }

    fn reject_unclosed(&mut self, start: usize, closing: &str) {
        let error = Diagnostic::error(self.file.span(start..start + 1), "this string never ends")
            .with_help(format!("close it with {closing}"))
            .with_code(Diagnostic::UNFINISHED);
        self.raw.bump(self.raw.remainder().len());
        self.reject(self.offset(), error);
    }
}

/// Copies only when there is a second piece, which most literals do not have.
fn append<'s>(text: &mut Cow<'s, str>, piece: &'s str) {
    if text.is_empty() {
        *text = Cow::Borrowed(piece);
    } else {
        text.to_mut().push_str(piece);
    }
}
