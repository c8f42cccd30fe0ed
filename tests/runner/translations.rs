//! Each test script is also translated: that must be refused, or do what the script does.

use std::cell::RefCell;
use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use libtest_mimic::{Failed, Trial};
use rethrow_dialects::Dialect;

use crate::{mismatch, scripts};

const LIMIT: i32 = 4;
const UNTRANSLATABLE: i32 = 5;

/// What a run printed, without the last line end, and whether it succeeded.
type Behaviour = (String, bool);

pub fn trials() -> Vec<Trial> {
    let is_translated = |dialect: &Dialect| dialect.language().translator.is_some();
    let dialects = Dialect::ALL.iter().copied().filter(is_translated);
    let (rhai, others): (Vec<_>, Vec<_>) = dialects.partition(|it| it.language().name == "rhai");
    let is_plain = |script: &PathBuf| {
        let dialect = Dialect::from_path(script);
        dialect.as_ref().is_some_and(is_translated) && !script.with_extension("args").exists()
    };
    let scripts = scripts::all().filter(|(_, script)| is_plain(script));
    let mut trials = Vec::new();
    for ((name, script), other) in scripts.zip(others.into_iter().cycle()) {
        for target in [rhai[0], other] {
            let name = format!("translate/{name}/{}", target.language().name);
            let script = script.clone();
            trials.push(Trial::test(name, move || check(&script, target)));
        }
    }
    trials
}

fn check(script: &Path, target: Dialect) -> Result<(), Failed> {
    let original = scripts::run(&["run"], script, &[])?;
    if !matches!(original.code, Some(0 | 1)) {
        return Ok(());
    }
    let language = target.language();
    let verb = ["translate", "--exact", "--to", language.name];
    let translated = scripts::run(&verb, script, &[])?;
    match translated.code {
        Some(0) => {}
        Some(UNTRANSLATABLE)
            if translated.stdout.is_empty() && translated.stderr.contains("help:") =>
        {
            return Ok(());
        }
        code => return Err(format!("translate gave exit {code:?}\n{}", translated.stderr).into()),
    }
    // Only the same dialect keeps what reads files, input or line numbers, and it changes no word.
    if Dialect::from_path(script) == Some(target) {
        return has_the_same_words(script, &translated.stdout);
    }

    let folder = tempfile::tempdir()?;
    let name = format!("translated.{}", language.extension);
    let path = folder.path().join(name);
    fs::write(&path, &translated.stdout)?;
    let ran = scripts::run(&["run"], &path, &[])?;
    // A translation may run out of depth, or stop at a value that it has warned of.
    let may_stop = translated.stderr.contains("cannot keep")
        || ran.code == Some(LIMIT)
        || ran.stderr.contains("Stack overflow");
    if may_stop && ran.code != Some(0) && original.stdout.starts_with(ran.stdout.trim_end()) {
        return Ok(());
    }
    let expected = behaviour(&original.stdout, original.code == Some(0));
    agree(&expected, &behaviour(&ran.stdout, ran.code == Some(0)))?;
    if language.name == "rhai" {
        agree(&expected, &on_the_rhai_crate(&translated.stdout)?)?;
    }
    Ok(())
}

/// A script that is not saved as UTF-8 is let be.
fn has_the_same_words(script: &Path, tidied: &str) -> Result<(), Failed> {
    let Ok(source) = fs::read_to_string(script) else {
        return Ok(());
    };
    let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join("\n");
    let (expected, actual) = (words(source.trim_start_matches('\u{feff}')), words(tidied));
    if expected != actual {
        return Err(mismatch(&expected, &actual));
    }
    Ok(())
}

fn behaviour(output: &str, succeeded: bool) -> Behaviour {
    let output = output.strip_suffix('\n').unwrap_or(output);
    (output.to_owned(), succeeded)
}

fn agree(expected: &Behaviour, actual: &Behaviour) -> Result<(), Failed> {
    let shown = |(output, succeeded): &Behaviour| format!("{output}\nsucceeds: {succeeded}\n");
    if expected == actual {
        Ok(())
    } else {
        Err(mismatch(&shown(expected), &shown(actual)))
    }
}

/// With the crate's own defaults, but for the limits on depth, which are tiny in a debug build.
fn on_the_rhai_crate(script: &str) -> Result<Behaviour, Failed> {
    let output = Rc::new(RefCell::new(String::new()));
    let printed = Rc::clone(&output);
    let mut engine = rhai::Engine::new();
    engine
        .set_max_expr_depths(0, 0)
        .set_max_call_levels(100_000);
    engine.on_print(move |line| *printed.borrow_mut() += &format!("{line}\n"));
    let tree = engine.compile(script)?;
    let succeeded = stacker::grow(1 << 30, || engine.run_ast(&tree).is_ok());
    Ok(behaviour(&output.borrow(), succeeded))
}
