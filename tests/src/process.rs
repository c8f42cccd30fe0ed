//! Runs a command to its end, or gives up on it.

use std::io::{self, Read, Seek};
use std::process::Command;
use std::time::Duration;

use wait_timeout::ChildExt;

/// Only so that a script that never ends fails its test instead of hanging the suite.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Finished {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

pub fn run(command: &mut Command) -> io::Result<Finished> {
    run_within(PATIENCE, command)
}

pub fn run_within(patience: Duration, command: &mut Command) -> io::Result<Finished> {
    // Files, unlike pipes, need no reader while the command runs.
    let (stdout, stderr) = (tempfile::tempfile()?, tempfile::tempfile()?);
    let mut child = command
        .env("NO_COLOR", "1")
        .stdout(stdout.try_clone()?)
        .stderr(stderr.try_clone()?)
        .spawn()?;
    let Some(status) = child.wait_timeout(patience)? else {
        child.kill()?;
        child.wait()?;
        return Err(io::ErrorKind::TimedOut.into());
    };
    Ok(Finished {
        code: status.code(),
        stdout: text_of(stdout)?,
        stderr: text_of(stderr)?,
    })
}

fn text_of(mut file: std::fs::File) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
