//! `rethrow check`: syntax errors and mistakes in error handling, found without a run.

use std::path::PathBuf;

use anyhow::Result;
use rethrow_core::check::{RULES, Rule};
use rethrow_dialects::Dialect;

use crate::check::{self, Json, Report, Text};
use crate::shell::load::dialect_parser;
use crate::shell::status::{Complaint, Status};

const EXAMPLES: &str = "\
Comments that silence a rule:
  // rethrow: allow(NAME, ...)       on this line, or the next line of code
  // rethrow: allow-file(NAME, ...)  in the whole file

Examples:
  rethrow check retry.rhai
  rethrow check --deny-warnings scripts channel
  rethrow check --escapes --format json scripts";

/// Find syntax errors and mistakes in error handling, without running anything
#[derive(clap::Args)]
#[command(after_help = after_help())]
pub struct Arguments {
    /// Scripts, folders to search for them, or `-` for standard input
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,

    /// List the explicit throws that can leave each function
    #[arg(long)]
    escapes: bool,

    /// Exit with status 1 if there is a warning
    #[arg(long)]
    deny_warnings: bool,

    /// How to report
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,

    /// The dialect of the named files, and the only one to look for in folders
    #[arg(short, long, value_parser = dialect_parser(), ignore_case = true)]
    dialect: Option<Dialect>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

fn after_help() -> String {
    let line = |rule: &Rule| format!("  {:<21}{}\n", rule.name, rule.summary);
    let rules: String = RULES.iter().map(line).collect();
    format!("Rules:\n{rules}\n{EXAMPLES}")
}

pub fn run(arguments: Arguments) -> Result<Status> {
    let targets = check::targets(&arguments.paths, arguments.dialect);
    if targets.is_empty() {
        return Err(Complaint::new(Status::USAGE, "there are no scripts to check").into());
    }
    let report: &mut dyn Report = match arguments.format {
        Format::Text => &mut Text,
        Format::Json => &mut Json::new(arguments.escapes),
    };
    let summary = check::check_all(&targets, arguments.escapes, report)?;
    Ok(summary.status(arguments.deny_warnings))
}
