//! Runs mutations of the test scripts under limits, and keeps any that panics, crashes or hangs.
//!
//! An input depends only on its number and the scripts. Inputs run in a second process, so that a
//! crash costs only one, and each fault is cut down before it is saved.

mod mutate;
mod worker;

use std::io::{BufRead, BufReader};
use std::ops::Range;
use std::path::Path;
use std::process::{Command, ExitCode, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{env, fs, thread};

use anyhow::{Context, Result, ensure};
use rethrow::Dialect;

use mutate::Corpus;

/// Far longer than the limits allow, even on a busy machine.
const PATIENCE: Duration = Duration::from_secs(20);
const QUICK_RUN: u64 = 1500;
const MOST_FAULTS: usize = 20;
const MOST_CUTS: usize = 200;

fn main() -> Result<ExitCode> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["--inputs", dialect, first, end] => {
            worker::run_inputs(dialect, first.parse()?..end.parse()?)?
        }
        ["--file", dialect, path] => worker::run_file(dialect, Path::new(path))?,
        _ => return fuzz_all(),
    }
    Ok(ExitCode::SUCCESS)
}

fn fuzz_all() -> Result<ExitCode> {
    let setting = |name, default: u64| env::var(name).map_or(Ok(default), |value| value.parse());
    let (first, count) = (
        setting("FUZZ_FIRST", 0)?,
        setting("FUZZ_INPUTS", QUICK_RUN)?,
    );
    let only = env::var("FUZZ_DIALECT").ok();
    let mut faults = 0;
    for dialect in Dialect::all().map(Dialect::name) {
        if only.as_ref().is_none_or(|only| only == dialect) {
            faults += fuzz(dialect, first..first + count)?;
        }
    }
    Ok(if faults == 0 {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    })
}

/// Gives the number of faults.
fn fuzz(dialect: &str, numbers: Range<u64>) -> Result<usize> {
    let corpus = Corpus::of(dialect)?;
    let (mut next, mut accepted, mut faults) = (numbers.start, 0, 0);
    while next < numbers.end && faults < MOST_FAULTS {
        let run = supervise(
            &[
                "--inputs",
                dialect,
                &next.to_string(),
                &numbers.end.to_string(),
            ],
            true,
        )?;
        next += run.finished;
        accepted += run.accepted;
        if run.ending != Ending::Finished {
            let path = env::temp_dir().join(format!("rethrow-fuzz-{next}.{dialect}"));
            keep(dialect, corpus.input(next), run.ending, &path)?;
            println!("{:?}: {}", run.ending, path.display());
            faults += 1;
            next += 1;
        }
    }
    println!(
        "{dialect}: {} inputs, {accepted} ran, {faults} faults",
        next - numbers.start
    );
    ensure!(accepted > 0, "no input got past the parser");
    Ok(faults)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Ending {
    Finished,
    Crashed,
    Hung,
}

struct Run {
    ending: Ending,
    finished: u64,
    accepted: u64,
}

/// Starts a worker, which writes a line after each input.
fn supervise(arguments: &[&str], shows_errors: bool) -> Result<Run> {
    let errors = if shows_errors {
        Stdio::inherit()
    } else {
        Stdio::null()
    };
    let mut command = Command::new(env::current_exe()?);
    let mut child = command
        .args(arguments)
        .stdout(Stdio::piped())
        .stderr(errors)
        .spawn()?;
    let output = BufReader::new(child.stdout.take().context("the output is piped")?);
    let (sender, lines) = mpsc::channel();
    thread::spawn(move || {
        output
            .lines()
            .map_while(Result::ok)
            .try_for_each(|line| sender.send(line))
    });
    let (mut finished, mut accepted) = (0, 0);
    let ending = loop {
        match lines.recv_timeout(PATIENCE) {
            Ok(line) => {
                finished += 1;
                accepted += u64::from(line == worker::ACCEPTED);
            }
            Err(RecvTimeoutError::Disconnected) if child.wait()?.success() => {
                break Ending::Finished;
            }
            Err(RecvTimeoutError::Disconnected) => break Ending::Crashed,
            Err(RecvTimeoutError::Timeout) => {
                child.kill()?;
                child.wait()?;
                break Ending::Hung;
            }
        }
    };
    Ok(Run {
        ending,
        finished,
        accepted,
    })
}

/// Saves an input. One that crashes first loses each line that the crash does not need.
fn keep(dialect: &str, input: Vec<u8>, ending: Ending, path: &Path) -> Result<()> {
    let mut lines: Vec<&[u8]> = input.split_inclusive(|byte| *byte == b'\n').collect();
    let name = path
        .to_str()
        .context("the temporary folder has a plain name")?;
    let cuts = if ending == Ending::Crashed {
        lines.len().min(MOST_CUTS)
    } else {
        0
    };
    for index in (0..cuts).rev() {
        let line = lines.remove(index);
        fs::write(path, lines.concat())?;
        if supervise(&["--file", dialect, name], false)?.ending != ending {
            lines.insert(index, line);
        }
    }
    Ok(fs::write(path, lines.concat())?)
}
