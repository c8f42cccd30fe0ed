//! Tells the mistakes that are worth reporting from those that only echo an earlier one.

use foldhash::HashSet;
use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::{SourceFile, Sources};
use rethrow_core::syntax::first_at_each_place;

use super::checks::Checks;
use super::{diagnose, is_between_statements};

struct Candidate {
    error: Diagnostic,
    /// It is about how blocks pair up, which an earlier mistake may have upset.
    may_be_echo: bool,
}

/// The lexer's errors, and those of the grammar that stand by themselves, in the order of the text.
pub(super) fn independent(
    lexical: Vec<Diagnostic>,
    checks: Checks,
    file: &SourceFile,
    sources: &Sources,
) -> Vec<Diagnostic> {
    let mistakes = checks.mistakes.into_iter().map(|mistake| {
        let is_at_closer = mistake.found().is_none_or(|found| found.ends_section());
        Candidate {
            may_be_echo: is_at_closer && is_between_statements(mistake.expected()),
            error: diagnose(mistake, sources),
        }
    });
    let wrong_ends = checks.wrong_ends.into_iter().map(|error| Candidate {
        error,
        may_be_echo: true,
    });
    let mut candidates: Vec<Candidate> = mistakes.chain(wrong_ends).collect();

    let line = |error: &Diagnostic| file.line(error.span.start);
    let unreadable_lines: HashSet<usize> = lexical.iter().map(line).collect();
    candidates.retain(|it| !unreadable_lines.contains(&line(&it.error)));

    let all = candidates.iter().map(|it| &it.error).chain(&lexical);
    let first = all.map(|error| error.span.start).min();
    candidates.retain(|it| !it.may_be_echo || Some(it.error.span.start) == first);

    let kept = candidates.into_iter().map(|it| it.error);
    first_at_each_place(lexical.into_iter().chain(kept).chain(checks.errors))
}
