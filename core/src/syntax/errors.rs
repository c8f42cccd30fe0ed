//! The errors of a script, gathered so that one run reports them all.

use crate::diagnostic::{Diagnostic, nearest};
use crate::source::Span;
use crate::tree::Expr;

/// The most errors that one script reports. A parser stops recovering there, to stay quick on junk.
pub const MAX_ERRORS: usize = 100;

/// What a lowering objects to. It goes on after each, and its tree is then thrown away.
#[derive(Debug, Default)]
pub struct Errors(Vec<Diagnostic>);

impl Errors {
    pub fn push(&mut self, error: Diagnostic) {
        self.0.push(error);
    }

    /// Notes an error that needs no more than a message.
    pub fn add(&mut self, span: Span, message: impl Into<String>) {
        self.push(Diagnostic::error(span, message));
    }

    /// Notes an error, and gives something to stand for the code that has it.
    pub fn reject(&mut self, error: Diagnostic) -> Expr {
        let stand_in = Expr::nil(error.span);
        self.push(error);
        stand_in
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether there are as many as will be shown.
    pub fn is_full(&self) -> bool {
        self.0.len() >= MAX_ERRORS
    }

    /// [`nearest`], until there are enough errors: each search goes through every known name.
    pub fn suggest<'a>(
        &self,
        unknown: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) -> Option<&'a str> {
        if self.is_full() {
            return None;
        }
        nearest(unknown, known)
    }

    /// Fails with the first errors in the order of the text, if there are any.
    pub fn finish(self) -> Result<(), Vec<Diagnostic>> {
        let mut errors = self.0;
        if errors.is_empty() {
            return Ok(());
        }
        errors.sort_by_key(|error| error.span.start);
        errors.dedup();
        errors.truncate(MAX_ERRORS);
        Err(errors)
    }
}

impl Extend<Diagnostic> for Errors {
    fn extend<T: IntoIterator<Item = Diagnostic>>(&mut self, errors: T) {
        self.0.extend(errors);
    }
}

impl IntoIterator for Errors {
    type Item = Diagnostic;
    type IntoIter = std::vec::IntoIter<Diagnostic>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

/// Puts diagnostics in the order of the text, where a second at one place only echoes the first.
pub fn first_at_each_place(diagnostics: impl IntoIterator<Item = Diagnostic>) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::from_iter(diagnostics);
    diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
    diagnostics.dedup_by_key(|diagnostic| diagnostic.span.start);
    diagnostics.truncate(MAX_ERRORS);
    diagnostics
}
