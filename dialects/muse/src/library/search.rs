//! Runs a regex within the limits.
//!
//! A search cannot be stopped half way, and at worst takes time in proportion to the text times the
//! regex. One that could take long therefore runs on a thread of its own, which the script can
//! walk away from when its time is up.

use std::ops::Range;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use rethrow_core::exception::{Fault, FaultKind, Outcome};
use rethrow_core::vm::Vm;

use super::regexes::Regex;

/// The most bytes times regex states that are searched directly: under a second's work.
const LONGEST_DIRECT: usize = 1 << 25;
/// A byte is charged once more for each so many states.
const STATES_PER_CHARGE: usize = 64;
const FINDING_COST: usize = 256;
const PATIENCE: Duration = Duration::from_millis(20);
const BACKLOG: usize = 4096;

/// Where a match or group is. A group that took no part is nowhere.
pub(super) type Finding = Option<Range<usize>>;

#[derive(Clone, Copy)]
pub(super) enum Query {
    /// One finding, with no place, if there is a match.
    Whether,
    /// Each group of the first match.
    Groups,
    EachMatch,
}

impl Query {
    /// Hands each finding to `accept`.
    pub(super) fn run(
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
        let (compiled, text) = (compiled.clone(), text.to_owned());
        let (sender, findings) = mpsc::sync_channel(BACKLOG);
        // Memory is metered by thread, so each frees what it allocated: the copies are handed
        // back, and the search grows the caches of a further copy.
        let search = move || {
            let _ = self.search(&compiled.clone(), &text, |finding| sender.send(finding));
            (compiled, text)
        };
        let failure = |reason: String| Fault::new(FaultKind::Other).with_message(reason);
        let searcher = thread::Builder::new()
            .spawn(search)
            .map_err(|error| failure(error.to_string()))?;
        loop {
            match findings.recv_timeout(PATIENCE) {
                Ok(finding) => deliver(vm, finding)?,
                Err(RecvTimeoutError::Timeout) => vm.check_clock_and_user()?,
                Err(RecvTimeoutError::Disconnected) => break,
            }
        }
        searcher
            .join()
            .map_err(|_| failure("the regex search failed".to_owned()))?;
        Ok(())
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
