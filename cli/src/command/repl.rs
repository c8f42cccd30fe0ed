//! `rethrow repl`: many small programs on one machine.

use std::any::Any;

use anyhow::{Context, Result, ensure};
use rethrow_core::bytecode::Image;
use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::exception::{Cause, Halt};
use rethrow_core::language::Mode;
use rethrow_core::source::Sources;
use rethrow_core::tree::Program;
use rethrow_core::vm::Vm;
use rethrow_dialects::Dialect;

use crate::shell::limits::LimitArgs;
use crate::shell::load::dialect_parser;
use crate::shell::prompt::{Prompt, Typed};
use crate::shell::script::{Script, Verdict};
use crate::shell::status::Status;
use crate::shell::{console, ending, interrupt};

const DEFAULT_DIALECT: &str = "rhai";
/// Its programs are whole modules, which cannot be typed a statement at a time.
const WITHOUT_REPL: &str = "viper-il";

const EXAMPLES: &str = "\
Ctrl-C stops the running entry or drops the one being typed. Ctrl-D leaves.

Examples:
  rethrow repl
  rethrow repl --dialect brightscript --timeout 10";

/// Type code and see it run
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The dialect to type in [default: rhai]
    #[arg(short, long, value_parser = dialect_parser(), ignore_case = true)]
    dialect: Option<Dialect>,

    #[command(flatten)]
    limits: LimitArgs,
}

pub fn run(arguments: Arguments) -> Result<Status> {
    let dialect = arguments.dialect.or(Dialect::from_name(DEFAULT_DIALECT));
    let dialect = dialect.context("this build needs `--dialect`")?;
    let language = dialect.language();
    ensure!(
        language.name != WITHOUT_REPL,
        "{} has no REPL: run a whole module instead",
        language.title
    );
    let image = Image::new(language, Sources::default());
    let mut vm = Vm::new(image, Box::new(arguments.limits.system_host()));
    vm.limits = arguments.limits.limits();
    vm.set_folder(".".into());

    let mut prompt = Prompt::open(language)?;
    let mut session = Session {
        dialect,
        vm,
        memory: None,
        entries: 0,
    };
    loop {
        match session.read_entry(&mut prompt)? {
            Entry::Ready(program) => {
                if let Some(status) = session.run(&program)? {
                    return Ok(status);
                }
            }
            Entry::Dropped => {}
            Entry::End(status) => return Ok(status),
        }
    }
}

struct Session {
    dialect: Dialect,
    vm: Vm,
    /// What the dialect remembers of earlier entries.
    memory: Option<Box<dyn Any>>,
    entries: usize,
}

enum Entry {
    Ready(Box<Program>),
    Dropped,
    End(Status),
}

impl Session {
    /// Reads lines until they make a program, or a mistake that no further line could mend.
    fn read_entry(&mut self, prompt: &mut Prompt) -> Result<Entry> {
        let mut text = String::new();
        loop {
            let is_last = match prompt.read(&mut self.vm, !text.is_empty())? {
                Typed::Line(line) if text.is_empty() && line.trim().is_empty() => continue,
                Typed::Line(line) => {
                    text += &(line + "\n");
                    false
                }
                Typed::Cancel => return Ok(Entry::Dropped),
                Typed::End if text.is_empty() => return Ok(Entry::End(Status::SUCCESS)),
                Typed::End => true,
                Typed::Interrupt => return Ok(Entry::End(Status::INTERRUPTED)),
            };
            let (script, verdict) = self.read(&text)?;
            if !is_last && verdict.lowered.as_ref().is_err_and(|it| is_unfinished(it)) {
                continue;
            }
            self.entries += 1;
            prompt.remember(text.trim_end());
            script.warn(&verdict.warnings);
            return Ok(match verdict.lowered {
                Ok(program) => {
                    *self.vm.sources_mut() = script.sources;
                    Entry::Ready(Box::new(program))
                }
                Err(errors) => {
                    script.reject(&errors);
                    Entry::Dropped
                }
            });
        }
    }

    fn read(&mut self, text: &str) -> Result<(Script, Verdict)> {
        let mut sources = self.vm.sources().clone();
        let file = sources.add(format!("<entry {}>", self.entries + 1), text)?;
        let mut script = Script::new(self.dialect, vec![file], sources, self.vm.folder());
        let verdict = script.read_as(Mode::Entry(&mut self.memory), self.vm.host().files());
        Ok((script, verdict))
    }

    /// Runs an entry, and gives a status if it asks to end the session.
    fn run(&mut self, program: &Program) -> Result<Option<Status>> {
        let unit = self.vm.load(program);
        interrupt::listen();
        let outcome = self.vm.run(&unit);
        // The editor would draw its prompt over the line. A failure comes again with the flush.
        if console::is_mid_line() {
            _ = self.vm.write("\n");
        }
        let outcome = ending::print_result(&mut self.vm, outcome);
        // One that came too late for this entry must not stop the next.
        interrupt::take();
        let status = ending::conclude(&self.vm, &outcome)?;
        console::finish()?;
        let has_exited =
            outcome.is_err_and(|it| matches!(it.cause, Cause::Halt(Halt::Exit { .. })));
        Ok(has_exited.then_some(status))
    }
}

fn is_unfinished(errors: &[Diagnostic]) -> bool {
    errors
        .iter()
        .all(|error| error.code == Some(Diagnostic::UNFINISHED))
}
