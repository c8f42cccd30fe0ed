//! Starts a worker, and watches it. It writes a line after each input, with a word for each thing
//! that became of it.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{env, fmt, thread};

use anyhow::{Context, Result};

use crate::commands;

/// Longer than the worker waits for a command, so that it is never ended while one runs.
const PATIENCE: Duration = commands::PATIENCE.saturating_mul(3);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Finished,
    Failed,
    Hung,
}

#[derive(Default)]
pub struct Tally {
    pub inputs: u64,
    words: BTreeMap<String, u64>,
}

impl Tally {
    pub fn has(&self, word: &str) -> bool {
        self.words.contains_key(word)
    }

    fn add(&mut self, line: &str) {
        self.inputs += 1;
        for word in line.split_whitespace() {
            *self.words.entry(word.into()).or_default() += 1;
        }
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} inputs", self.inputs)?;
        for (word, count) in &self.words {
            write!(f, ", {count} {word}")?;
        }
        Ok(())
    }
}

pub fn supervise(arguments: &[&str], errors: Stdio, tally: &mut Tally) -> Result<Ending> {
    let mut child = Command::new(env::current_exe()?)
        .args(arguments)
        .stdout(Stdio::piped())
        .stderr(errors)
        .spawn()?;
    let output = BufReader::new(child.stdout.take().context("the output is piped")?);
    let (sender, lines) = mpsc::channel();
    thread::spawn(move || {
        let mut lines = output.lines().map_while(Result::ok);
        lines.try_for_each(|line| sender.send(line))
    });
    loop {
        match lines.recv_timeout(PATIENCE) {
            Ok(line) => tally.add(&line),
            Err(RecvTimeoutError::Disconnected) if child.wait()?.success() => {
                return Ok(Ending::Finished);
            }
            Err(RecvTimeoutError::Disconnected) => return Ok(Ending::Failed),
            Err(RecvTimeoutError::Timeout) => {
                child.kill()?;
                child.wait()?;
                return Ok(Ending::Hung);
            }
        }
    }
}
