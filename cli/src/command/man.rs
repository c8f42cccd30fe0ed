//! `rethrow man`.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap_mangen::Man;

use crate::shell::console;
use crate::shell::status::Status;

const EXAMPLES: &str = "\
Examples:
  rethrow man | man -l -
  rethrow man -o ~/.local/share/man/man1";

/// Print the man page, or write one for each command
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Write rethrow.1, rethrow-run.1 and the rest into FOLDER
    #[arg(short, long, value_name = "FOLDER")]
    output: Option<PathBuf>,
}

pub fn run(arguments: Arguments, rethrow: clap::Command) -> Result<Status> {
    if let Some(folder) = arguments.output {
        let written =
            fs::create_dir_all(&folder).and_then(|()| clap_mangen::generate_to(rethrow, &folder));
        written.with_context(|| format!("cannot write to {}", folder.display()))?;
    } else {
        let mut page = Vec::new();
        Man::new(rethrow).render(&mut page)?;
        console::print(&String::from_utf8(page)?)?;
    }
    Ok(Status::SUCCESS)
}
