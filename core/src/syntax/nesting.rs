//! The limit on how deeply source may nest.

use crate::diagnostic::Diagnostic;
use crate::source::Span;

pub const MAX_NESTING: usize = 500;

/// Counts open brackets and blocks. Chains of operators, `else if` arms or items do not count.
#[derive(Clone, Debug, Default)]
pub struct Nesting {
    depth: usize,
}

impl Nesting {
    pub fn open(&mut self, span: Span) -> Result<(), Box<Diagnostic>> {
        self.depth += 1;
        if self.depth <= MAX_NESTING {
            return Ok(());
        }
        Err(Box::new(too_deep(span)))
    }

    pub fn close(&mut self) {
        self.depth = self.depth.saturating_sub(1);
    }
}

/// The error for what lies deeper than [`MAX_NESTING`].
pub fn too_deep(span: Span) -> Diagnostic {
    let message = format!("nesting is too deep: the limit is {MAX_NESTING} levels");
    Diagnostic::error(span, message).with_help("move the inner part into a function or a variable")
}
