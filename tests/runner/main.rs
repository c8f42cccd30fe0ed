//! Runs the tests that are written as scripts and as examples in the manual. See `README.md`.

mod comparisons;
mod manual;
mod scripts;
mod translations;

use std::process::ExitCode;

use libtest_mimic::{Arguments, Failed};
use similar::TextDiff;

fn main() -> ExitCode {
    let mut trials = scripts::trials();
    trials.extend(comparisons::trials());
    trials.extend(translations::trials());
    trials.extend(manual::trials());
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

fn mismatch(expected: &str, actual: &str) -> Failed {
    let diff = TextDiff::from_lines(expected, actual);
    diff.unified_diff().header("expected", "actual").into()
}
