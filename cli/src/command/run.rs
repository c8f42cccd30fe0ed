//! `rethrow run`.

use anyhow::Result;
use rethrow_core::host::Host;
use rethrow_core::vm::Vm;

use crate::shell::limits::LimitArgs;
use crate::shell::load::ScriptArgs;
use crate::shell::status::Status;
use crate::shell::{ending, interrupt};

const EXAMPLES: &str = "\
Examples:
  rethrow run retry.rhai
  rethrow run --trace retry.rhai
  rethrow run report.basil -- 2024 totals.csv
  rethrow run --dialect rhai --result -e '6 * 7'
  rethrow run --sandbox --timeout 5 --max-memory 64M stranger.brs";

/// Run a script
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    script: ScriptArgs,

    /// Print the script's final value, unless it is unit or nil
    #[arg(long)]
    result: bool,

    /// Show each step of each exception on standard error, as it happens
    #[arg(long)]
    trace: bool,

    /// The script's own arguments
    #[arg(last = true, value_name = "ARGS")]
    script_arguments: Vec<String>,

    #[command(flatten)]
    limits: LimitArgs,
}

pub fn run(arguments: Arguments) -> Result<Status> {
    let mut script = arguments.script.load()?;
    let host = arguments.limits.system_host();
    let verdict = script.read(host.files());
    let program = script.accept(verdict.lowered)?;

    let mut image = script.image();
    image.tracing = arguments.trace;
    let mut vm = Vm::new(image, Box::new(host));
    vm.limits = arguments.limits.limits();
    vm.set_folder(script.folder.clone());
    vm.set_arguments(arguments.script_arguments);
    let unit = vm.load(&program);
    drop(program);

    interrupt::listen();
    let mut outcome = vm.run(&unit);
    if arguments.result || script.language().prints_result {
        outcome = ending::print_result(&mut vm, outcome);
    }
    let status = ending::conclude(&vm, &outcome);
    // Tools look for the report of an exception in the first lines, so the warnings come last.
    script.warn(&verdict.warnings);
    // The system takes back a large heap at once, and no file of a script holds unwritten data.
    std::mem::forget((outcome, vm));
    status
}
