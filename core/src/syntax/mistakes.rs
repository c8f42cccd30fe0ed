//! The syntax errors that a grammar's `!` rules step over.

use lalrpop_util::ErrorRecovery;

use super::{Expected, MAX_ERRORS, ParseError};
use crate::diagnostic::Diagnostic;
use crate::source::{Offset, Span};

/// The parameter of every grammar, for the rule
/// `Mistake: () = <@L> <!> <@R> =>? mistakes.record(<>);`.
pub struct Mistakes<Token>(Vec<Mistake<Token>>);

pub struct Mistake<Token> {
    pub error: ParseError<Token>,
    /// The text that the parser gave up on.
    pub skipped: Span,
}

impl<Token> Default for Mistakes<Token> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<Token> Mistakes<Token> {
    /// Keeps an error for later, or gives it back to end the parse if there are too many.
    pub fn record(
        &mut self,
        start: Offset,
        recovery: ErrorRecovery<Offset, Token, Box<Diagnostic>>,
        end: Offset,
    ) -> Result<(), ParseError<Token>> {
        if self.0.len() >= MAX_ERRORS {
            return Err(recovery.error);
        }
        self.push(recovery.error, Span::new(start, end));
        Ok(())
    }

    /// Gives what was parsed of the `whole` text, or else notes the error that ended the parse.
    pub fn accept<Tree>(
        &mut self,
        parsed: Result<Tree, ParseError<Token>>,
        whole: Span,
    ) -> Option<Tree> {
        parsed.map_err(|error| self.push(error, whole)).ok()
    }

    /// As [`Self::accept`]. But no `!` rule can step over a token that closes nothing, so after one
    /// that `is_stray`, `parse_from` its end reads the rest afresh, for its mistakes alone.
    pub fn accept_or_resume<Tree>(
        &mut self,
        mut parsed: Result<Tree, ParseError<Token>>,
        whole: Span,
        is_stray: impl Fn(&Token) -> bool,
        parse_from: impl Fn(&mut Self, Offset) -> Result<Tree, ParseError<Token>>,
    ) -> Option<Tree> {
        let is_complete = parsed.is_ok();
        while let Err(ParseError::UnrecognizedToken { token, .. }) = &parsed
            && is_stray(&token.1)
            && self.0.len() < MAX_ERRORS
        {
            let stray = Span::new(token.0, token.2);
            self.accept(parsed, stray);
            parsed = parse_from(self, stray.end);
        }
        self.accept(parsed, whole).filter(|_| is_complete)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn push(&mut self, error: ParseError<Token>, skipped: Span) {
        self.0.push(Mistake { error, skipped });
    }
}

impl<Token> IntoIterator for Mistakes<Token> {
    type Item = Mistake<Token>;
    type IntoIter = std::vec::IntoIter<Self::Item>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<Token> Mistake<Token> {
    /// The token that the grammar did not expect, if a token is to blame.
    pub fn found(&self) -> Option<&Token> {
        match &self.error {
            ParseError::UnrecognizedToken { token, .. } => Some(&token.1),
            _ => None,
        }
    }

    pub fn expected(&self) -> Expected<'_> {
        match &self.error {
            ParseError::UnrecognizedToken { expected, .. }
            | ParseError::UnrecognizedEof { expected, .. } => Expected(expected),
            _ => Expected(&[]),
        }
    }

    pub fn is_at_end(&self) -> bool {
        matches!(self.error, ParseError::UnrecognizedEof { .. })
    }
}
