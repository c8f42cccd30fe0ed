//! `rethrow translate`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use rethrow_core::translate::{Options, Translator, tidy, translate};
use rethrow_dialects::Dialect;

use crate::disk::Disk;
use crate::shell::console;
use crate::shell::destination::Destination;
use crate::shell::load::{self, ScriptArgs, dialect_parser};
use crate::shell::status::{Reported, Status};
use crate::trial::Trial;

const EXAMPLES: &str = "\
Examples:
  rethrow translate retry.basil --to rhai
  rethrow translate stock.rhai --to brightscript -o stock.brs --check";

/// Translate a script into another dialect
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    script: ScriptArgs,

    /// The dialect to write
    #[arg(long, value_name = "DIALECT", value_parser = dialect_parser(), ignore_case = true)]
    to: Dialect,

    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    /// Keep integer overflow too, at the cost of helpers around arithmetic
    #[arg(long)]
    exact: bool,

    /// Run both scripts, changing no file, and write nothing if they differ
    #[arg(long)]
    check: bool,
}

pub fn run(arguments: Arguments) -> Result<Status> {
    let mut script = arguments.script.load()?;
    let (from, to) = (translator(script.dialect)?, translator(arguments.to)?);
    let destination = Destination::new(arguments.output.as_deref());
    // A script whose name does not tie it to its old dialect can be translated in place.
    let named = destination.file().and_then(Dialect::from_path);
    if script.dialect != arguments.to && named.is_some_and(|named| named != arguments.to) {
        destination.spare(&script, "the translation")?;
    }
    let verdict = script.read(&Disk);
    let program = script.accept(verdict.lowered)?;
    let text = match &script.files[..] {
        [file] if script.dialect == arguments.to => tidy(&program, file, to.target.indent),
        _ => {
            let options = Options {
                exact: arguments.exact,
            };
            let translation = translate(&program, &script.sources, from.source, to.target, options)
                .map_err(|refusals| {
                    script.warn(&refusals);
                    Reported(Status::UNTRANSLATABLE)
                })?;
            script.warn(&translation.warnings);
            translation.text
        }
    };
    if arguments.check {
        let name = format!("translation.{}", arguments.to.language().extension);
        let mut translated = load::from_text(&name, &text, arguments.to)?;
        let lowered = translated.read(&Disk).lowered;
        let translated_program = translated.accept(lowered)?;
        let original = Trial::of(&script, &program);
        original.judge(
            &Trial::of(&translated, &translated_program),
            arguments.exact,
        )?;
        console::tell("checked: both print the same, and end alike\n");
    }
    destination.deliver(&text)?;
    Ok(Status::SUCCESS)
}

fn translator(dialect: Dialect) -> Result<&'static Translator> {
    let language = dialect.language();
    let title = language.title;
    let refusal = || format!("{title} is not translated: it has no structure to keep");
    language.translator.with_context(refusal)
}
