//! Gives mutations of the test scripts to every part of `rethrow`, and keeps any that breaks one.
//!
//! An input depends only on its number and the scripts. Inputs are tried in a second process, so
//! that a crash costs only one, and each fault is cut down before it is saved.

mod commands;
mod mutate;
mod supervisor;
mod worker;

use std::ops::Range;
use std::path::Path;
use std::process::{ExitCode, Stdio};
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use rethrow::Dialect;
use rethrow_tests::setting;

use mutate::Corpus;
use supervisor::{Ending, Tally, supervise};
use worker::Worker;

const QUICK_RUN: u64 = 1500;
const MOST_FAULTS: usize = 20;
const MOST_CUTS: usize = 200;

fn main() -> Result<ExitCode> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["--inputs", dialect, first, end] => {
            let (corpus, worker) = (Corpus::of(dialect)?, Worker::new(dialect)?);
            for number in first.parse()?..end.parse()? {
                worker.try_input(number, &corpus.input(number))?;
            }
        }
        ["--file", dialect, number, path] => {
            Worker::new(dialect)?.try_input(number.parse()?, &fs::read(path)?)?;
        }
        _ => return fuzz_all(),
    }
    Ok(ExitCode::SUCCESS)
}

fn fuzz_all() -> Result<ExitCode> {
    let first = setting("FUZZ_FIRST", 0);
    let count = setting("FUZZ_INPUTS", QUICK_RUN);
    let only = env::var("FUZZ_DIALECT").ok();
    let mut faults = 0;
    for dialect in Dialect::all().map(Dialect::name) {
        if only.as_ref().is_none_or(|only| only == dialect) {
            faults += fuzz(dialect, first..first + count)?;
        }
    }
    Ok(ExitCode::from(u8::from(faults > 0)))
}

/// Gives the number of faults.
fn fuzz(dialect: &str, numbers: Range<u64>) -> Result<usize> {
    let corpus = Corpus::of(dialect)?;
    let mut tally = Tally::default();
    let mut faults = 0;
    while numbers.start + tally.inputs < numbers.end && faults < MOST_FAULTS {
        let first = (numbers.start + tally.inputs).to_string();
        let arguments = ["--inputs", dialect, &first, &numbers.end.to_string()];
        let ending = supervise(&arguments, Stdio::inherit(), &mut tally)?;
        if ending == Ending::Finished {
            break;
        }
        let number = numbers.start + tally.inputs;
        let path = env::temp_dir().join(format!("rethrow-fuzz-{number}.{dialect}"));
        let mut input = corpus.input(number);
        if ending == Ending::Failed {
            input = cut_down(dialect, number, &input, &path)?;
        }
        fs::write(&path, input)?;
        println!("{ending:?}: {}", path.display());
        faults += 1;
        tally.inputs += 1;
    }
    println!("{dialect}: {tally}, {faults} faults");
    ensure!(tally.has(worker::RAN), "no input got past the parser");
    Ok(faults)
}

/// The input without each line that its failure does not need.
fn cut_down(dialect: &str, number: u64, input: &[u8], scratch: &Path) -> Result<Vec<u8>> {
    let name = scratch.to_str().context("the folder's name is not text")?;
    let arguments = ["--file", dialect, &number.to_string(), name];
    let mut lines: Vec<&[u8]> = input.split_inclusive(|byte| *byte == b'\n').collect();
    for index in (0..lines.len().min(MOST_CUTS)).rev() {
        let line = lines.remove(index);
        fs::write(scratch, lines.concat())?;
        if supervise(&arguments, Stdio::null(), &mut Tally::default())? != Ending::Failed {
            lines.insert(index, line);
        }
    }
    Ok(lines.concat())
}
