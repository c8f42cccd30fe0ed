//! Tries one input at a time. It runs as an embedder would run it: with no files, and under limits.

use std::alloc::System;
use std::hint::black_box;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use rethrow::{Capture, Dialect, Engine, Error, Metered};
use rethrow_core::check::{self, Neighbours};
use rethrow_core::diagnostic::Colour;
use rethrow_core::host::NoFiles;
use rethrow_core::language::{Language, Reading, read_source};
use rethrow_core::source::Sources;
use rethrow_tests::setting;

use crate::commands;

pub const RAN: &str = "ran";

/// A command costs a process, so only one input in this many goes to each.
const DEFAULT_SHARE: u64 = 16;
const TIGHT: Limits = Limits {
    depth: 100,
    steps: 2000,
};
/// Some dialects can catch the limit on depth, so runs that are compared must never reach it.
const FOR_ORIGINAL: Limits = Limits {
    depth: 1_000_000,
    ..TIGHT
};
/// A translation also spends steps in its helpers.
const FOR_TRANSLATION: Limits = Limits {
    steps: 50 * TIGHT.steps,
    ..FOR_ORIGINAL
};

#[global_allocator]
static ALLOCATOR: Metered<System> = Metered(System);

pub struct Worker {
    dialect: Dialect,
    share: u64,
    compares_behaviour: bool,
}

struct Limits {
    depth: usize,
    steps: u64,
}

/// What a run that no limit stopped has done.
#[derive(Debug, PartialEq, Eq)]
struct Behaviour {
    output: String,
    has_succeeded: bool,
}

impl Worker {
    pub fn new(dialect: &str) -> Result<Self> {
        Ok(Self {
            dialect: Dialect::from_name(dialect).context("no such dialect")?,
            share: setting("FUZZ_SHARE", DEFAULT_SHARE).max(1),
            compares_behaviour: setting("FUZZ_BEHAVIOUR", 0) == 1,
        })
    }

    /// The number makes the choices, so an input that is being cut down goes the same way.
    pub fn try_input(&self, number: u64, input: &[u8]) -> Result<()> {
        let mut words = Vec::new();
        match run(self.dialect, input, TIGHT) {
            Err(rejection) => _ = black_box(rejection.to_string()),
            Ok(_) => {
                check(language(self.dialect), input)?;
                words.push(RAN);
                let mut random = Rng::with_seed(!number);
                if random.u64(..self.share) == 0 {
                    let format = random.choice(commands::FORMATS).unwrap_or_default();
                    commands::compare(self.dialect, input, format)?;
                    words.push("compared");
                }
                if random.u64(..self.share) == 0 && is_translated(self.dialect) {
                    words.push(self.translate(input, &mut random)?);
                }
            }
        }
        println!("{}", words.join(" "));
        Ok(())
    }

    fn translate(&self, input: &[u8], random: &mut Rng) -> Result<&'static str> {
        let targets: Vec<_> = Dialect::all().filter(|it| is_translated(*it)).collect();
        let target = random.choice(targets).context("there is no target")?;
        let is_exact = random.bool();
        let exact = if is_exact { " --exact" } else { "" };
        let flags = format!("--to {}{exact}", target.name());
        let Some(translation) = commands::translate(self.dialect, input, &flags)? else {
            return Ok("refused");
        };
        let found = run(target, translation.text.as_bytes(), FOR_TRANSLATION);
        let found = found.with_context(|| format!("`translate {flags}` wrote a bad script"))?;
        let must_agree = is_exact && !translation.has_warnings && target != self.dialect;
        if self.compares_behaviour
            && must_agree
            && let Some((expected, found)) = run(self.dialect, input, FOR_ORIGINAL)?.zip(found)
        {
            ensure!(
                expected == found,
                "`translate {flags}` turned {expected:?} into {found:?}"
            );
            return Ok("translated agreed");
        }
        Ok("translated")
    }
}

fn language(dialect: Dialect) -> &'static Language {
    let inner = rethrow_dialects::Dialect::from_name(dialect.name());
    inner.expect("the two have the same names").language()
}

fn is_translated(dialect: Dialect) -> bool {
    language(dialect).translator.is_some()
}

/// Fails only if the script is rejected.
fn run(dialect: Dialect, input: &[u8], limits: Limits) -> Result<Option<Behaviour>, Error> {
    let output = Capture::new();
    let engine = Engine::new(dialect)
        .output(output.clone())
        .input(&b"12\nword, 3.5\n"[..])
        .max_depth(limits.depth)
        .max_steps(limits.steps)
        .max_memory(16 << 20)
        .timeout(Duration::from_micros(25 * limits.steps));
    let has_succeeded = match engine.compile("input", input)?.run() {
        // The command prints such a value, and the library does not.
        Ok(value) if language(dialect).prints_result && value != ().into() => return Ok(None),
        Ok(_) => true,
        Err(Error::Uncaught(_) | Error::Exit(_)) => false,
        Err(_) => return Ok(None),
    };
    let output = output.take();
    Ok(Some(Behaviour {
        output: output.strip_suffix('\n').unwrap_or(&output).into(),
        has_succeeded,
    }))
}

/// As `rethrow check --escapes`.
fn check(language: &Language, input: &[u8]) -> Result<()> {
    let mut sources = Sources::default();
    let file = read_source(input, &mut sources, "input")?;
    let scripts = [file];
    let mut reading = Reading::new(&scripts, &mut sources, &NoFiles);
    let program = (language.read)(&mut reading).ok();
    let program = program.context("the script was accepted only the first time")?;
    let warnings = reading.warnings;
    let nobody = Neighbours::default();
    for warning in check::check(&program, language, &sources, &nobody, warnings) {
        black_box(warning.render(&sources, Colour::Off));
    }
    for list in check::escapes(&program, language) {
        for escape in list.throws {
            black_box(escape.text(&sources));
        }
    }
    Ok(())
}
