//! `rethrow completions`.

use anyhow::Result;
use clap_complete::Shell;

use crate::shell::console;
use crate::shell::status::Status;

const EXAMPLES: &str = "\
Examples:
  rethrow completions bash > ~/.local/share/bash-completion/completions/rethrow
  rethrow completions fish > ~/.config/fish/completions/rethrow.fish";

/// Print the script that completes rethrow's commands in a shell
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The shell to complete in
    shell: Shell,
}

pub fn run(arguments: Arguments, mut rethrow: clap::Command) -> Result<Status> {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut rethrow, "rethrow", &mut script);
    console::print(&String::from_utf8(script)?)?;
    Ok(Status::SUCCESS)
}
