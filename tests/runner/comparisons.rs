//! Each test script is also compared: its own column must be what `rethrow run` does.

use std::path::{Path, PathBuf};

use libtest_mimic::{Failed, Trial};
use serde_json::Value;

use crate::{mismatch, scripts};

const REJECTED: i32 = 3;
/// A script may loop for ever under another dialect's rules. Steps stop it, and not the clock,
/// which would make the result depend on how busy the machine is.
const LIMITS: [[&str; 2]; 2] = [["--max-steps", "2000000"], ["--timeout", "100"]];

pub fn trials() -> Vec<Trial> {
    let trial = |(name, script): (String, PathBuf)| {
        Trial::test(format!("compare/{name}"), move || check(&script))
    };
    let scripts = scripts::all().filter(|(_, script)| !has_further_files(script));
    scripts.map(trial).collect()
}

/// `compare` would take the second file of a project for a second script.
fn has_further_files(script: &Path) -> bool {
    let words = scripts::arguments(script).unwrap_or_default();
    words.first().is_some_and(|word| !word.starts_with('-'))
}

fn check(script: &Path) -> Result<(), Failed> {
    let mut words = scripts::arguments(script)?;
    // A comparison always traces.
    words.retain(|word| word != "--trace");
    for limit @ [flag, _] in LIMITS {
        if !words.iter().any(|word| word == flag) {
            words.splice(..0, limit.map(String::from));
        }
    }
    let ran = scripts::run(&["run"], script, &words)?;
    let compared = scripts::run(&["compare", "--format=json"], script, &words)?;
    if compared.code == Some(REJECTED) && ran.code == Some(REJECTED) {
        return Ok(());
    }
    if compared.code != Some(0) {
        return Err(format!("compare gave exit {:?}\n{}", compared.code, compared.stderr).into());
    }

    let report: Value = serde_json::from_str(&compared.stdout)?;
    let own = &report["runs"][0];
    let output = own["output"].as_str().ok_or("the run has no output")?;
    if output != ran.stdout {
        return Err(mismatch(&ran.stdout, output));
    }
    let outcome = &own["outcome"];
    let report = outcome["report"].as_str().unwrap_or_default();
    let headline = report.split(char::is_control).next().unwrap_or_default();
    let (code, stderr) = (ran.code, ran.stderr);
    if outcome["status"].as_i64() != code.map(i64::from) || !stderr.contains(headline) {
        return Err(format!("{outcome}, but run gave exit {code:?}\n{stderr}").into());
    }
    Ok(())
}
