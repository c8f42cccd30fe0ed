//! Work that may take long and cannot be stopped half way, such as a regex search.
//!
//! It runs on a thread of its own, which the script walks away from when its time is up.

use std::sync::mpsc::{self, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::Duration;

use super::Vm;
use crate::exception::{FaultKind, Outcome, fault};

const PATIENCE: Duration = Duration::from_millis(20);
const BACKLOG: usize = 4096;

impl Vm {
    /// Hands each finding that `work` sends to `accept`. A send fails once no more are wanted.
    ///
    /// Memory is metered by thread, so each must free what it allocated: `input` is freed here,
    /// `work` must keep nothing, and a finding must own nothing.
    pub fn run_apart<Input, Finding>(
        &mut self,
        input: Input,
        work: impl Fn(&Input, &SyncSender<Finding>) + Copy + Send + 'static,
        mut accept: impl FnMut(&mut Self, Finding) -> Outcome<()>,
    ) -> Outcome<()>
    where
        Input: Send + 'static,
        Finding: Send + 'static,
    {
        let (sender, findings) = mpsc::sync_channel(BACKLOG);
        let worker = thread::Builder::new().spawn(move || {
            work(&input, &sender);
            input
        });
        let worker = worker.map_err(|error| fault(FaultKind::Other, error.to_string()))?;
        loop {
            match findings.recv_timeout(PATIENCE) {
                Ok(finding) => accept(self, finding)?,
                Err(RecvTimeoutError::Timeout) => self.check_clock_and_user()?,
                Err(RecvTimeoutError::Disconnected) => break,
            }
        }
        let failed = |_| fault(FaultKind::Other, "the search failed");
        worker.join().map(drop).map_err(failed)
    }
}
