//! Gives an input to the commands that the library does not offer.

use std::fs;
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use rethrow::Dialect;
use rethrow_tests::binary;
use rethrow_tests::process::{Finished, run_within};

/// Far longer than the limits allow, even on a busy machine.
pub const PATIENCE: Duration = Duration::from_secs(20);

pub const FORMATS: [&str; 4] = ["text", "markdown", "json", "html"];

const LIMITS: &str = "--sandbox --max-depth 100 --max-steps 2000 --max-memory 16M --timeout 0.05";
const UNTRANSLATABLE: i32 = 5;

pub struct Translation {
    pub text: String,
    pub has_warnings: bool,
}

pub fn compare(dialect: Dialect, input: &[u8], format: &str) -> Result<()> {
    let arguments = format!("compare --format {format} {LIMITS}");
    give(&arguments, dialect, input, &[0]).map(drop)
}

/// `None` if it is refused.
pub fn translate(dialect: Dialect, input: &[u8], flags: &str) -> Result<Option<Translation>> {
    let arguments = format!("translate {flags}");
    let finished = give(&arguments, dialect, input, &[0, UNTRANSLATABLE])?;
    Ok((finished.code == Some(0)).then_some(Translation {
        text: finished.stdout,
        has_warnings: !finished.stderr.is_empty(),
    }))
}

fn give(arguments: &str, dialect: Dialect, input: &[u8], statuses: &[i32]) -> Result<Finished> {
    let folder = tempfile::tempdir()?;
    fs::write(folder.path().join("input"), input)?;
    let arguments = format!("{arguments} --dialect {} input", dialect.name());
    let mut command = Command::new(binary()?);
    command
        .args(arguments.split(' '))
        .current_dir(&folder)
        .stdin(Stdio::null());
    let finished = run_within(PATIENCE, &mut command).with_context(|| arguments.clone())?;
    ensure!(
        finished.code.is_some_and(|code| statuses.contains(&code)),
        "`{arguments}` gave exit {:?}\n{}",
        finished.code,
        finished.stderr
    );
    Ok(finished)
}
