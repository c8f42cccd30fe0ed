//! What one run of a program costs.

use std::io;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

#[derive(Clone, Copy)]
pub struct Usage {
    /// Of the processor, in the program and in the system for it.
    pub seconds: f64,
    pub peak_bytes: u64,
}

/// The quickest run of each command. They take turns, so that a busy moment slows them all.
pub fn best_of_each(
    mut commands: Vec<Option<Command>>,
    runs: usize,
    expected: &str,
) -> Result<Vec<Option<Usage>>> {
    let mut best: Vec<Option<Usage>> = vec![None; commands.len()];
    for _ in 0..runs {
        for (command, best) in commands.iter_mut().zip(&mut best) {
            let Some(command) = command else { continue };
            let usage = run(command, expected)?;
            if best.is_none_or(|best| usage.seconds < best.seconds) {
                *best = Some(usage);
            }
        }
    }
    Ok(best)
}

fn run(command: &mut Command, expected: &str) -> Result<Usage> {
    let child = command.stdout(Stdio::piped()).spawn();
    let mut child = child.with_context(|| format!("cannot start {command:?}"))?;
    let printed = io::read_to_string(child.stdout.take().context("the output is piped")?)?;
    let ended = child.wait4()?;
    ensure!(
        ended.status.success() && printed == expected,
        "{command:?} gave a wrong result: {printed}"
    );
    Ok(Usage {
        seconds: (ended.rusage.utime + ended.rusage.stime).as_secs_f64(),
        peak_bytes: ended.rusage.maxrss,
    })
}
