//! Each `scripts/DIALECT/NAME.EXT` is a test, with what it expects in the files beside it.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use libtest_mimic::{Failed, Trial};
use rethrow_tests::{binary, copy_folder, files_under, process, root};

use crate::mismatch;

const COMPANIONS: [&str; 4] = ["out", "err", "args", "in"];

pub fn trials() -> Vec<Trial> {
    let trial = |(name, script): (String, PathBuf)| Trial::test(name, move || check(&script));
    all().map(trial).collect()
}

/// Every script, with the name of its test.
pub fn all() -> impl Iterator<Item = (String, PathBuf)> {
    let tests = root().join("tests");
    let files = files_under(&tests.join("scripts"));
    files.filter_map(move |script| {
        let name = script.strip_prefix(&tests).ok()?.with_extension("");
        let extension = script.extension().unwrap_or_default();
        let is_companion = COMPANIONS.iter().any(|it| extension == *it);
        let is_script = name.components().count() == 3 && !is_companion;
        is_script.then(|| (name.to_string_lossy().into_owned(), script))
    })
}

fn check(script: &Path) -> Result<(), Failed> {
    let expected_output = companion(script, "out")?;
    let expected_errors = companion(script, "err")?;
    if expected_output.is_none() && expected_errors.is_none() {
        return Err("the script has neither a .out nor a .err file".into());
    }
    let finished = run(&["run"], script, &arguments(script)?)?;

    let expected_errors = expected_errors.unwrap_or("exit 0".into());
    let mut lines = expected_errors.lines();
    let status = lines.next().and_then(|line| line.strip_prefix("exit "));
    let code = status.and_then(|number| number.parse().ok());
    let code = code.ok_or("the .err file must begin with `exit N`")?;
    let stderr = &finished.stderr;
    if finished.code != Some(code) {
        return Err(format!("expected exit {code}, got {:?}\n{stderr}", finished.code).into());
    }
    if let Some(missing) = lines.find(|line| !stderr.contains(line)) {
        return Err(format!("standard error lacks {missing:?}\n{stderr}").into());
    }
    let expected_output = expected_output.unwrap_or_default();
    if finished.stdout != expected_output {
        return Err(mismatch(&expected_output, &finished.stdout));
    }
    Ok(())
}

pub fn arguments(script: &Path) -> Result<Vec<String>, Failed> {
    let words = companion(script, "args")?.unwrap_or_default();
    Ok(shlex::split(&words).ok_or("the .args file has an open quote")?)
}

/// Gives the script to a command of `rethrow`, in a folder of its own.
pub fn run(verb: &[&str], script: &Path, words: &[String]) -> Result<process::Finished, Failed> {
    let folder = tempfile::tempdir()?;
    let name = script.file_name().ok_or("a script has a name")?;
    fs::copy(script, folder.path().join(name))?;
    copy_folder(&script.with_extension("files"), folder.path())?;

    let input = File::open(script.with_extension("in")).map_or(Stdio::null(), Stdio::from);
    let mut command = Command::new(binary()?);
    command.args(verb).arg(name).args(words);
    Ok(process::run(command.current_dir(&folder).stdin(input))?)
}

fn companion(script: &Path, extension: &str) -> io::Result<Option<String>> {
    match fs::read(script.with_extension(extension)) {
        Ok(bytes) => Ok(Some(String::from_utf8_lossy(&bytes).into_owned())),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        Err(error) => Err(error),
    }
}
