//! Words a parser's complaint as "expected this, found that".

use super::ParseError;
use crate::diagnostic::Diagnostic;
use crate::source::{Sources, Span};

const MOST_CHOICES: usize = 6;
const LONGEST_QUOTE: usize = 30;

/// Terminals that read better under one name, such as "an expression".
pub struct Group {
    pub name: &'static str,
    /// The group is named when all of these are expected.
    pub witnesses: &'static [&'static str],
    /// The terminals that the name then stands for, separated by spaces. One that has a space of
    /// its own is written with `_` in its place.
    pub members: &'static str,
}

/// How a dialect speaks of its tokens.
///
/// A grammar names each terminal as the user would type it (`"END TRY"`, `"("`), or, for a class
/// of tokens, in words that start with an article (`"a name"`, `"the end of the line"`).
pub struct Vocabulary {
    /// Tried in order, so the wider group comes first.
    pub groups: &'static [Group],
}

/// The terminals that a grammar would have taken in place of the one that it found.
#[derive(Clone, Copy)]
pub struct Expected<'a>(pub &'a [String]);

impl Expected<'_> {
    pub fn has(self, terminal: &str) -> bool {
        self.0.iter().any(|name| name.trim_matches('"') == terminal)
    }

    pub fn is_only(self, terminal: &str) -> bool {
        self.0.len() == 1 && self.has(terminal)
    }
}

impl Vocabulary {
    /// [`Self::diagnose`], with any help that `advice` has for the unexpected token.
    pub fn diagnose_with_advice<Token>(
        &self,
        error: ParseError<Token>,
        sources: &Sources,
        advice: impl FnOnce(&Token, Expected) -> Option<&'static str>,
    ) -> Diagnostic {
        let help = match &error {
            ParseError::UnrecognizedToken { token, expected } => {
                advice(&token.1, Expected(expected))
            }
            _ => None,
        };
        self.diagnose(error, sources).with_optional_help(help)
    }

    pub fn diagnose<Token>(&self, error: ParseError<Token>, sources: &Sources) -> Diagnostic {
        let (span, found, expected) = match error {
            ParseError::User { error } => return *error,
            ParseError::UnrecognizedEof { location, expected } => {
                let span = Span::point(location);
                return self
                    .mismatch(span, "the end of the file", &expected)
                    .with_code(Diagnostic::UNFINISHED);
            }
            ParseError::InvalidToken { location } => {
                let span = Span::new(location, location + 1);
                (span, quote(span, sources), Vec::new())
            }
            ParseError::UnrecognizedToken { token, expected } => {
                let span = Span::new(token.0, token.2);
                (span, quote(span, sources), expected)
            }
            ParseError::ExtraToken { token } => {
                let span = Span::new(token.0, token.2);
                (span, quote(span, sources), Vec::new())
            }
        };
        let diagnostic = self.mismatch(span, &found, &expected);
        if span.start == sources.file(span.start).whole().end {
            return diagnostic.with_code(Diagnostic::UNFINISHED);
        }
        diagnostic
    }

    fn mismatch(&self, span: Span, found: &str, expected: &[String]) -> Diagnostic {
        match self.choices(expected) {
            Some(wanted) => Diagnostic::error(span, format!("expected {wanted}, found {found}"))
                .with_label(format!("expected {wanted}")),
            None => Diagnostic::error(span, format!("did not expect {found} here")),
        }
    }

    fn choices(&self, expected: &[String]) -> Option<String> {
        let mut terminals: Vec<String> = expected.iter().filter_map(|t| unquote(t)).collect();
        let mut names = Vec::new();
        for group in self.groups {
            let is_expected = |witness: &&str| terminals.iter().any(|t| t == witness);
            if group.witnesses.iter().all(is_expected) {
                terminals.retain(|terminal| !group.has(terminal));
                names.push(group.name.to_owned());
            }
        }
        for terminal in terminals.iter().map(|terminal| spell(terminal)) {
            if !names.contains(&terminal) {
                names.push(terminal);
            }
        }
        if names.len() > MOST_CHOICES {
            names.truncate(MOST_CHOICES - 1);
            names.push("the like".to_owned());
        }
        let last = names.pop()?;
        if names.is_empty() {
            return Some(last);
        }
        Some(format!("{} or {last}", names.join(", ")))
    }
}

impl Group {
    fn has(&self, terminal: &str) -> bool {
        let mut members = self.members.split_whitespace();
        self.witnesses.contains(&terminal)
            || members.any(|member| member == terminal || member.replace('_', " ") == terminal)
    }
}

/// A terminal whose name is not in quotes is internal to its grammar, and is never mentioned.
fn unquote(terminal: &str) -> Option<String> {
    let inner = terminal.strip_prefix('"')?.strip_suffix('"')?;
    Some(inner.replace("\\\"", "\"").replace("\\\\", "\\"))
}

fn spell(terminal: &str) -> String {
    let articles = ["a ", "an ", "the "];
    if articles.iter().any(|article| terminal.starts_with(article)) {
        terminal.to_owned()
    } else {
        format!("`{terminal}`")
    }
}

fn quote(span: Span, sources: &Sources) -> String {
    let text = sources.slice(span);
    let line = text.lines().next().unwrap_or_default().trim();
    if span.start == sources.file(span.start).whole().end {
        "the end of the file".to_owned()
    } else if line.is_empty() {
        "the end of the line".to_owned()
    } else if line.len() > LONGEST_QUOTE {
        format!("`{}...`", &line[..line.floor_char_boundary(LONGEST_QUOTE)])
    } else {
        format!("`{line}`")
    }
}
