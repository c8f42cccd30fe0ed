//! Runs a regex within the limits.
//!
//! A search cannot be stopped half way, and at worst takes time in proportion to the text times the
//! regex. One that could take long is therefore run apart.

use std::ops::Range;

use rethrow_core::exception::Outcome;
use rethrow_core::vm::Vm;

use super::Regex;

/// The most bytes times regex states that are searched directly: under a second's work.
const LONGEST_DIRECT: usize = 1 << 25;
/// A byte is charged once more for each so many states.
const STATES_PER_CHARGE: usize = 64;
const FINDING_COST: usize = 256;

/// Where a match or group is. A group that took no part is nowhere.
pub(crate) type Finding = Option<Range<usize>>;

#[derive(Clone, Copy)]
pub(crate) enum Query {
    /// One finding, with no place, if there is a match.
    Whether,
    /// Each group of the first match.
    Groups,
    EachMatch,
}

impl Query {
    /// Hands each finding to `accept`.
    pub(crate) fn run(
        self,
        vm: &mut Vm,
        regex: &Regex,
        text: &str,
        mut accept: impl FnMut(&mut Vm, Finding) -> Outcome<()>,
    ) -> Outcome<()> {
        let compiled = regex.compiled(vm)?;
        vm.spend(
            text.len()
                .saturating_mul(1 + regex.states / STATES_PER_CHARGE),
        )?;
        let mut deliver = |vm: &mut Vm, finding| {
            vm.spend(FINDING_COST)?;
            accept(vm, finding)
        };
        if text.len().saturating_mul(regex.states) <= LONGEST_DIRECT {
            return self.search(compiled, text, |finding| deliver(vm, finding));
        }

        vm.reserve(text.len())?;
        vm.run_apart(
            (compiled.clone(), text.to_owned()),
            // The search grows the caches of a copy, which its own thread then frees.
            move |(regex, text), findings| {
                let _ = self.search(&regex.clone(), text, |finding| findings.send(finding));
            },
            deliver,
        )
    }

    fn search<E>(
        self,
        regex: &regex::Regex,
        text: &str,
        mut accept: impl FnMut(Finding) -> Result<(), E>,
    ) -> Result<(), E> {
        match self {
            Self::Whether if regex.is_match(text) => accept(None),
            Self::Groups if let Some(groups) = regex.captures(text) => groups
                .iter()
                .try_for_each(|group| accept(group.map(|it| it.range()))),
            Self::EachMatch => regex
                .find_iter(text)
                .try_for_each(|it| accept(Some(it.range()))),
            _ => Ok(()),
        }
    }
}
