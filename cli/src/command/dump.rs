//! `rethrow dump`: what a script becomes on its way to the machine.

use anyhow::Result;
use rethrow_core::bytecode::listing;
use rethrow_core::compile::compile;

use crate::disk::Disk;
use crate::shell::console;
use crate::shell::load::ScriptArgs;
use crate::shell::status::Status;

const EXAMPLES: &str = "\
Examples:
  rethrow dump retry.rhai
  rethrow dump --tree --dialect muse -e '(1 / 0)?'";

/// Show a script's bytecode or its tree, without running it
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    script: ScriptArgs,

    /// Show the shared tree
    #[arg(long, conflicts_with = "bytecode")]
    tree: bool,

    /// Show the bytecode and its handler tables (the default)
    #[arg(long)]
    bytecode: bool,
}

pub fn run(arguments: Arguments) -> Result<Status> {
    let mut script = arguments.script.load()?;
    let program = script.lower(&Disk)?;
    let text = if arguments.tree {
        program.outline(&script.sources).to_string()
    } else {
        let mut image = script.image();
        let unit = compile(&program, &mut image);
        listing(&image, &unit)
    };
    console::print(&text)?;
    Ok(Status::SUCCESS)
}
