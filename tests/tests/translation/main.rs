//! Translates random programs with nested handlers in all twenty directions.
//!
//! `TRANSLATION_SEEDS` sets how many programs are made, and `TRANSLATION_SEED` the first seed.

mod large;
mod plan;
mod script;
mod spelling;

use std::collections::BTreeSet;

use rethrow_core::translate::portable;
use rethrow_tests::setting;

use script::{Script, language};
use spelling::SPELLINGS;

const DEFAULT_SEEDS: u64 = 6;
/// A stale Viper handler can send a program round for ever.
const MOST_STEPS: u64 = 20_000;

#[test]
fn every_direction_keeps_what_nested_handlers_do() {
    let first = setting("TRANSLATION_SEED", 0);
    let mut translated = BTreeSet::new();
    for seed in first..first + setting("TRANSLATION_SEEDS", DEFAULT_SEEDS) {
        let functions = plan::functions(seed);
        for spelling in &SPELLINGS {
            let text = spelling.script(&functions);
            let script = Script::new(spelling.dialect, &text);
            let Some(expected) = script.run(MOST_STEPS) else {
                continue;
            };
            for to in SPELLINGS.iter().filter(|to| to.dialect != spelling.dialect) {
                let Some(translation) = script.translate(to.dialect, seed % 2 == 1) else {
                    continue;
                };
                let actual = Script::new(to.dialect, &translation).run(100 * MOST_STEPS);
                assert_eq!(
                    actual.as_ref(),
                    Some(&expected),
                    "seed {seed}:\n{text}\nbecame:\n{translation}"
                );
                translated.insert((spelling.dialect, to.dialect));
            }
        }
    }
    let directions = SPELLINGS
        .iter()
        .flat_map(|from| SPELLINGS.iter().map(|to| (from.dialect, to.dialect)));
    let refused: Vec<_> = directions
        .filter(|pair| pair.0 != pair.1 && !translated.contains(pair))
        .collect();
    assert!(
        refused.is_empty(),
        "every program was refused for {refused:?}"
    );
}

#[test]
fn every_helper_of_every_source_parses() {
    for spelling in &SPELLINGS {
        let mut program = portable::Program::new(BTreeSet::new());
        program.load(
            language(spelling.dialect)
                .translator
                .expect("it is translated")
                .source
                .prelude,
        );
        program.link_all();
        assert!(
            program.has_helper("add", 2),
            "{} cannot add",
            spelling.dialect
        );
    }
}
