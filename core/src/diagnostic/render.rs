//! Diagnostics as text for people.

use codespan_reporting::diagnostic::{self as codespan, Label, LabelStyle};
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{self, Config};

use super::excerpt::Excerpts;
use super::printable::{printable, printable_line};
use super::{Diagnostic, Severity};
use crate::source::Sources;

const LONGEST_LABEL: usize = 300;
const MOST_RELATED: usize = 12;

/// Whether rendered text carries ANSI colour codes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Colour {
    #[default]
    Off,
    On,
}

impl Diagnostic {
    /// The message over an excerpt of the source. It ends in an empty line.
    pub fn render(&self, sources: &Sources, colour: Colour) -> String {
        let related = self.related.iter().take(MOST_RELATED);
        let related = related.map(|(span, text)| (LabelStyle::Secondary, *span, text));
        let marks = std::iter::once((LabelStyle::Primary, self.span, &self.label)).chain(related);

        let mut rendered = headline(self.severity, &self.message, &self.help);
        let mut excerpts = Excerpts::default();
        for (style, span, text) in marks {
            if let Some((file, range)) = excerpts.add(sources.file(span.start), span) {
                let text = printable_line(text, LONGEST_LABEL);
                let label = Label::new(style, file, range).with_message(text);
                rendered.labels.push(label);
            }
        }
        excerpts.fill_gaps();
        // An error's code is for programs. A warning's is the name that silences it.
        if self.severity == Severity::Warning {
            rendered.code = self.code.map(String::from);
        }
        emit(&rendered, &excerpts, colour)
    }
}

/// A message that has no place in a script, in the style of those that do.
pub fn render_message(
    severity: Severity,
    message: &str,
    help: &[String],
    colour: Colour,
) -> String {
    let rendered = headline(severity, message, help);
    let text = emit(&rendered, &Excerpts::default(), colour);
    format!("{}\n", text.trim_end())
}

fn headline(severity: Severity, message: &str, help: &[String]) -> codespan::Diagnostic<usize> {
    let severity = match severity {
        Severity::Error => codespan::Severity::Error,
        Severity::Warning => codespan::Severity::Warning,
    };
    let notes = help.iter().map(|it| format!("help: {}", printable(it)));
    codespan::Diagnostic::new(severity)
        .with_message(printable(message))
        .with_notes_iter(notes)
}

fn emit(diagnostic: &codespan::Diagnostic<usize>, excerpts: &Excerpts, colour: Colour) -> String {
    let mut buffer = match colour {
        Colour::Off => Buffer::no_color(),
        Colour::On => Buffer::ansi(),
    };
    match term::emit_to_write_style(&mut buffer, &Config::default(), excerpts, diagnostic) {
        Ok(()) => String::from_utf8_lossy(buffer.as_slice()).into_owned(),
        // The message matters more than its excerpt.
        Err(_) => format!("{}\n\n", diagnostic.message),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn render_at(text: &str, marked: &str) -> String {
        let mut sources = Sources::default();
        let file = sources.add("script", text).unwrap();
        let start = text.rfind(marked).unwrap();
        let span = file.span(start..start + marked.len());
        Diagnostic::error(span, "wrong").render(&sources, Colour::Off)
    }

    #[test]
    fn terminal_escapes_are_made_visible() {
        let text = render_at("one\n\x1b[2J here\n", "here");
        assert!(text.contains("script:2:6"), "{text}");
        assert!(text.contains("2 │ ␛[2J here\n  │      ^^^^\n"), "{text}");
    }

    #[test]
    fn a_long_line_is_cut_around_the_span() {
        let padding = "é".repeat(100_000);
        let text = render_at(&format!("{padding}here{padding}"), "here");
        assert!(text.contains("script:1:100001"), "{text}");
        assert!(text.contains("│ …é") && text.contains("éhereé"), "{text}");
        assert!(text.len() < 1000);
    }

    #[test]
    fn the_end_of_a_file_can_be_marked() {
        assert!(render_at("one", "").contains("script:1:4"));
        assert!(render_at("one\n", "").contains("script:2:1"));
        assert!(render_at("", "").contains("script:1:1"));
    }

    #[test]
    fn a_lone_line_between_two_labels_is_shown() {
        let mut sources = Sources::default();
        let file = sources.add("script", "one\ntwo\nthree\n").unwrap();
        let text = Diagnostic::error(file.span(8..13), "wrong")
            .with_related(file.span(0..7), "because")
            .render(&sources, Colour::Off);
        assert!(text.contains("--- because\n2 │ two\n3 │ three"), "{text}");
    }
}
