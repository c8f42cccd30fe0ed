//! Conditional compilation: `#const`, `#if`, `#else if`, `#else`, `#end if` and `#error`.

use foldhash::HashMap;

use rethrow_core::diagnostic::{Diagnostic, nearest};
use rethrow_core::source::Span;

/// The constants that `#if` can test, by their names in lower case.
pub(crate) type Constants = HashMap<String, bool>;

type Outcome<T> = Result<T, Box<Diagnostic>>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Branch {
    /// No condition was true so far.
    Seeking,
    Taken,
    /// An earlier branch was taken, or the whole `#if` is skipped.
    Passed,
}

#[derive(Clone)]
struct Conditional {
    span: Span,
    branch: Branch,
    has_else: bool,
}

#[derive(Clone)]
pub(super) struct Directives {
    constants: Constants,
    open: Vec<Conditional>,
}

impl Directives {
    pub(super) fn new(constants: Constants) -> Self {
        Self {
            constants,
            open: Vec::new(),
        }
    }

    pub(super) fn is_skipping(&self) -> bool {
        self.open
            .last()
            .is_some_and(|innermost| innermost.branch != Branch::Taken)
    }

    /// Obeys a directive, given the rest of the line after its `#`.
    pub(super) fn obey(&mut self, line: &str, span: Span) -> Outcome<()> {
        let code = line.split('\'').next().unwrap_or_default();
        let code = code.to_ascii_lowercase().replace('=', " = ");
        let words: Vec<&str> = code
            .split_whitespace()
            .take_while(|word| *word != "rem")
            .collect();
        match words.as_slice() {
            ["if", condition @ ..] => self.begin(condition, span),
            ["else", "if", condition @ ..] | ["elseif", condition @ ..] => {
                self.alternative(Some(condition), span)
            }
            ["else"] => self.alternative(None, span),
            ["end", "if"] | ["endif"] => match self.open.pop() {
                Some(_) => Ok(()),
                None => reject(span, "this `#END IF` has no `#IF`"),
            },
            _ if self.is_skipping() => Ok(()),
            ["const", name, "=", value] if is_constant_name(name) => {
                let value = self.value(value, span)?;
                self.constants.insert((*name).to_owned(), value);
                Ok(())
            }
            ["const", ..] => reject(
                span,
                "expected `#CONST name = ` and TRUE, FALSE or a constant",
            ),
            ["error", ..] => reject(span, format!("#{}", line.trim())),
            _ => reject(
                span,
                "expected `#CONST`, `#IF`, `#ELSE`, `#END IF` or `#ERROR`",
            ),
        }
    }

    /// The error for an `#if` that is still open at the end of the file.
    pub(super) fn unclosed(&self) -> Option<Diagnostic> {
        let error = Diagnostic::error(self.open.last()?.span, "this `#IF` has no `#END IF`");
        Some(error.with_code(Diagnostic::UNFINISHED))
    }

    fn begin(&mut self, condition: &[&str], span: Span) -> Outcome<()> {
        let branch = if self.is_skipping() {
            Branch::Passed
        } else {
            Branch::Seeking
        };
        self.open.push(Conditional {
            span,
            branch,
            has_else: false,
        });
        self.alternative(Some(condition), span)
    }

    fn alternative(&mut self, condition: Option<&[&str]>, span: Span) -> Outcome<()> {
        let Some(innermost) = self.open.last_mut() else {
            return reject(span, "this `#ELSE` has no `#IF`");
        };
        if innermost.has_else {
            return reject(
                span,
                "expected `#END IF`: this `#IF` already has its `#ELSE`",
            );
        }
        innermost.has_else = condition.is_none();
        if innermost.branch != Branch::Seeking {
            innermost.branch = Branch::Passed;
            return Ok(());
        }
        let holds = condition.map_or(Ok(true), |words| self.test(words, span))?;
        if holds && let Some(innermost) = self.open.last_mut() {
            innermost.branch = Branch::Taken;
        }
        Ok(())
    }

    fn test(&self, condition: &[&str], span: Span) -> Outcome<bool> {
        match condition.strip_suffix(&["then"]).unwrap_or(condition) {
            ["not", name] => Ok(!self.value(name, span)?),
            [name] => self.value(name, span),
            _ => reject(
                span,
                "`#IF` tests TRUE, FALSE or one constant, with or without NOT",
            ),
        }
    }

    fn value(&self, name: &str, span: Span) -> Outcome<bool> {
        let literal = name.parse().ok();
        if let Some(value) = literal.or(self.constants.get(name).copied()) {
            return Ok(value);
        }
        let help = match nearest(name, self.constants.keys().map(String::as_str)) {
            Some(known) => format!("did you mean `{known}`?"),
            None => "define it with `#CONST`, or with `bs_const` in the manifest".to_owned(),
        };
        let error = Diagnostic::error(span, format!("unknown constant `{name}`"));
        Err(Box::new(error.with_help(help)))
    }
}

fn is_constant_name(word: &str) -> bool {
    !word.starts_with(|first: char| first.is_ascii_digit())
        && word.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        && !matches!(word, "true" | "false")
}

fn reject<T>(span: Span, message: impl Into<String>) -> Outcome<T> {
    Err(Box::new(Diagnostic::error(span, message)))
}
