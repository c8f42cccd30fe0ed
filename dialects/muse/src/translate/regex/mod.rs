//! A regex pattern, as a function of nested loops and tests that looks for its first match.
//!
//! Each piece is written around what must match after it, so to fall out of a piece is to
//! backtrack. The function returns as `regex_search` does.

mod classes;

use regex_syntax::hir::{Hir, HirKind, Look, Repetition};
use rethrow_core::source::Span;
use rethrow_core::translate::portable::{Expr, Function, Node, Op, Role};
use rethrow_core::translate::read::Reader;

use self::classes::{characters, class_of, fails_before, spelled};
use crate::library::regexes::Regex;

/// The most pieces that are written for one regex. What follows a choice is written for each side.
const MAX_PIECES: usize = 60;

/// The code is a helper, and has no place in the script.
const NOWHERE: Span = Span { start: 0, end: 0 };

pub(super) fn searcher(reader: &mut Reader, regex: &Regex, span: Span) -> Expr {
    match regex
        .syntax()
        .and_then(|syntax| function(reader, regex, &syntax))
    {
        Some(function) => Expr::leaf(Node::Function(reader.program.add_function(function)), span),
        None => Expr::refusal(
            "this regex is invalid, or too intricate to translate",
            "repeat only single characters, and anchor only with `^` and `$`",
            span,
        ),
    }
}

fn function(reader: &mut Reader, regex: &Regex, syntax: &Hir) -> Option<Function> {
    let [text, start] = ["text", "start"].map(|name| reader.program.add_variable(name));
    let mut search = Search {
        reader,
        text: Expr::variable(text, NOWHERE),
        groups: (regex.group_names().iter())
            .map(|name| (name.as_str(), None))
            .collect(),
        pieces: 0,
    };
    let whole = [Piece::Syntax(syntax)];
    let attempts = if syntax.properties().look_set_prefix().contains(Look::Start) {
        search.write(&whole, int(0))?
    } else {
        let start = Expr::variable(start, NOWHERE);
        let attempt = search.write(&whole, start.clone())?;
        let parts = vec![start, int(0), search.length(), attempt];
        Expr::new(Node::Count(reader.program.add_label(), 1), parts, NOWHERE)
    };
    let pattern: Vec<&str> = regex.pattern.split_whitespace().collect();
    Some(Function {
        name: "search".into(),
        role: Role::Outline,
        parameters: vec![text],
        body: Expr::block(or_fail(attempts), NOWHERE),
        summary: Some(format!("Looks for /{}/.", pattern.join(" "))),
        ..Function::default()
    })
}

#[derive(Clone)]
enum Piece<'h> {
    Syntax(&'h Hir),
    /// The end of the named group with this place, and where it started.
    GroupEnd(usize, Expr),
}

struct Search<'r, 'a> {
    reader: &'r mut Reader<'a>,
    text: Expr,
    /// Each named group, with its start and end on the path that is being written.
    groups: Vec<(&'r str, Option<[Expr; 2]>)>,
    pieces: usize,
}

impl Search<'_, '_> {
    /// Returns from the function if the pieces match from this position on.
    fn write(&mut self, pieces: &[Piece], at: Expr) -> Option<Expr> {
        self.pieces += 1;
        if self.pieces > MAX_PIECES {
            return None;
        }
        match pieces {
            [] => Some(self.success().inside(Node::Return)),
            [Piece::Syntax(syntax), rest @ ..] => self.syntax(syntax, rest, at),
            [Piece::GroupEnd(group, start), rest @ ..] => {
                self.groups[*group].1 = Some([start.clone(), at.clone()]);
                let written = self.write(rest, at);
                self.groups[*group].1 = None;
                written
            }
        }
    }

    fn syntax<'h>(&mut self, syntax: &'h Hir, rest: &[Piece<'h>], at: Expr) -> Option<Expr> {
        let before_rest = |first: &[Piece<'h>]| [first, rest].concat();
        let (test, width) = match syntax.kind() {
            HirKind::Empty => return self.write(rest, at),
            HirKind::Concat(parts) => {
                let parts: Vec<Piece> = parts.iter().map(Piece::Syntax).collect();
                return self.write(&before_rest(&parts), at);
            }
            HirKind::Capture(group) => {
                let place =
                    (self.groups.iter()).position(|(name, _)| Some(*name) == group.name.as_deref());
                let mut parts = vec![Piece::Syntax(&group.sub)];
                parts.extend(place.map(|place| Piece::GroupEnd(place, at.clone())));
                return self.write(&before_rest(&parts), at);
            }
            HirKind::Alternation(choices) => {
                let write = |choice| self.write(&before_rest(&[Piece::Syntax(choice)]), at.clone());
                let attempts = choices.iter().map(write).collect::<Option<Vec<_>>>()?;
                return Some(in_turn(attempts));
            }
            HirKind::Repetition(repetition) if (repetition.min, repetition.max) == (0, Some(1)) => {
                let with = before_rest(&[Piece::Syntax(&repetition.sub)]);
                let mut attempts = vec![self.write(&with, at.clone())?, self.write(rest, at)?];
                if !repetition.greedy {
                    attempts.reverse();
                }
                return Some(in_turn(attempts));
            }
            HirKind::Repetition(repetition) => return self.run(repetition, rest, at),
            HirKind::Look(Look::Start) => (equal(at.clone(), int(0)), 0),
            HirKind::Look(Look::End) => (equal(at.clone(), self.length()), 0),
            HirKind::Look(_) => return None,
            HirKind::Literal(literal) => {
                let literal = str::from_utf8(&literal.0).ok()?;
                let width = literal.chars().count() as i64;
                let operands = vec![self.text.clone(), at.clone(), int(width)];
                let found = Expr::op(Op::Slice, operands, NOWHERE);
                (equal(found, Expr::text(literal, NOWHERE)), width)
            }
            HirKind::Class(_) => (self.about_class("is_at", syntax, at.clone())?, 1),
        };
        Some(provided(test, self.write(rest, plus(at, width))?))
    }

    /// A repeated character: tries each place where the run of them may end.
    fn run(&mut self, repetition: &Repetition, rest: &[Piece], at: Expr) -> Option<Expr> {
        let shortest = plus(at.clone(), repetition.min.into());
        let mut longest = self.about_class("run_end", &repetition.sub, at.clone())?;
        if let Some(most) = repetition.max {
            let operands = vec![longest, plus(at, most.into())];
            longest = self.reader.call("at_most", operands, NOWHERE);
        }
        let id = self.reader.program.add_variable("after");
        let end = Expr::variable(id, NOWHERE);
        let attempt = self.write(rest, end.clone())?;
        let following = rest.iter().filter_map(|piece| match piece {
            Piece::Syntax(syntax) => Some(*syntax),
            Piece::GroupEnd(..) => None,
        });
        // If what follows is sure to fail inside the run, only the whole run is worth a try.
        if fails_before(following, &class_of(&repetition.sub)?) {
            let is_enough = Expr::op(Op::GreaterOrEqual, vec![end, shortest], NOWHERE);
            let attempt = match repetition.min {
                0 => attempt,
                _ => provided(is_enough, attempt),
            };
            return Some(Expr::sequence(
                vec![Expr::assign(id, longest, NOWHERE)],
                attempt,
                NOWHERE,
            ));
        }
        let (step, parts) = if repetition.greedy {
            (-1, vec![end, longest, shortest, attempt])
        } else {
            (1, vec![end, shortest, longest, attempt])
        };
        let label = self.reader.program.add_label();
        Some(Expr::new(Node::Count(label, step), parts, NOWHERE))
    }

    /// Calls a helper with the text, a position, some characters, and whether the class has them.
    fn about_class(&mut self, helper: &str, syntax: &Hir, at: Expr) -> Option<Expr> {
        let class = class_of(syntax)?;
        let mut others = class.clone();
        others.negate();
        let mut text = self.text.clone();
        let (members, is_inside) = match (spelled(&class), spelled(&others)) {
            (Some(members), _) => (members, true),
            (_, Some(members)) => (members, false),
            _ => {
                text = self.reader.call("only_ascii", vec![text], NOWHERE);
                let is_inside = !characters(&class).take(1).eq(['\0']);
                let listed = characters(if is_inside { &class } else { &others });
                (listed.take_while(char::is_ascii).collect(), is_inside)
            }
        };
        let members = Expr::text(&members, NOWHERE);
        let is_inside = Expr::bool(is_inside, NOWHERE);
        Some((self.reader).call(helper, vec![text, at, members, is_inside], NOWHERE))
    }

    fn length(&self) -> Expr {
        Expr::op(Op::Length, vec![self.text.clone()], NOWHERE)
    }

    fn success(&mut self) -> Expr {
        if self.groups.is_empty() {
            return Expr::bool(true, NOWHERE);
        }
        let groups = self.groups.iter().map(|(_, bounds)| match bounds.clone() {
            Some([start, end]) => {
                (self.reader).call("matched", vec![self.text.clone(), start, end], NOWHERE)
            }
            None => Expr::nil(NOWHERE),
        });
        Expr::new(Node::List, groups.collect(), NOWHERE)
    }
}

fn answer(is_found: bool) -> Expr {
    Expr::bool(is_found, NOWHERE).inside(Node::Return)
}

fn provided(test: Expr, mut attempt: Expr) -> Expr {
    if attempt.node != Node::If {
        return Expr::when(test, attempt, NOWHERE);
    }
    attempt.parts[0] = test.and(attempt.parts[0].take());
    attempt
}

/// The condition of an attempt that is only a test.
fn test_of(attempt: &Expr) -> Option<Expr> {
    (attempt.node == Node::If && attempt.parts[1] == answer(true)).then(|| attempt.parts[0].clone())
}

fn in_turn(attempts: Vec<Expr>) -> Expr {
    let tests: Option<Vec<Expr>> = attempts.iter().map(test_of).collect();
    match tests.and_then(|tests| tests.into_iter().reduce(Expr::or)) {
        Some(test) => Expr::when(test, answer(true), NOWHERE),
        None => Expr::block(attempts, NOWHERE),
    }
}

/// The statements of the last attempt, after which there is no match.
fn or_fail(mut attempt: Expr) -> Vec<Expr> {
    if let Some(test) = test_of(&attempt) {
        return vec![test.inside(Node::Return)];
    }
    let (mut statements, last) = match attempt.node {
        Node::If => {
            let [test, rest, _] = attempt.take_parts();
            (
                vec![Expr::when(test.negated(), answer(false), NOWHERE)],
                Some(rest),
            )
        }
        Node::Block => {
            let last = attempt.parts.pop();
            (attempt.parts, last)
        }
        Node::Return => return vec![attempt],
        _ => return vec![attempt, answer(false)],
    };
    statements.extend(last.map_or_else(|| vec![answer(false)], or_fail));
    statements
}

fn int(number: i64) -> Expr {
    Expr::int(number, NOWHERE)
}

fn equal(left: Expr, right: Expr) -> Expr {
    Expr::op(Op::Equal, vec![left, right], NOWHERE)
}

fn plus(position: Expr, width: i64) -> Expr {
    match position.as_int() {
        Some(known) => int(known + width),
        None if width == 0 => position,
        None => Expr::op(Op::Add, vec![position, int(width)], NOWHERE),
    }
}
