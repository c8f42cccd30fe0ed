//! Runs generated Rhai programs here and in the `rhai` crate, and compares what they print, the
//! error values that they catch, and the report of an error that they do not.
//!
//! `RHAI_PROGRAMS` sets how many programs each test makes, and `RHAI_SEED` the first seed. The
//! generators leave out the few things on which we knowingly differ: see `docs/dialects/rhai.md`.

mod engines;
mod expression;
mod library;
mod program;

use engines::Reference;
use fastrand::Rng;
use rethrow_tests::setting;

const DEFAULT_PROGRAMS: u64 = 200;
/// So many differences are shrunk and shown.
const SHOWN: usize = 12;

#[test]
fn programs_behave_as_in_rhai() {
    compare(program::generate);
}

#[test]
fn library_calls_behave_as_in_rhai() {
    compare(library::generate);
}

fn compare(generate: fn(Rng) -> String) {
    let first = setting("RHAI_SEED", 0);
    let count = setting("RHAI_PROGRAMS", DEFAULT_PROGRAMS);
    let reference = Reference::new();
    let script = |seed| generate(Rng::with_seed(seed));
    let differs = |seed: &u64| difference(&reference, &script(*seed)).is_some();
    let failures: Vec<u64> = (first..first + count).filter(differs).collect();
    for seed in failures.iter().take(SHOWN) {
        let script = shrink(&reference, &script(*seed));
        let difference = difference(&reference, &script).unwrap_or_default();
        println!("seed {seed}:\n{script}\n{difference}\n");
    }
    assert!(
        failures.is_empty(),
        "{} of {count} programs differ",
        failures.len()
    );
}

/// The first line on which the two transcripts differ.
fn difference(reference: &Reference, script: &str) -> Option<String> {
    let (ours, theirs) = (engines::run(script), reference.run(script));
    let [ours, theirs] = [&ours, &theirs].map(|text| text.lines().chain(["(the end)"]));
    let (ours, theirs) = ours.zip(theirs).find(|(ours, theirs)| ours != theirs)?;
    Some(format!("ours: {ours}\nrhai: {theirs}"))
}

/// Drops every line, and every block, that the difference does not need. The first line stays,
/// since the crate has no `global::` in a script without functions.
fn shrink(reference: &Reference, script: &str) -> String {
    let mut lines: Vec<&str> = script.lines().collect();
    for start in (1..lines.len()).rev() {
        let mut open = 0;
        let length = lines[start..].iter().position(|line| {
            let count = |brace| line.matches(brace).count().cast_signed();
            open += count('{') - count('}');
            open == 0
        });
        let end = start + length.map_or(0, |length| length + 1);
        let shorter = [&lines[..start], &lines[end..]].concat();
        let text = shorter.join("\n");
        if reference.accepts(&text) && difference(reference, &text).is_some() {
            lines = shorter;
        }
    }
    lines.join("\n")
}
