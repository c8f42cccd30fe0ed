//! Reads a regex literal without compiling it, which can be slow and so waits for the run's limits.

use std::convert::Infallible;
use std::fmt::Write;
use std::ops::Range;

use regex_syntax::ast::parse::ParserBuilder;
use regex_syntax::ast::{
    self, AssertionKind, Ast, ClassPerl, ClassPerlKind, ClassSetItem, GroupKind, RepetitionKind,
    RepetitionRange, Visitor,
};
use rethrow_core::value::Value;

use super::{Reading, Regex};
use crate::ast::RegexLiteral;

#[derive(Default)]
struct Survey {
    group_names: Vec<String>,
    /// One for each node, times the counts of the repetitions around it.
    states: usize,
    /// The product of those counts, for each repetition that is open.
    copies: Vec<usize>,
    /// The parts of the pattern that know about Unicode, in order.
    unicode_parts: Vec<(Range<usize>, Part)>,
}

enum Part {
    Class(ClassPerl),
    WordBoundary,
}

impl RegexLiteral<'_> {
    /// In the order of the text. An invalid regex has none.
    pub(crate) fn group_names(&self) -> Vec<String> {
        self.survey().group_names
    }

    pub(crate) fn to_value(&self) -> Value {
        let survey = self.survey();
        let source = if self.flags.contains('u') {
            self.pattern.clone()
        } else {
            self.with_ascii_classes(survey.unicode_parts)
        };
        let mut builder = regex::RegexBuilder::new(&source);
        builder
            .crlf(true)
            .ignore_whitespace(self.is_spaced)
            .case_insensitive(self.flags.contains('i'))
            .multi_line(self.flags.contains('m'))
            .dot_matches_new_line(self.flags.contains('s'));
        let mut parser = regex_syntax::ParserBuilder::new();
        parser
            .crlf(true)
            .ignore_whitespace(self.is_spaced)
            .case_insensitive(self.flags.contains('i'))
            .multi_line(self.flags.contains('m'))
            .dot_matches_new_line(self.flags.contains('s'));
        let reading = Reading {
            source,
            parser,
            group_names: survey.group_names,
        };
        Value::object(Regex::new(&self.pattern, survey.states, builder, reading))
    }

    /// Turning Unicode off altogether would also make `.` match single bytes.
    fn with_ascii_classes(&self, unicode_parts: Vec<(Range<usize>, Part)>) -> String {
        let mut source = String::new();
        let mut copied = 0;
        for (range, part) in unicode_parts {
            source.push_str(&self.pattern[copied..range.start]);
            copied = range.end;
            let _ = match part {
                Part::WordBoundary => write!(source, "(?-u:{})", &self.pattern[range]),
                Part::Class(class) => {
                    let negation = if class.negated { "^" } else { "" };
                    let name = match class.kind {
                        ClassPerlKind::Digit => "digit",
                        ClassPerlKind::Space => "space",
                        ClassPerlKind::Word => "word",
                    };
                    write!(source, "[[:{negation}{name}:]]")
                }
            };
        }
        source + &self.pattern[copied..]
    }

    fn survey(&self) -> Survey {
        let mut parser = ParserBuilder::new()
            .ignore_whitespace(self.is_spaced)
            .build();
        let Ok(syntax) = parser.parse(&self.pattern) else {
            return Survey::default();
        };
        let Ok(survey) = ast::visit(&syntax, Survey::default());
        survey
    }
}

impl Survey {
    fn note(&mut self, span: ast::Span, part: Part) {
        self.unicode_parts
            .push((span.start.offset..span.end.offset, part));
    }
}

impl Visitor for Survey {
    type Output = Self;
    type Err = Infallible;

    fn finish(self) -> Result<Self, Infallible> {
        Ok(self)
    }

    fn visit_pre(&mut self, node: &Ast) -> Result<(), Infallible> {
        use AssertionKind::{EndLine, EndText, StartLine, StartText};
        use RepetitionRange::{AtLeast, Bounded, Exactly};
        let copies = self.copies.last().copied().unwrap_or(1);
        self.states = self.states.saturating_add(copies);
        match node {
            Ast::Repetition(repetition) => {
                let count = match repetition.op.kind {
                    RepetitionKind::Range(Exactly(count) | AtLeast(count) | Bounded(_, count)) => {
                        count.max(1)
                    }
                    _ => 1,
                };
                self.copies.push(copies.saturating_mul(count as usize));
            }
            Ast::ClassPerl(class) => self.note(class.span, Part::Class((**class).clone())),
            Ast::Assertion(it) if !matches!(it.kind, StartLine | EndLine | StartText | EndText) => {
                self.note(it.span, Part::WordBoundary);
            }
            Ast::Group(group) if let GroupKind::CaptureName { name, .. } = &group.kind => {
                self.group_names.push(name.name.clone());
            }
            _ => {}
        }
        Ok(())
    }

    fn visit_post(&mut self, node: &Ast) -> Result<(), Infallible> {
        if let Ast::Repetition(_) = node {
            self.copies.pop();
        }
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), Infallible> {
        if let ClassSetItem::Perl(class) = item {
            self.note(class.span, Part::Class(class.clone()));
        }
        Ok(())
    }
}
