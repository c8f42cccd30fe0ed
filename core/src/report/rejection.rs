//! The report of a script that was rejected before it ran.

use crate::diagnostic::{Colour, Diagnostic, Severity, printable};
use crate::language::Language;
use crate::source::Sources;

/// The dialect's own line for the first error, since its own tools stop there; then every
/// diagnostic with its excerpt.
pub fn render_rejection(
    language: &Language,
    diagnostics: &[Diagnostic],
    sources: &Sources,
    colour: Colour,
) -> String {
    let first = diagnostics.iter().find(|it| it.severity == Severity::Error);
    let own_words = first.and_then(|error| (language.rejection)(error, sources));
    let mut text = own_words.map_or_else(String::new, |line| printable(&line) + "\n\n");
    for diagnostic in diagnostics {
        text += &diagnostic.render(sources, colour);
    }
    text
}
