//! `rethrow man`.

use std::path::PathBuf;
use std::{fs, io};

use anyhow::{Context, Result};
use clap::Command;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};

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

pub fn run(arguments: Arguments, rethrow: Command) -> Result<Status> {
    let mut rethrow = rethrow.disable_help_subcommand(true);
    rethrow.build();
    let main_page = main_page(&rethrow)?;
    let Some(folder) = arguments.output else {
        console::print(&main_page)?;
        return Ok(Status::SUCCESS);
    };
    let write_all = || {
        fs::create_dir_all(&folder)?;
        fs::write(
            folder.join(Man::new(rethrow.clone()).get_filename()),
            main_page,
        )?;
        for command in rethrow.get_subcommands() {
            let name = Man::new(command.clone()).get_filename();
            fs::write(folder.join(name), page(command)?)?;
        }
        io::Result::Ok(())
    };
    write_all().with_context(|| format!("cannot write to {}", folder.display()))?;
    Ok(Status::SUCCESS)
}

/// It has every command, since the other pages may not be installed.
fn main_page(rethrow: &Command) -> io::Result<String> {
    let mut text = page(rethrow)?;
    for command in rethrow.get_subcommands() {
        text += &format!(".SH \"RETHROW {}\"\n", command.get_name().to_uppercase());
        text += &sections(command)?.replace(".SH ", ".SS ");
    }
    Ok(text)
}

fn page(command: &Command) -> io::Result<String> {
    let source = concat!("rethrow ", env!("CARGO_PKG_VERSION"));
    let man = Man::new(command.clone()).source(source);
    let mut head = Vec::new();
    man.render_title(&mut head)?;
    man.render_name_section(&mut head)?;
    Ok(String::from_utf8_lossy(&head).into_owned() + &sections(command)?)
}

/// All that follows the name. What `--help` ends with is sorted into description and tables.
fn sections(command: &Command) -> io::Result<String> {
    let after_help = command.get_after_help().map(ToString::to_string);
    let (mut description, mut tables) = (Roff::new(), Roff::new());
    for paragraph in after_help.iter().flat_map(|text| text.split("\n\n")) {
        let Some((heading, rows)) = paragraph.split_once(":\n") else {
            description.control("PP", []).text([roman(paragraph)]);
            continue;
        };
        tables.control("SH", [heading.to_uppercase().as_str()]);
        tables.control("nf", []);
        for row in rows.lines() {
            tables.text([roman(row.trim_start())]);
        }
        tables.control("fi", []);
    }

    let man = Man::new(command.clone());
    let mut text = Vec::new();
    man.render_synopsis_section(&mut text)?;
    man.render_description_section(&mut text)?;
    description.to_writer(&mut text)?;
    man.render_options_section(&mut text)?;
    tables.to_writer(&mut text)?;
    Ok(String::from_utf8_lossy(&text).into_owned())
}
