//! Finds mistakes in a program's error handling, without running it.
//!
//! Each of the [`RULES`] is written once, over the shared tree, and learns what differs between
//! dialects from their `Conventions`. A rule speaks only when it is sure. All of it takes time
//! in proportion to the program.

mod catchers;
mod escapes;
mod rules;
mod shape;
mod silence;
mod steps;
mod subject;
mod survey;

use crate::diagnostic::Diagnostic;
use crate::language::Language;
use crate::source::Sources;
use crate::tree::Program;

pub use escapes::{Escape, Escapes, escapes};
pub use rules::{RULES, Rule, UNKNOWN_FUNCTION};
pub use silence::silence;
pub use subject::Neighbours;

use subject::Subject;

/// The warnings of every rule, with those that the lowering gave, in the order of the text. What
/// a comment allows is left out.
pub fn check(
    program: &Program,
    language: &Language,
    sources: &Sources,
    neighbours: &Neighbours,
    mut warnings: Vec<Diagnostic>,
) -> Vec<Diagnostic> {
    let subject = Subject::new(program, language, neighbours);
    for rule in &RULES {
        let found = (rule.find)(&subject).into_iter();
        warnings.extend(found.map(|warning| warning.with_code(rule.name)));
        for warning in &mut warnings {
            if warning.code == Some(rule.name) && warning.help.is_empty() {
                warning.help.push(rule.help.to_owned());
            }
        }
    }
    warnings.extend(silence::unknown_names(program, language));
    silence(program, sources, &mut warnings);
    // A lowering may put one piece of the text into the tree twice.
    warnings.sort_by_key(|warning| (warning.span.start, warning.code));
    warnings.dedup_by_key(|warning| (warning.span.start, warning.code));
    warnings
}
