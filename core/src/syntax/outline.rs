//! Which brackets are open where, for grammars whose blocks are in braces.
//!
//! When recovery skips a bracket without its partner, the parser is out of step with the text, and
//! blames correct code for a while.

use crate::source::{Offset, Span};

/// What a token is to an [`Outline`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Punctuation {
    OpenBrace,
    CloseBrace,
    /// A round or square one.
    OpenBracket,
    CloseBracket,
    EndOfStatement,
    Other,
}

pub struct Outline {
    points: Vec<Point>,
    /// The start of what was skipped for the last mistake that was no echo.
    upset_at: Offset,
    trusted_from: Offset,
}

/// A token, and how many pairs are open before it.
struct Point {
    start: Offset,
    punctuation: Punctuation,
    braces: usize,
    brackets: isize,
}

impl Outline {
    /// Takes each token with its start.
    pub fn new(tokens: impl IntoIterator<Item = (Offset, Punctuation)>) -> Self {
        let (mut braces, mut brackets) = (0_usize, 0);
        let mut points = Vec::new();
        for (start, punctuation) in tokens {
            points.push(Point {
                start,
                punctuation,
                braces,
                brackets,
            });
            match punctuation {
                Punctuation::OpenBrace => braces += 1,
                Punctuation::CloseBrace => braces = braces.saturating_sub(1),
                Punctuation::OpenBracket => brackets += 1,
                Punctuation::CloseBracket => brackets -= 1,
                Punctuation::EndOfStatement | Punctuation::Other => {}
            }
        }
        Self {
            points,
            upset_at: 0,
            trusted_from: 0,
        }
    }

    /// Whether an error at `place` may only follow from an earlier one. Ask for each mistake in
    /// turn, with the text that was `skipped` for it.
    pub fn is_echo(&mut self, place: Offset, skipped: Span) -> bool {
        let is_echo = place < self.trusted_from;
        if !is_echo || skipped.start < self.upset_at {
            self.upset_at = skipped.start;
        }
        let in_step = self.back_in_step(Span::new(self.upset_at, skipped.end));
        self.trusted_from = self.trusted_from.max(in_step);
        is_echo
    }

    /// Where errors can be trusted again after the parser skipped some text.
    ///
    /// A lost brace upsets it until the outermost one closes. A lost bracket does so for the rest
    /// of the statement at most.
    fn back_in_step(&self, skipped: Span) -> Offset {
        let rest = self.from(skipped.end);
        let (Some(first), Some(resumed)) = (self.from(skipped.start).first(), rest.first()) else {
            return Offset::MAX;
        };
        let start_of = |is_in_step: &dyn Fn(&Point) -> bool| {
            let found = rest.iter().find(|point| is_in_step(point));
            found.map_or(Offset::MAX, |point| point.start)
        };
        if resumed.braces != first.braces {
            start_of(&|point| point.braces == 0)
        } else if resumed.brackets < first.brackets {
            // The parser still waits for the closing one, and misses it at the statement's end.
            start_of(&Point::bounds_a_statement).saturating_add(1)
        } else {
            start_of(&|point| point.brackets <= first.brackets || point.bounds_a_statement())
        }
    }

    fn from(&self, offset: Offset) -> &[Point] {
        &self.points[self.points.partition_point(|point| point.start < offset)..]
    }
}

impl Point {
    fn bounds_a_statement(&self) -> bool {
        matches!(
            self.punctuation,
            Punctuation::OpenBrace | Punctuation::CloseBrace | Punctuation::EndOfStatement
        )
    }
}
