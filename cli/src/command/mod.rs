//! The command line. Each command has a file, with its arguments and its `run`.

mod check;
mod compare;
mod completions;
mod dump;
mod man;
mod repl;
mod run;
mod translate;

use std::env;
use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

use clap::{ColorChoice, CommandFactory, Parser, Subcommand};
use rethrow_core::diagnostic::nearest;

use crate::shell::console;
use crate::shell::status::{self, Status};

const AFTER_HELP: &str = "\
`run` may be left out: `rethrow script.rhai`.

Exit status:
  0  Success
  1  An uncaught exception, a difference, or a denied warning
  2  Wrong usage, or a file that cannot be read or written
  3  The script was rejected before it ran
  4  A limit was reached
  5  The script cannot be translated faithfully

Examples:
  rethrow retry.rhai
  rethrow translate retry.rhai --to basil
  rethrow compare retry.rhai";

#[derive(Parser)]
#[command(name = "rethrow", version, about, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,

    /// When to colour messages. `auto` follows the terminal and NO_COLOR
    #[arg(
        long,
        global = true,
        value_name = "WHEN",
        default_value_t,
        display_order = 100
    )]
    color: ColorChoice,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Arguments),
    Check(check::Arguments),
    Translate(translate::Arguments),
    Compare(compare::Arguments),
    Repl(repl::Arguments),
    Dump(dump::Arguments),
    Completions(completions::Arguments),
    Man(man::Arguments),
}

impl Command {
    fn run(self) -> anyhow::Result<Status> {
        match self {
            Self::Run(arguments) => run::run(arguments),
            Self::Check(arguments) => check::run(arguments),
            Self::Translate(arguments) => translate::run(arguments),
            Self::Compare(arguments) => compare::run(arguments),
            Self::Repl(arguments) => repl::run(arguments),
            Self::Dump(arguments) => dump::run(arguments),
            Self::Completions(arguments) => completions::run(arguments, Cli::command()),
            Self::Man(arguments) => man::run(arguments, Cli::command()),
        }
    }
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let cli = Cli::parse_from(with_command(env::args_os().collect()));
    console::set_up(cli.color);
    let Status(code) = match cli.command.run() {
        Ok(status) => match console::finish().map_err(|error| status::report(&error)) {
            Err(failure) if status == Status::SUCCESS => failure,
            _ => status,
        },
        Err(error) => {
            // The first error is the one to tell; it is often that output cannot be written.
            _ = console::flush();
            status::report(&error)
        }
    };
    ExitCode::from(code)
}

/// Puts in `run` where no command is named.
fn with_command(mut arguments: Vec<OsString>) -> Vec<OsString> {
    let mut words = arguments.iter().skip(1).map(|word| word.to_string_lossy());
    let first = match words.next() {
        Some(flag) if flag == "--color" => words.nth(1),
        Some(flag) if flag.starts_with("--color=") => words.next(),
        other => other,
    };
    if first.is_some_and(|word| !is_command(&word) && !is_misspelt_command(&word)) {
        arguments.insert(1, "run".into());
    }
    arguments
}

fn is_command(word: &str) -> bool {
    Command::has_subcommand(word) || ["help", "-h", "--help", "-V", "--version"].contains(&word)
}

/// Such a word is left to clap, which says what was meant.
fn is_misspelt_command(word: &str) -> bool {
    if !word.chars().all(char::is_alphabetic) || Path::new(word).exists() {
        return false;
    }
    let rethrow = Cli::command();
    nearest(word, rethrow.get_subcommands().map(clap::Command::get_name)).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_example_in_the_help_is_understood() {
        let rethrow = Cli::command();
        for command in rethrow.get_subcommands().chain([&rethrow]) {
            let help = command.get_after_help().unwrap().to_string();
            let (_, examples) = help.split_once("Examples:\n").unwrap();
            for example in examples.lines() {
                let own_part = example.split(['|', '>']).next().unwrap();
                let words = shlex::split(own_part).unwrap();
                let words = with_command(words.into_iter().map(OsString::from).collect());
                if let Err(error) = Cli::try_parse_from(words) {
                    panic!("{example}: {error}");
                }
            }
        }
    }
}
