//! The comments that allow a warning: `rethrow: allow(name, ...)` and `rethrow: allow-file(...)`.

use std::collections::BTreeSet;

use foldhash::HashSet;

use super::RULES;
use crate::diagnostic::{Diagnostic, nearest};
use crate::language::Language;
use crate::source::{Offset, SourceFile, Sources};
use crate::tree::{Comment, Program};

const UNKNOWN_RULE: &str = "unknown-rule";

struct Directive<'a> {
    is_for_file: bool,
    names: Vec<&'a str>,
}

impl<'a> Directive<'a> {
    /// It starts the comment, after any further marks such as `##`, and a reason may follow it.
    fn of(comment: &'a Comment) -> Option<Self> {
        let text = comment
            .text
            .trim_start_matches(|it: char| !it.is_alphanumeric());
        let text = text.strip_prefix("rethrow:")?;
        let (verb, rest) = text.split_once('(')?;
        let is_for_file = match verb.trim() {
            "allow" => false,
            "allow-file" => true,
            _ => return None,
        };
        let (names, _) = rest.split_once(')')?;
        let names = names.split(',').map(str::trim).collect();
        Some(Self { is_for_file, names })
    }
}

/// Drops the warnings that the program's comments allow.
pub fn silence(program: &Program, sources: &Sources, warnings: &mut Vec<Diagnostic>) {
    if !warnings.is_empty() {
        let allowances = Allowances::of(program, sources);
        warnings.retain(|warning| !allowances.cover(warning, sources));
    }
}

/// Where each rule is allowed, by its name. A file is known by its base.
#[derive(Default)]
struct Allowances<'a> {
    files: HashSet<(&'a str, Offset)>,
    lines: BTreeSet<(&'a str, Offset, usize)>,
}

impl<'a> Allowances<'a> {
    fn of(program: &'a Program, sources: &Sources) -> Self {
        let lone_comments = program.comments.iter().filter_map(|comment| {
            let file = sources.file(comment.span.start);
            starts_line(comment, file).then(|| (file.base, file.line(comment.span.start)))
        });
        let lone_comments: HashSet<(Offset, usize)> = lone_comments.collect();

        let mut allowances = Self::default();
        for comment in &program.comments {
            let Some(directive) = Directive::of(comment) else {
                continue;
            };
            let file = sources.file(comment.span.start);
            for name in directive.names {
                if directive.is_for_file {
                    allowances.files.insert((name, file.base));
                    continue;
                }
                // A comment on a line of its own reaches down to the next line of code.
                let mut line = file.line(comment.span.start);
                while allowances.lines.insert((name, file.base, line))
                    && (lone_comments.contains(&(file.base, line)) || is_blank(file, line))
                {
                    line += 1;
                }
            }
        }
        allowances
    }

    fn cover(&self, warning: &Diagnostic, sources: &Sources) -> bool {
        let name = warning.code.unwrap_or_default();
        let file = sources.file(warning.span.start);
        let first = file.line(warning.span.start);
        let last = file.line(warning.span.end.saturating_sub(1)).max(first);
        let lines = (name, file.base, first)..=(name, file.base, last);
        self.files.contains(&(name, file.base)) || self.lines.range(lines).next().is_some()
    }
}

fn is_blank(file: &SourceFile, line: usize) -> bool {
    file.line_text(line).is_some_and(|it| it.trim().is_empty())
}

fn starts_line(comment: &Comment, file: &SourceFile) -> bool {
    let before = &file.text[..file.range(comment.span).start];
    let before = before.trim_end_matches([' ', '\t']);
    before.is_empty() || before.ends_with('\n')
}

/// A warning for each name in a directive that nothing has, since that allows nothing.
pub(super) fn unknown_names(program: &Program, language: &Language) -> Vec<Diagnostic> {
    let own = language.conventions.own_warnings.iter().copied();
    let shared = RULES.iter().map(|rule| rule.name).chain([UNKNOWN_RULE]);
    let known: Vec<&str> = shared.chain(own).collect();
    let objection = |comment: &Comment| {
        let names = Directive::of(comment)?.names;
        let name = names.into_iter().find(|name| !known.contains(name))?;
        let help = match nearest(name, known.iter().copied()) {
            Some(near) => format!("did you mean `{near}`?"),
            None => "a warning shows its name in brackets".to_owned(),
        };
        let warning = Diagnostic::warning(comment.span, format!("no rule is named `{name}`"));
        Some(warning.with_code(UNKNOWN_RULE).with_help(help))
    };
    program.comments.iter().filter_map(objection).collect()
}
