//! Translates random programs with nested handlers in all twenty directions.
//!
//! `TRANSLATION_SEEDS` sets how many programs are made, and `TRANSLATION_SEED` the first seed.

mod plan;
mod spelling;

use std::collections::BTreeSet;
use std::path::Path;
use std::rc::Rc;

use rethrow_core::bytecode::Image;
use rethrow_core::exception::{Cause, Halt};
use rethrow_core::host::{MemoryHost, NoFiles};
use rethrow_core::language::{Language, Mode, Reading};
use rethrow_core::source::Sources;
use rethrow_core::translate::{Options, portable, translate};
use rethrow_core::tree::Program;
use rethrow_core::vm::Vm;
use rethrow_dialects::Dialect;

use spelling::{SPELLINGS, Spelling};

const DEFAULT_SEEDS: u64 = 6;
/// A stale Viper handler can send a program round for ever.
const MOST_STEPS: u64 = 20_000;

struct Script {
    language: &'static Language,
    sources: Sources,
    program: Program,
}

impl Script {
    fn new(language: &'static Language, text: &str) -> Self {
        let mut sources = Sources::default();
        let file = sources.add("script", text).expect("the script is short");
        let mut reading = Reading {
            scripts: &[file],
            folder: Path::new(""),
            sources: &mut sources,
            files: &NoFiles,
            host_functions: &[],
            mode: Mode::Script,
            warnings: Vec::new(),
        };
        let program =
            (language.read)(&mut reading).unwrap_or_else(|errors| panic!("{errors:?} in:\n{text}"));
        Self {
            language,
            sources,
            program,
        }
    }

    /// What it prints, and whether it succeeds; or `None` if it takes more steps than these.
    fn run(&self, steps: u64) -> Option<(String, bool)> {
        let host = MemoryHost::new(NoFiles);
        let transcript = Rc::clone(&host.transcript);
        let mut vm = Vm::new(
            Image::new(self.language, self.sources.clone()),
            Box::new(host),
        );
        vm.limits.steps = Some(steps);
        let unit = vm.load(&self.program);
        let outcome = vm.run(&unit);
        let mut output = String::from_utf8_lossy(&transcript.borrow().output).into_owned();
        let succeeded = match &outcome {
            Ok(value) => {
                let is_shown = self.language.prints_result && !value.is_nil();
                output.extend(is_shown.then(|| vm.semantics().display(value)));
                true
            }
            Err(raise) => match raise.cause {
                Cause::Halt(Halt::Limit(_)) => return None,
                Cause::Halt(Halt::Exit { status, .. }) => status == 0,
                _ => false,
            },
        };
        Some((output.trim_end().to_owned(), succeeded))
    }
}

fn language(spelling: &Spelling) -> &'static Language {
    Dialect::from_name(spelling.dialect)
        .expect("every dialect is built")
        .language()
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().expect("it is a number"))
}

#[test]
fn every_direction_keeps_what_nested_handlers_do() {
    let first = setting("TRANSLATION_SEED", 0);
    let mut translated = BTreeSet::new();
    for seed in first..first + setting("TRANSLATION_SEEDS", DEFAULT_SEEDS) {
        let functions = plan::functions(seed);
        for spelling in &SPELLINGS {
            let text = spelling.script(&functions);
            let script = Script::new(language(spelling), &text);
            let Some(expected) = script.run(MOST_STEPS) else {
                continue;
            };
            for to in SPELLINGS.iter().filter(|to| to.dialect != spelling.dialect) {
                let [from, into] =
                    [spelling, to].map(|it| language(it).translator.expect("it is translated"));
                let options = Options {
                    exact: seed % 2 == 1,
                };
                let Ok(translation) = translate(
                    &script.program,
                    &script.sources,
                    from.source,
                    into.target,
                    options,
                ) else {
                    continue;
                };
                let actual = Script::new(language(to), &translation.text).run(100 * MOST_STEPS);
                assert_eq!(
                    actual.as_ref(),
                    Some(&expected),
                    "seed {seed}:\n{text}\nbecame:\n{}",
                    translation.text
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
            language(spelling)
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
