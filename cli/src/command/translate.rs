//! `rethrow translate`.

use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use rethrow_core::host::MemoryHost;
use rethrow_core::translate::{Options, Translator, tidy, translate};
use rethrow_core::tree::Program;
use rethrow_core::vm::{Limits, Vm};
use rethrow_dialects::Dialect;

use crate::disk::Disk;
use crate::shell::script::{Script, ScriptArgs, dialect_parser};
use crate::shell::status::{Complaint, Reported, Status};
use crate::shell::{console, ending};

const EXAMPLES: &str = "\
Examples:
  rethrow translate retry.basil --to rhai
  rethrow translate stock.rhai --to brightscript -o stock.brs --check";

/// How long `--check` lets each script run.
const TRIAL_TIME: Duration = Duration::from_secs(30);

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
        let mut translated = Script::from_text(&name, &text, arguments.to)?;
        let lowered = translated.read(&Disk).lowered;
        let translated_program = translated.accept(lowered)?;
        compare(
            &Trial::of(&script, &program),
            &Trial::of(&translated, &translated_program),
        )?;
    }
    match &arguments.output {
        Some(path) => {
            replace_file(path, &text).with_context(|| format!("cannot write {}", path.display()))?
        }
        None => console::print(&text)?,
    }
    Ok(Status::SUCCESS)
}

fn translator(dialect: Dialect) -> Result<&'static Translator> {
    let language = dialect.language();
    let message = format!(
        "{} is not translated: it has no structure to keep",
        language.title
    );
    Ok(language
        .translator
        .ok_or_else(|| Complaint::new(Status::USAGE, message))?)
}

/// Writes beside the file and renames, so that a failure leaves the old one whole.
fn replace_file(path: &Path, text: &str) -> std::io::Result<()> {
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let old = fs::metadata(&path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(&path, text);
    }
    let draft = path.with_added_extension(format!("{}.tmp", std::process::id()));
    let written = fs::write(&draft, text)
        .and_then(|()| old.map_or(Ok(()), |old| fs::set_permissions(&draft, old.permissions())))
        .and_then(|()| fs::rename(&draft, &path));
    written.inspect_err(|_| _ = fs::remove_file(&draft))
}

/// What a script did on a host that keeps everything in memory.
struct Trial {
    output: String,
    status: Status,
}

impl Trial {
    fn of(script: &Script, program: &Program) -> Self {
        let host = MemoryHost::new(Disk);
        let transcript = Rc::clone(&host.transcript);
        let mut vm = Vm::new(script.image(), Box::new(host));
        vm.limits = Limits {
            time: Some(TRIAL_TIME),
            ..vm.limits
        };
        vm.set_folder(script.folder.clone());
        let unit = vm.load(program);
        let outcome = vm.run(&unit);
        let mut output = String::from_utf8_lossy(&transcript.borrow().output).into_owned();
        if let (Ok(value), true) = (
            ending::final_value(&outcome),
            script.language().prints_result,
        ) {
            output.extend(ending::result_line(&vm, value));
        }
        Self {
            output,
            status: ending::status(&outcome),
        }
    }

    /// The line end at the very end of the output may differ.
    fn lines(&self) -> impl Iterator<Item = &str> {
        self.output
            .strip_suffix('\n')
            .unwrap_or(&self.output)
            .split('\n')
    }

    fn ending(&self) -> &'static str {
        if self.status == Status::SUCCESS {
            "succeeds"
        } else {
            "fails"
        }
    }
}

fn compare(original: &Trial, translation: &Trial) -> Result<()> {
    if original.status == Status::LIMIT {
        bail!(Complaint::new(
            Status::LIMIT,
            "the script reached a limit, so its translation was not checked"
        ));
    }
    let (mut expected, mut found) = (original.lines(), translation.lines());
    for number in 1.. {
        let shown =
            |line: Option<&str>| line.map_or("nothing".to_owned(), |line| format!("{line:?}"));
        let difference = match (expected.next(), found.next()) {
            (None, None) if original.ending() == translation.ending() => break,
            (None, None) => format!(
                "the script {}, but its translation {}",
                original.ending(),
                translation.ending()
            ),
            (left, right) if left == right => continue,
            (left, right) => {
                let (left, right) = (shown(left), shown(right));
                format!(
                    "line {number} of the output differs\n       script: {left}\n  translation: {right}"
                )
            }
        };
        let help =
            "if the difference is one of integer overflow, translate with --exact".to_owned();
        bail!(Complaint::new(Status::FAILURE, difference).with_help([help]));
    }
    console::tell("checked: both print the same, and end alike\n");
    Ok(())
}
