//! The limit on how deeply source may nest.

use crate::diagnostic::Diagnostic;
use crate::source::Span;

pub const MAX_NESTING: usize = 500;

/// Counts open brackets and blocks. Chains of operators, `else if` arms or items do not count.
#[derive(Debug, Default)]
pub struct Nesting {
    depth: usize,
}

impl Nesting {
    pub fn open(&mut self, span: Span) -> Result<(), Box<Diagnostic>> {
        self.depth += 1;
        if self.depth <= MAX_NESTING {
            return Ok(());
        }
        let message = format!("nesting is too deep: the limit is {MAX_NESTING} levels");
        let error = Diagnostic::error(span, message)
            .with_help("move the inner part into a function or a variable");
        Err(Box::new(error))
    }

    pub fn close(&mut self) {
        self.depth = self.depth.saturating_sub(1);
    }
}
