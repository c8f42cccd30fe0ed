//! Runs a regex within the limits.
//!
//! A search cannot be stopped half way, so one that could take long is run apart.

use std::ops::Range;

use fancy_regex::{Regex, RegexBuilder};
use rethrow_core::exception::{FaultKind, Outcome};
use rethrow_core::vm::Vm;

use crate::semantics::{codes, faults};

/// What compiling a pattern, or a search that gives up, counts for against the limits.
const HEAVY_WORK: usize = 1 << 16;
/// The most bytes times regex states that are searched directly: under a second's work.
const LONGEST_DIRECT: usize = 1 << 25;
/// A pattern with one of these, or with a back-reference, may search afresh from each position.
const BACKTRACKING: [&str; 6] = ["(?=", "(?!", "(?<=", "(?<!", "(?>", "\\k"];

/// Where the whole match is, and then each group. One that took no part is nowhere.
pub(super) type Groups = [Option<Range<usize>>];

pub(super) struct Pattern {
    compiled: Regex,
    source: Source,
    /// Roughly how many states its automaton has, at the most.
    states: usize,
    backtracks: bool,
}

#[derive(Clone)]
struct Source {
    text: String,
    flags: String,
}

#[derive(Clone, Copy)]
pub(super) enum Query {
    /// No groups, once, if there is a match.
    Whether,
    /// Each match, without its groups.
    EachMatch,
    /// Up to this many matches.
    Groups(usize),
}

enum Finding {
    Group(Option<Range<usize>>),
    EndOfMatch,
    GaveUp,
}

impl Pattern {
    pub(super) fn compile(
        vm: &mut Vm,
        text: String,
        flags: &str,
    ) -> Outcome<fancy_regex::Result<Self>> {
        vm.spend(HEAVY_WORK + text.len())?;
        let source = Source {
            text,
            flags: flags.to_owned(),
        };
        Ok(source.compile().map(|compiled| Self {
            compiled,
            states: states(&source.text),
            backtracks: backtracks(&source.text),
            source,
        }))
    }

    /// Hands each match to `accept`. A search that backtracks without end is an error, not a wrong
    /// "no match".
    pub(super) fn search(
        &self,
        vm: &mut Vm,
        subject: &str,
        query: Query,
        mut accept: impl FnMut(&mut Vm, &Groups) -> Outcome<()>,
    ) -> Outcome<()> {
        vm.spend(subject.len())?;
        let mut groups = Vec::new();
        let mut deliver = |vm: &mut Vm, finding| match finding {
            Finding::Group(place) => {
                groups.push(place);
                vm.spend(0)
            }
            Finding::EndOfMatch => {
                // Finding each match may have meant reading all the rest.
                if subject.len() > HEAVY_WORK {
                    vm.check_clock_and_user()?;
                }
                accept(vm, &groups).map(|()| groups.clear())
            }
            Finding::GaveUp => {
                vm.spend(HEAVY_WORK)?;
                Err(faults::numbered(FaultKind::Overflow, codes::INTERNAL_LIMIT))
            }
        };
        let work_per_byte = if self.backtracks {
            self.states.max(subject.len())
        } else {
            self.states
        };
        if subject.len().saturating_mul(work_per_byte) <= LONGEST_DIRECT {
            return query.run(&self.compiled, subject, |finding| deliver(vm, finding));
        }
        vm.reserve(subject.len())?;
        vm.run_apart(
            (self.source.clone(), subject.to_owned()),
            // A copy of the compiled regex would share its caches between the threads.
            move |(source, subject), findings| {
                let _ = match source.compile() {
                    Ok(regex) => query.run(&regex, subject, |finding| findings.send(finding)),
                    Err(_) => findings.send(Finding::GaveUp),
                };
            },
            deliver,
        )
    }
}

impl Source {
    fn compile(&self) -> fancy_regex::Result<Regex> {
        RegexBuilder::new(&self.text)
            .case_insensitive(self.flags.contains('i'))
            .multi_line(self.flags.contains('m'))
            .dot_matches_new_line(self.flags.contains('s'))
            .ignore_whitespace(self.flags.contains('x'))
            .build()
    }
}

impl Query {
    fn run<E>(
        self,
        regex: &Regex,
        subject: &str,
        mut send: impl FnMut(Finding) -> Result<(), E>,
    ) -> Result<(), E> {
        match self {
            Self::Whether => match regex.is_match(subject) {
                Ok(true) => send(Finding::EndOfMatch),
                Ok(false) => Ok(()),
                Err(_) => send(Finding::GaveUp),
            },
            Self::EachMatch => regex.find_iter(subject).try_for_each(|found| {
                let Ok(found) = found else {
                    return send(Finding::GaveUp);
                };
                send(Finding::Group(Some(found.range())))?;
                send(Finding::EndOfMatch)
            }),
            Self::Groups(most) => regex
                .captures_iter(subject)
                .take(most)
                .try_for_each(|groups| {
                    let Ok(groups) = groups else {
                        return send(Finding::GaveUp);
                    };
                    for group in groups.iter() {
                        send(Finding::Group(group.map(|it| it.range())))?;
                    }
                    send(Finding::EndOfMatch)
                }),
        }
    }
}

/// The length, times each count that follows a group (which may hold others), plus the other
/// counts.
fn states(pattern: &str) -> usize {
    let (mut states, mut copies) = (pattern.len(), 1_usize);
    for (start, _) in pattern.match_indices('{') {
        let mut bounds = pattern[start + 1..].split([',', '}', '{']).take(2);
        let mut bound = || bounds.next().and_then(|it| it.parse().ok()).unwrap_or(1);
        let count: usize = bound().max(bound());
        if pattern[..start].ends_with(')') {
            copies = copies.saturating_mul(count.max(1));
        } else {
            states = states.saturating_add(count);
        }
    }
    states.saturating_mul(copies)
}

fn backtracks(pattern: &str) -> bool {
    let refers_back = |escaped: &str| escaped.starts_with(|it: char| it.is_ascii_digit());
    BACKTRACKING.iter().any(|mark| pattern.contains(mark))
        || pattern.split('\\').skip(1).any(refers_back)
}
