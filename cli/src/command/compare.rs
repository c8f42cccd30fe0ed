//! `rethrow compare`.

use std::path::{Path, PathBuf};
use std::{env, io};

use anyhow::{Result, bail};
use clap::builder::PossibleValuesParser;
use rethrow_core::diagnostic::Colour;
use rethrow_core::tree::Program;
use rethrow_dialects::Dialect;
use terminal_size::{Width, terminal_size_of};

use crate::compare::{
    Comparison, Format, Matrix, Report, Stage, Terminal, Verdict, question_names,
};
use crate::shell::console;
use crate::shell::destination::Destination;
use crate::shell::limits::LimitArgs;
use crate::shell::load::{self, dialect_parser};
use crate::shell::script::Script;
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
        value_parser = PossibleValuesParser::new(question_names()),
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
    let destination = Destination::new(arguments.output.as_deref());
    let implied_format = destination.file().and_then(Format::of_file);
    let format = arguments.format.or(implied_format).unwrap_or(Format::Text);
    let terminal = terminal(arguments.width, &destination);
    let paths = arguments.file.iter().chain(&arguments.other);
    let paths: Vec<&Path> = paths.map(PathBuf::as_path).collect();
    if paths.is_empty() {
        let matrix = Matrix::new(&arguments.probes)?;
        let shows_probes = !arguments.probes.is_empty();
        destination.deliver(&format.matrix(&matrix, shows_probes, terminal)?)?;
        return Ok(Status::SUCCESS);
    }

    let comparison = compare(&arguments, &paths, &destination)?;
    let report = Report::new(&comparison, !arguments.no_fold);
    destination.deliver(&format.report(&report, terminal)?)?;
    Ok(match (paths.len(), report.verdict) {
        (2, Verdict::Different) => Status::FAILURE,
        (2, Verdict::Undecided) => Status::LIMIT,
        _ => Status::SUCCESS,
    })
}

fn compare(
    arguments: &Arguments,
    paths: &[&Path],
    destination: &Destination,
) -> Result<Comparison> {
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
        let mut script = load::from_paths(&[path], dialect.copied())?;
        destination.spare(&script, "the report")?;
        let program = script.lower(stage.files())?;
        Ok((script, program))
    };

    let (script, program) = load(paths[0], dialects.first())?;
    let Some(other) = paths.get(1) else {
        return Ok(Comparison::of_rules(&stage, &script, &program));
    };
    let (other, other_program) = load(other, dialects.last())?;
    let scripts = [(&script, &program), (&other, &other_program)];
    Ok(Comparison::of_scripts(&stage, scripts))
}

fn terminal(width: Option<u16>, destination: &Destination) -> Terminal {
    let from_environment = || env::var("COLUMNS").ok()?.parse().ok();
    let from_terminal = || terminal_size_of(io::stdout()).map(|(Width(width), _)| width);
    let (width, colour) = if destination.file().is_some() {
        (width, Colour::Off)
    } else {
        let width = width.or_else(from_environment).or_else(from_terminal);
        (width, console::colour_for(&io::stdout()))
    };
    let width = width.filter(|&width| width > 0);
    Terminal {
        width: width.map_or(DEFAULT_WIDTH, usize::from),
        colour,
    }
}
