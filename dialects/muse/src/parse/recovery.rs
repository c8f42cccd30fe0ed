//! Tells the mistakes that are worth reporting from those that only echo an earlier one.

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::{Offset, SourceFile, Span};
use rethrow_core::syntax::{Mistakes, ParseError};

use crate::lexer::{Lexeme, Lexer, Remarks, Token};

/// Leaves out what the lexer has reported, and what only follows from an earlier mistake.
pub(super) fn independent<'s>(
    mistakes: Mistakes<Lexeme<'s>>,
    remarks: &Remarks,
    file: &SourceFile,
    diagnose: impl Fn(ParseError<Lexeme<'s>>) -> Diagnostic,
) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    if mistakes.is_empty() {
        return errors;
    }
    let outline = Outline::new(file);
    let mut trusted_from = file.base;
    for mistake in mistakes {
        let is_cut_short = mistake.is_at_end() && remarks.is_cut_short;
        let error = diagnose(mistake.error);
        let before = Span::new(mistake.skipped.start, error.span.end);
        let is_lexers = remarks
            .errors
            .iter()
            .any(|it| before.contains(it.span.start));
        if error.span.start >= trusted_from && !is_cut_short && !is_lexers {
            errors.push(error);
        }
        trusted_from = trusted_from.max(outline.back_in_step(mistake.skipped));
    }
    errors
}

/// How many braces are open at each token of a file.
///
/// When recovery skips a brace without its partner, the parser is out of step with the file and
/// would blame correct code until the outermost one closes. Other brackets hold no items, so the
/// parser forgets them.
struct Outline(Vec<(Offset, usize)>);

impl Outline {
    fn new(file: &SourceFile) -> Self {
        let mut depth: usize = 0;
        let depths = Lexer::new(file).map(|(start, Lexeme(token, _), _)| {
            let before = depth;
            match token {
                Token::OpenBrace | Token::OpenMembers => depth += 1,
                Token::CloseBrace => depth = depth.saturating_sub(1),
                _ => {}
            }
            (start, before)
        });
        Self(depths.collect())
    }

    /// Where errors can be trusted again after the parser skipped some text.
    fn back_in_step(&self, skipped: Span) -> Offset {
        let from = |offset| &self.0[self.0.partition_point(|&(start, _)| start < offset)..];
        let depth_at = |offset| from(offset).first().map(|&(_, depth)| depth);
        if depth_at(skipped.start) == depth_at(skipped.end) {
            return skipped.end;
        }
        let outermost = from(skipped.end).iter().find(|&&(_, depth)| depth == 0);
        outermost.map_or(Offset::MAX, |&(start, _)| start)
    }
}
