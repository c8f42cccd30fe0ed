//! `rethrow compare`.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use anyhow::{Context, Result, bail};
use clap::builder::PossibleValuesParser;
use rethrow_core::diagnostic::Colour;
use rethrow_core::tree::Program;
use rethrow_dialects::Dialect;

use crate::compare::matrix::{self, Matrix};
use crate::compare::render::{Format, Terminal};
use crate::compare::report::{Report, Verdict};
use crate::compare::{Comparison, Stage};
use crate::shell::console;
use crate::shell::limits::LimitArgs;
use crate::shell::script::{Script, dialect_parser};
use crate::shell::status::Status;

/// For a pipe or a file. It is just enough for five columns.
const DEFAULT_WIDTH: usize = 120;

const AFTER_HELP: &str = "\
Nothing is written but the report: a script's files stay in memory, and every run has the same
input, clock and random seed. Unless a flag says otherwise, a run is stopped after 100 million
steps, 5 million events, 10 seconds or 1G of memory.

Examples:
  rethrow compare retry.rhai
  rethrow compare retry.rhai -o retry.html
  rethrow compare original.brs port.basil
  rethrow compare --matrix
  rethrow compare --matrix --probe divide-by-zero";

/// Run a script under each dialect's exception rules, or two scripts, side by side
#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Arguments {
    /// The script, a project's folder, or `-` for standard input
    #[arg(value_name = "FILE", required_unless_present_any = ["matrix", "probes"])]
    file: Option<PathBuf>,

    /// A second script, such as a port. The exit status is 1 if output or outcome differs
    #[arg(value_name = "OTHER")]
    other: Option<PathBuf>,

    /// Ask every dialect the same questions, by running a small script for each
    #[arg(long, conflicts_with_all = SCRIPT_FLAGS)]
    matrix: bool,

    /// Ask only this question of the matrix, and show its scripts
    #[arg(
        long = "probe",
        value_name = "NAME",
        value_parser = PossibleValuesParser::new(matrix::question_names()),
        hide_possible_values = true,
        conflicts_with_all = SCRIPT_FLAGS
    )]
    probes: Vec<String>,

    /// The report's format [default: by the extension of OUT, or else text]
    #[arg(long)]
    format: Option<Format>,

    /// Write the report to OUT
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    /// Fit text into N columns [default: COLUMNS, the terminal's width, or 120]
    #[arg(long, value_name = "N")]
    width: Option<u16>,

    /// Show every step, however long the trace
    #[arg(long)]
    no_fold: bool,

    /// The dialect, whatever the extension. Give it twice for two scripts of different dialects
    #[arg(short, long, value_parser = dialect_parser(), ignore_case = true)]
    dialect: Vec<Dialect>,

    /// Count the script's final value as output, unless it is unit or nil
    #[arg(long)]
    result: bool,

    /// The scripts' own arguments
    #[arg(last = true, value_name = "ARGS")]
    script_arguments: Vec<String>,

    #[command(flatten)]
    limits: LimitArgs,
}

/// These mean nothing to the matrix, whose answers are those of the defaults.
const SCRIPT_FLAGS: [&str; 6] = [
    "file",
    "no_fold",
    "dialect",
    "result",
    "script_arguments",
    "LimitArgs",
];

pub fn run(arguments: Arguments) -> Result<Status> {
    let out = arguments.output.as_deref().filter(|path| *path != "-");
    let format = arguments
        .format
        .or(out.and_then(Format::of_file))
        .unwrap_or(Format::Text);
    let terminal = terminal(arguments.width, out.is_some());
    let paths: Vec<&Path> = arguments
        .file
        .iter()
        .chain(&arguments.other)
        .map(PathBuf::as_path)
        .collect();
    if paths.is_empty() {
        let matrix = Matrix::new(&arguments.probes)?;
        deliver(
            &format.matrix(&matrix, !arguments.probes.is_empty(), terminal)?,
            out,
        )?;
        return Ok(Status::SUCCESS);
    }
    if let Some(out) = out
        && paths.iter().any(|path| is_same_file(path, out))
    {
        bail!("the report would replace the script {}", out.display());
    }

    let report = Report::new(&compare(&arguments, &paths)?, !arguments.no_fold);
    deliver(&format.report(&report, terminal)?, out)?;
    Ok(match (paths.len(), report.verdict) {
        (2, Verdict::Different) => Status::FAILURE,
        (2, Verdict::Undecided) => Status::LIMIT,
        _ => Status::SUCCESS,
    })
}

fn compare(arguments: &Arguments, paths: &[&Path]) -> Result<Comparison> {
    let dialects = &arguments.dialect;
    if dialects.len() > paths.len() {
        bail!("`--dialect` is given more often than there are scripts");
    }
    if paths == ["-", "-"] {
        bail!("only one script can come from standard input");
    }
    let mut stage = Stage::new(arguments.limits.limits(), arguments.limits.sandbox);
    stage.wants_result = arguments.result;
    stage.arguments.clone_from(&arguments.script_arguments);
    let load = |path: &Path, dialect: Option<&Dialect>| -> Result<(Script, Program)> {
        let mut script = Script::open(&[path], dialect.copied())?;
        let program = script.lower(stage.files())?;
        Ok((script, program))
    };

    let (script, program) = load(paths[0], dialects.first())?;
    let Some(other) = paths.get(1) else {
        return Ok(Comparison::of_rules(&stage, &script, &program));
    };
    let other = load(other, dialects.last())?;
    Ok(Comparison::of_scripts(
        &stage,
        [(&script, &program), (&other.0, &other.1)],
    ))
}

fn terminal(width: Option<u16>, is_file: bool) -> Terminal {
    let from_environment = || env::var("COLUMNS").ok()?.parse().ok();
    let from_terminal = || Some(terminal_size::terminal_size_of(io::stdout())?.0.0);
    let (width, colour) = if is_file {
        (width, Colour::Off)
    } else {
        let width = width.or_else(from_environment).or_else(from_terminal);
        (width, console::colour_for(&io::stdout()))
    };
    Terminal {
        width: width
            .filter(|&width| width > 0)
            .map_or(DEFAULT_WIDTH, usize::from),
        colour,
    }
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    fs::canonicalize(one).is_ok_and(|one| fs::canonicalize(other).is_ok_and(|other| one == other))
}

fn deliver(text: &str, out: Option<&Path>) -> Result<()> {
    match out {
        Some(path) => {
            fs::write(path, text).with_context(|| format!("cannot write {}", path.display()))
        }
        None => console::print(text),
    }
}
