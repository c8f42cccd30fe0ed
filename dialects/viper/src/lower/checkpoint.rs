//! Where each statement stands, as `RESUME` and the report of a trap see it.

use rethrow_core::source::{Offset, Span};
use rethrow_core::tree::{Checkpoint, Expr};
use rethrow_core::value::Str;

use crate::lexer::Line;

/// Hands out positions, which must be asked for in the order of the source.
pub(super) struct Positions<'a> {
    lines: &'a [Line],
    /// The latest position, with the start of its line.
    latest: Option<(Offset, Position)>,
}

/// Each line is a block named `L` and its number, and its statements count from 0.
#[derive(Clone)]
pub(super) struct Position {
    block: Str,
    index: u32,
    line: i64,
}

impl<'a> Positions<'a> {
    pub fn new(lines: &'a [Line]) -> Self {
        Self {
            lines,
            latest: None,
        }
    }

    pub fn next(&mut self, statement: Span) -> Position {
        let after = self
            .lines
            .partition_point(|line| line.start <= statement.start);
        let line = self.lines[after - 1];
        let position = match self.latest.take() {
            Some((start, latest)) if start == line.start => Position {
                index: latest.index + 1,
                ..latest
            },
            _ => Position {
                block: format!("L{}", line.number).into(),
                index: 0,
                line: line.number,
            },
        };
        self.latest = Some((line.start, position.clone()));
        position
    }
}

impl Position {
    pub fn statement(&self, body: Expr) -> Expr {
        let span = body.span;
        Expr::new(self.checkpoint(body, false), span)
    }

    /// A test of a block: `RESUME` repeats it alone, and `RESUME NEXT` leaves the block.
    pub fn test(&self, body: Expr) -> Expr {
        let span = body.span;
        Expr::new(self.checkpoint(body, true), span)
    }

    /// The step of a `FOR` loop, which resumes as a test does.
    pub fn step(&self, next: Span) -> Checkpoint {
        self.checkpoint(Expr::nil(next), true)
    }

    fn checkpoint(&self, body: Expr, is_part: bool) -> Checkpoint {
        Checkpoint {
            block: self.block.clone(),
            index: self.index,
            line: Some(self.line),
            is_part,
            body,
        }
    }
}
