//! Rules of syntax that are easier to check on a construct than to write into the grammar.

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::Span;
use rethrow_core::syntax::Mistakes;

use crate::ast::{
    Case, Declaration, Expr, ExprKind, FieldKind, Name, Section, SectionKind, Stmt, StmtKind, Try,
};
use crate::lexer::Token;

pub(super) const UNTERMINATED_TRY: &str = "Expected 'END TRY' to terminate TRY block.";
pub(super) const UNTERMINATED_WITH: &str = "Expected 'END WITH' to terminate WITH block.";

#[derive(Default)]
pub(crate) struct Checks<'s> {
    pub mistakes: Mistakes<Token<'s>>,
    /// Blocks that the wrong `END` closed.
    pub(super) wrong_ends: Vec<Diagnostic>,
    pub(super) errors: Vec<Diagnostic>,
}

impl<'s> Checks<'s> {
    fn reject(&mut self, span: Span, message: &str) -> StmtKind<'s> {
        self.errors.push(Diagnostic::error(span, message));
        StmtKind::Invalid
    }

    pub fn expression_statement(&mut self, mut expr: Expr<'s>) -> StmtKind<'s> {
        let Some(target) = expr.take_assignment_target() else {
            return StmtKind::Expr(expr);
        };
        match target.kind.into_inner() {
            ExprKind::Member(object, name) => StmtKind::SetMember(object, name, expr),
            ExprKind::Index(container, key) => StmtKind::SetIndex(container, key, expr),
            _ => self.reject(
                target.span,
                "Use LET for assignment; '=' in expressions tests equality.",
            ),
        }
    }

    pub fn declaration(&mut self, name: Name<'s>, declaration: Declaration<'s>) -> StmtKind<'s> {
        match declaration {
            Declaration::Record(kind, _) if is_string_type(kind) => {
                self.reject(kind.span, "expected `*` and a length after `STRING`")
            }
            _ => StmtKind::Dim(name, declaration),
        }
    }

    pub fn fixed_string(&mut self, name: Name<'s>, length: f64) -> StmtKind<'s> {
        if !name.text.ends_with('$') {
            return self.reject(
                name.span,
                "only a string has a length in `[ ]`: an array's bounds go in `( )`",
            );
        }
        StmtKind::Dim(name, Declaration::FixedString(length as usize))
    }

    pub fn string_length(&mut self, kind: Name<'s>, length: f64) -> usize {
        if !is_string_type(kind) {
            self.reject(kind.span, "only `STRING` takes a length");
        }
        length as usize
    }

    pub fn select(&mut self, subject: Expr<'s>, cases: Vec<Case<'s>>) -> StmtKind<'s> {
        for extra in cases.iter().filter(|case| case.patterns.is_empty()).skip(1) {
            self.reject(extra.span, "Only one CASE ELSE is allowed.");
        }
        StmtKind::Select(subject, cases)
    }

    pub fn with(
        &mut self,
        target: Expr<'s>,
        body: Vec<Stmt<'s>>,
        (end, span): (Token, Span),
    ) -> StmtKind<'s> {
        if end != Token::EndWith {
            let error = Diagnostic::error(span, UNTERMINATED_WITH);
            self.wrong_ends.push(error);
        }
        StmtKind::With(target, body)
    }

    pub fn try_block(
        &mut self,
        body: Vec<Stmt<'s>>,
        sections: Vec<Section<'s>>,
        (end, span): (Token, Span),
    ) -> StmtKind<'s> {
        self.sections(&sections);
        let message = if sections.is_empty() {
            "TRY must contain a CATCH or FINALLY block."
        } else {
            UNTERMINATED_TRY
        };
        if end != Token::EndTry {
            self.wrong_ends.push(Diagnostic::error(span, message));
        } else if sections.is_empty() {
            self.reject(span, message);
        }
        StmtKind::Try(Try { body, sections })
    }

    fn sections(&mut self, sections: &[Section<'s>]) {
        let (mut first_catch, mut first_finally) = (None, None);
        for section in sections {
            if let SectionKind::Catch(Some(name)) = section.kind
                && !name.text.ends_with('$')
            {
                let message = "CATCH variable must be a string (use '$' suffix).";
                self.reject(name.span, message);
            }
            let (first, keyword) = match section.kind {
                SectionKind::Catch(_) => (&mut first_catch, "CATCH"),
                SectionKind::Finally => (&mut first_finally, "FINALLY"),
            };
            let first = *first.get_or_insert(section.heading);
            if first != section.heading {
                let message = format!("Only one {keyword} block is allowed per TRY.");
                let error = Diagnostic::error(section.heading, message);
                self.errors
                    .push(error.with_related(first, "the first is here"));
            }
        }
    }
}

fn is_string_type(name: Name) -> bool {
    matches!(FieldKind::named(name), FieldKind::String)
}
