//! Tracks the open brackets and blocks, to give line ends their meaning and one-line IFs an end.

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::Span;
use rethrow_core::syntax::Nesting;

use super::Token;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Open {
    /// Parentheses, or the brackets of an index.
    Arguments,
    Array,
    Table,
    Function,
    For,
    While,
    Try,
    /// An IF whose form the end of its condition will show.
    Condition,
    BlockIf,
    LineIf,
    /// The ELSE part of a one-line IF.
    LineElse,
}

impl Open {
    pub(super) fn is_bracket(self) -> bool {
        matches!(self, Self::Arguments | Self::Array | Self::Table)
    }

    fn opened_by(token: Token) -> Option<Self> {
        use Token::*;
        Some(match token {
            OpenCall | OpenGroup | OpenIndex | OptionalCall | OptionalIndex => Self::Arguments,
            OpenArray => Self::Array,
            OpenBrace => Self::Table,
            Function | Sub => Self::Function,
            For | ForEach => Self::For,
            While => Self::While,
            Try => Self::Try,
            If => Self::Condition,
            _ => return None,
        })
    }

    fn is_closed_by(self, token: Token) -> bool {
        use Token::*;
        match self {
            Self::Arguments => matches!(token, CloseParen | CloseBracket),
            Self::Array => token == CloseBracket,
            Self::Table => token == CloseBrace,
            Self::Function => matches!(token, EndFunction | EndSub),
            Self::For => matches!(token, EndFor | Next),
            Self::While => token == EndWhile,
            Self::Try => token == EndTry,
            Self::Condition | Self::BlockIf | Self::LineIf | Self::LineElse => token == EndIf,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Blocks {
    /// Each with the token that opened it.
    open: Vec<(Open, Span)>,
    /// The token that opened the first block or bracket to be left open, and where that showed.
    left_open: Option<(Span, Span)>,
    /// Something was closed that was not the innermost, or not open at all.
    has_misplaced_end: bool,
    nesting: Nesting,
}

impl Blocks {
    pub(super) fn innermost(&self) -> Option<Open> {
        self.open.last().map(|(open, _)| *open)
    }

    pub(super) fn in_brackets(&self) -> bool {
        self.innermost().is_some_and(Open::is_bracket)
    }

    /// Forgets brackets that were never closed, so that the next line is read as a statement.
    pub(super) fn abandon_brackets(&mut self) {
        while self.in_brackets() {
            self.close();
        }
    }

    /// Closes the brackets whose ends are in a text that could not be read.
    pub(super) fn close_brackets_in(&mut self, text: &str) {
        let mut own: usize = 0;
        for character in text.chars() {
            match character {
                '(' | '[' | '{' => own += 1,
                ')' | ']' | '}' if own > 0 => own -= 1,
                ')' | ']' | '}' if self.in_brackets() => self.close(),
                _ => {}
            }
        }
    }

    /// Whether every block so far has its own end.
    pub(super) fn are_balanced(&self) -> bool {
        self.open.is_empty() && !self.has_misplaced_end
    }

    /// Closes the innermost one-line IF if it cannot go on with `token`.
    pub(super) fn end_line_if_before(&mut self, token: Token) -> bool {
        let ends_line = matches!(token, Token::Newline | Token::Catch)
            || (token.ends_block() && token != Token::EndIf);
        let ends = match self.innermost() {
            Some(Open::LineIf) => ends_line,
            Some(Open::LineElse) => ends_line || matches!(token, Token::Else | Token::ElseIf),
            _ => false,
        };
        if ends {
            self.close();
        }
        ends
    }

    /// Decides the form of an IF whose condition may have ended with `previous`.
    pub(super) fn settle_if(&mut self, previous: Token, token: Token) {
        if self.innermost() != Some(Open::Condition) {
            return;
        }
        let starts_statement = token.is_statement_keyword() || matches!(token, Token::Name(_));
        if matches!(token, Token::Newline | Token::Colon) {
            self.turn_into(Open::BlockIf);
        } else if previous == Token::Then || (previous.ends_operand() && starts_statement) {
            self.turn_into(Open::LineIf);
        }
    }

    pub(super) fn follow(&mut self, token: Token, span: Span) -> Result<(), Box<Diagnostic>> {
        if let Some(open) = Open::opened_by(token) {
            self.open.push((open, span));
            return self.nesting.open(span);
        }
        match (self.innermost(), token) {
            (Some(Open::LineIf), Token::Else) => self.turn_into(Open::LineElse),
            (Some(Open::LineIf), Token::ElseIf) => self.turn_into(Open::Condition),
            (Some(open), _) if open.is_closed_by(token) => self.close(),
            _ if token.ends_block() => self.close_through(token, span),
            _ => {}
        }
        Ok(())
    }

    /// Closes the block that `token` ends, and whatever the script left open inside it.
    fn close_through(&mut self, token: Token, span: Span) {
        let innermost = self.open.last().map(|(_, opener)| (*opener, span));
        self.left_open = self.left_open.or(innermost);
        self.has_misplaced_end = true;
        let closes = |(open, _): &(Open, Span)| open.is_closed_by(token);
        if let Some(depth) = self.open.iter().rposition(closes) {
            while self.open.len() > depth {
                self.close();
            }
        }
    }

    /// Shows, on the error that an unclosed block caused, where that block began.
    pub(super) fn explain(&self, errors: &mut [Diagnostic]) {
        for error in errors {
            let opener = match (self.left_open, self.open.last()) {
                (Some((opener, noticed)), _) if noticed == error.span => opener,
                (_, Some((_, opener))) if error.code == Some(Diagnostic::UNFINISHED) => *opener,
                _ => continue,
            };
            error.related.push((opener, "this is still open".into()));
        }
    }

    fn turn_into(&mut self, form: Open) {
        if let Some((innermost, _)) = self.open.last_mut() {
            *innermost = form;
        }
    }

    fn close(&mut self) {
        self.open.pop();
        self.nesting.close();
    }
}
