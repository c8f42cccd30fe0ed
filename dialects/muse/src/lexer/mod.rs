//! The token stream, which settles what one token of lookahead cannot.
//!
//! * A keyword after `.` or `fn` is a name.
//! * A [`Token::Gap`] goes between a `}` and a token that cannot continue the expression.
//! * A [`Token::NoOperand`] follows a bare `return`, `break` or `throw`.
//! * `else`, `.` and `{` become tokens of their own where they bind differently.

mod literal;
mod scanner;
mod token;

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::{Offset, SourceFile, Span};
use rethrow_core::syntax::Spanned;

use crate::ast::{Literal, RegexLiteral};
use scanner::Scanner;
pub(crate) use token::Token;

#[derive(Clone, Debug)]
pub(crate) struct Lexeme<'s>(pub Token, pub Payload<'s>);

#[derive(Clone, Debug)]
pub(crate) enum Payload<'s> {
    None,
    /// A name or keyword, or a symbol or label without its sigil.
    Word(&'s str),
    Literal(Literal<'s>),
    Regex(Box<RegexLiteral<'s>>),
}

impl From<Token> for Lexeme<'_> {
    fn from(token: Token) -> Self {
        Self(token, Payload::None)
    }
}

/// What the tokens so far say about the next one.
#[derive(Clone, Copy, PartialEq, Eq)]
enum After {
    Anything,
    /// `.` or `fn`.
    NameMarker,
    Loop,
    LoopBody,
    Brace,
    /// `return`, `throw`, `break` or `break @label`.
    Exit,
    /// `new`, `struct` or a dot in the path that they start.
    PathMarker,
    Path,
}

pub(crate) struct Lexer<'s> {
    scanner: Scanner<'s>,
    /// A token that was scanned, and has to wait behind an inserted one.
    held: Option<(Lexeme<'s>, Span)>,
    after: After,
    end: Offset,
    /// For each open brace, whether it is the body of a `loop`.
    braces: Vec<bool>,
}

/// What the lexer saw besides tokens.
pub(crate) struct Remarks {
    pub comments: Vec<Span>,
    pub errors: Vec<Diagnostic>,
    pub is_cut_short: bool,
}

impl<'s> Lexer<'s> {
    pub(crate) fn new(file: &'s SourceFile) -> Self {
        Self {
            scanner: Scanner::new(file),
            held: None,
            after: After::Anything,
            end: file.base,
            braces: Vec::new(),
        }
    }

    pub(crate) fn finish(self) -> Remarks {
        Remarks {
            comments: self.scanner.comments,
            errors: self.scanner.errors,
            is_cut_short: self.scanner.is_cut_short,
        }
    }

    fn peek(&mut self) -> Option<(Token, Span)> {
        if self.held.is_none() {
            self.held = self.scanner.next();
        }
        self.held.as_ref().map(|(lexeme, span)| (lexeme.0, *span))
    }

    /// The token that the source leaves out before the next one.
    fn insertion(&mut self) -> Option<(Token, Span)> {
        match (self.after, self.peek()) {
            (After::LoopBody, Some((Token::While, _))) => None,
            // A gap has the next token's span, so that an error at it quotes that token.
            (After::Brace | After::LoopBody, Some((next, span))) if next.starts_afresh() => {
                Some((Token::Gap, span))
            }
            (After::Exit, next) if next.is_none_or(|(next, _)| next.ends_operand()) => {
                Some((Token::NoOperand, Span::new(self.end, self.end)))
            }
            _ => None,
        }
    }

    fn in_context(&mut self, token: Token) -> Token {
        match (self.after, token) {
            (After::NameMarker | After::PathMarker, _) if token.is_keyword() => Token::Name,
            (After::Path, Token::Dot) => Token::PathDot,
            (After::Path, Token::OpenBrace) => Token::OpenMembers,
            (_, Token::Else) => match self.peek() {
                Some((Token::If | Token::OpenBrace, _)) => Token::ElsePrimary,
                _ => token,
            },
            _ => token,
        }
    }

    fn step(&mut self, token: Token) -> After {
        match token {
            Token::Dot | Token::Fn => After::NameMarker,
            Token::Loop => After::Loop,
            Token::Return | Token::Throw | Token::Break => After::Exit,
            Token::Label if self.after == After::Exit => After::Exit,
            Token::New | Token::Struct | Token::PathDot => After::PathMarker,
            Token::Name | Token::Root if self.after == After::PathMarker => After::Path,
            Token::OpenBrace | Token::OpenMembers => {
                self.braces.push(self.after == After::Loop);
                After::Anything
            }
            Token::CloseBrace => match self.braces.pop() {
                Some(true) => After::LoopBody,
                _ => After::Brace,
            },
            Token::CloseHole => {
                self.braces.pop();
                After::Anything
            }
            _ => After::Anything,
        }
    }
}

impl<'s> Iterator for Lexer<'s> {
    type Item = Spanned<Lexeme<'s>>;

    fn next(&mut self) -> Option<Self::Item> {
        if let Some((token, span)) = self.insertion() {
            self.after = After::Anything;
            return Some((span.start, token.into(), span.end));
        }
        let (Lexeme(token, payload), span) = self.held.take()?;
        let token = self.in_context(token);
        self.after = self.step(token);
        self.end = span.end;
        let token = match token {
            Token::CloseHole => Token::CloseBrace,
            other => other,
        };
        Some((span.start, Lexeme(token, payload), span.end))
    }
}
