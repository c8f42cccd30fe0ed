//! Keeps a run within its limits.
//!
//! Each call and each jump burns one unit of fuel. Only when the fuel runs out does the
//! machine look at the clock, the memory and the user, and collect cycles.

use std::io::{self, Read};
use std::path::Path;
use std::time::Duration;

use super::Vm;
use crate::exception::{CallDepth, FaultKind, Halt, Limit, Outcome, Raise};
use crate::host::{LONGEST_READ, OpenMode};
use crate::value::{Value, collect_cycles, collect_cycles_if_due};

/// No string or container may be asked for that is larger than this, whatever the limits.
const MAX_REQUEST: usize = 1 << 31;
pub const DEFAULT_DEPTH: usize = 10_000;

/// The top level and the entry point do not count toward the depth.
const FREE_FRAMES: usize = 2;
const FULL_TANK: u64 = 2048;
/// Each step may allocate, so a limit on memory is looked at more often.
const SMALL_TANK: u64 = 64;
/// Requests smaller than this wait for the next look at the limits.
const SMALL_REQUEST: usize = 4096;
/// Library code is charged one step for this many bytes or items.
const WORK_PER_STEP: usize = 16;
const NAP: Duration = Duration::from_millis(20);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// How many calls may be open, besides the top level and the entry point.
    pub depth: usize,
    pub steps: Option<u64>,
    /// In bytes, on top of what was in use when the run began.
    pub memory: Option<usize>,
    pub time: Option<Duration>,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            depth: DEFAULT_DEPTH,
            steps: None,
            memory: None,
            time: None,
        }
    }
}

/// What a run has used so far.
#[derive(Default)]
pub(super) struct Meter {
    /// The steps handed out as fuel.
    steps: u64,
    /// The steps that had been taken at the last look at the limits.
    last_look: u64,
    started: Duration,
    memory_at_start: usize,
}

impl Vm {
    /// Charges library code for looping over this many items or bytes, and stops it at a limit.
    #[inline]
    pub fn spend(&mut self, work: usize) -> Outcome<()> {
        let steps = (work / WORK_PER_STEP + 1) as i64;
        self.fuel = self.fuel.saturating_sub(steps);
        if self.fuel < 0 { self.refuel() } else { Ok(()) }
    }

    /// Refuses an allocation of this many bytes if it is too large, and charges for filling it.
    #[inline]
    pub fn reserve(&mut self, bytes: usize) -> Outcome<()> {
        if bytes < SMALL_REQUEST {
            return Ok(());
        }
        self.reserve_large(bytes)
    }

    /// [`Vm::reserve`], for this many values.
    #[inline]
    pub fn reserve_values(&mut self, count: usize) -> Outcome<()> {
        self.reserve(count.saturating_mul(size_of::<Value>()))
    }

    /// [`Vm::reserve`], for adding `more` items to `length` of them. Storage grows by doubling, so
    /// only then is the whole charged for, and growing stays linear.
    #[inline]
    pub fn reserve_growth<Item>(&mut self, length: usize, more: usize) -> Outcome<()> {
        let grown = length.saturating_add(more);
        let doubles = grown.leading_zeros() != length.leading_zeros();
        let written = if doubles { grown } else { more };
        self.reserve(written.saturating_mul(size_of::<Item>()))
    }

    /// Sleeps, but not past the time limit or an interrupt.
    pub fn sleep(&mut self, mut remaining: Duration) -> Outcome<()> {
        let flushed = self.host.flush();
        flushed.map_err(|error| Halt::Output(error.into()))?;
        while !remaining.is_zero() {
            let nap = remaining.min(NAP);
            self.host.clock().sleep(nap);
            remaining -= nap;
            self.spend(0)?;
            self.check_clock_and_user()?;
        }
        Ok(())
    }

    /// Reads a line as `Host::read_line` does, but not past a limit or an interrupt.
    pub fn read_line(&mut self) -> Outcome<io::Result<Vec<u8>>> {
        let mut is_ready = false;
        // Ctrl-C also ends whatever feeds the input, so look even if there is no wait.
        while !is_ready {
            is_ready = self.host.wait_for_line();
            self.check_clock_and_user()?;
            self.check_memory(0)?;
        }
        Ok(self.host.read_line())
    }

    /// Reads a file as `Files::read` does, but not past a limit or an interrupt.
    pub fn read_file(&mut self, path: &Path) -> Outcome<io::Result<Vec<u8>>> {
        const PIECE: u64 = 64 << 10;
        let mut file = match self.host.files().open(path, OpenMode::READ) {
            Ok(file) => file,
            Err(error) => return Ok(Err(error)),
        };
        let mut bytes = Vec::new();
        while bytes.len() as u64 <= LONGEST_READ {
            match (&mut file).take(PIECE).read_to_end(&mut bytes) {
                Ok(0) => return Ok(Ok(bytes)),
                Ok(length) => self.spend(length / size_of::<Value>())?,
                Err(error) => return Ok(Err(error)),
            }
            self.check_clock_and_user()?;
            self.check_memory(0)?;
        }
        Ok(Err(io::ErrorKind::FileTooLarge.into()))
    }

    /// Starts the count afresh: each run, call from the host and REPL entry has the full limits.
    pub(super) fn start_meter(&mut self) {
        self.fuel = 0;
        self.most_frames = self.limits.depth.saturating_add(FREE_FRAMES);
        self.meter = Meter {
            steps: 0,
            last_look: 0,
            started: self.host.clock().stopwatch(),
            memory_at_start: self.host.memory_in_use(),
        };
    }

    #[cold]
    pub(crate) fn refuel(&mut self) -> Outcome<()> {
        self.meter.steps = self.meter.steps.saturating_add(self.fuel.unsigned_abs());
        self.fuel = 0;
        let allowed = self.limits.steps.unwrap_or(u64::MAX);
        if self.meter.steps > allowed {
            return Err(Limit::Steps(allowed).into());
        }
        let last_look = std::mem::replace(&mut self.meter.last_look, self.meter.steps);
        collect_cycles_if_due(self.meter.steps - last_look);
        self.check_clock_and_user()?;
        self.check_memory(0)?;
        let tank = self.limits.memory.map_or(FULL_TANK, |_| SMALL_TANK);
        let fuel = tank.min(allowed - self.meter.steps);
        self.meter.steps += fuel;
        self.fuel = fuel as i64;
        Ok(())
    }

    #[cold]
    pub(crate) fn too_deep(&self) -> Raise {
        match self.image.rules.call_depth {
            CallDepth::Limit => Limit::Depth(self.limits.depth).into(),
            CallDepth::Fault => FaultKind::CallDepth.into(),
        }
    }

    fn reserve_large(&mut self, bytes: usize) -> Outcome<()> {
        if bytes > MAX_REQUEST {
            return Err(Limit::Request(MAX_REQUEST).into());
        }
        self.check_memory(bytes)?;
        self.spend(bytes / size_of::<Value>())
    }

    /// Stops at the time limit or an interrupt, for library code that waits without taking steps.
    pub fn check_clock_and_user(&mut self) -> Outcome<()> {
        if self.host.take_interrupt() {
            return Err(Halt::Interrupted.into());
        }
        let clock = self.host.clock();
        match self.limits.time {
            Some(time) if clock.stopwatch().saturating_sub(self.meter.started) > time => {
                Err(Limit::Time(time).into())
            }
            _ => Ok(()),
        }
    }

    fn check_memory(&mut self, wanted: usize) -> Outcome<()> {
        let Some(limit) = self.limits.memory else {
            return Ok(());
        };
        let ceiling = limit.saturating_add(self.meter.memory_at_start);
        let fits = |vm: &Self| vm.host.memory_in_use().saturating_add(wanted) <= ceiling;
        if !fits(self) {
            collect_cycles();
        }
        if fits(self) {
            Ok(())
        } else {
            Err(Limit::Memory(limit).into())
        }
    }
}
