//! Where the REPL's lines come from: a line editor on a terminal, or else plain input.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::{env, fs};

use anyhow::{Context, Result};
use rethrow_core::language::Language;
use rethrow_core::vm::Vm;
use rustyline::error::ReadlineError;
use rustyline::{Config, DefaultEditor};

use super::{console, interrupt};

const HISTORY_ENTRIES: usize = 1000;
const CANNOT_READ: &str = "cannot read standard input";

pub enum Prompt {
    Terminal(Box<Terminal>),
    /// Lines are read as the script's own input is, so that the two can share a stream.
    Plain,
}

pub struct Terminal {
    editor: DefaultEditor,
    name: &'static str,
    history: Option<PathBuf>,
}

pub enum Typed {
    /// Without its line end.
    Line(String),
    /// Ctrl-C in the editor.
    Cancel,
    /// Ctrl-C where there is no editor.
    Interrupt,
    End,
}

impl Prompt {
    pub fn open(language: &Language) -> Result<Self> {
        if !io::stdin().is_terminal() {
            return Ok(Self::Plain);
        }
        let config = Config::builder().max_history_size(HISTORY_ENTRIES)?.build();
        let mut editor = DefaultEditor::with_config(config).context("cannot use the terminal")?;
        let history = history_file(language.name);
        if let Some(history) = &history {
            // There is none the first time.
            _ = editor.load_history(history);
        }
        let (version, title) = (env!("CARGO_PKG_VERSION"), language.title);
        console::tell(&format!("rethrow {version}, {title}. Ctrl-D leaves.\n"));
        let name = language.name;
        Ok(Self::Terminal(Box::new(Terminal {
            editor,
            name,
            history,
        })))
    }

    pub fn read(&mut self, vm: &mut Vm, continues: bool) -> Result<Typed> {
        match self {
            Self::Terminal(terminal) => terminal.read(continues),
            Self::Plain => read_plain(vm),
        }
    }

    /// Adds an entry to the history. One that cannot be saved is not worth interrupting the user
    /// for.
    pub fn remember(&mut self, entry: &str) {
        if let Self::Terminal(terminal) = self {
            _ = terminal.editor.add_history_entry(entry);
            if let Some(history) = &terminal.history {
                _ = terminal.editor.append_history(history);
            }
        }
    }
}

impl Terminal {
    fn read(&mut self, continues: bool) -> Result<Typed> {
        let prompt = if continues {
            format!("{:>1$} ", "...", self.name.len() + 1)
        } else {
            format!("{}> ", self.name)
        };
        let line = self.editor.readline(&prompt);
        interrupt::take();
        match line {
            Ok(line) => Ok(Typed::Line(line)),
            Err(ReadlineError::Interrupted) => Ok(Typed::Cancel),
            Err(ReadlineError::Eof) => Ok(Typed::End),
            Err(error) => Err(error).context("cannot read from the terminal"),
        }
    }
}

fn read_plain(vm: &mut Vm) -> Result<Typed> {
    while !vm.host().wait_for_line() {
        if interrupt::take() {
            return Ok(Typed::Interrupt);
        }
    }
    let line = vm.host().read_line().context(CANNOT_READ)?;
    if line.is_empty() {
        return Ok(Typed::End);
    }
    let line = rethrow_core::source::decode(&line).context(CANNOT_READ)?;
    Ok(Typed::Line(line.trim_end_matches('\n').into()))
}

fn history_file(dialect: &str) -> Option<PathBuf> {
    let state = match env::var_os("XDG_STATE_HOME") {
        Some(folder) if !folder.is_empty() => PathBuf::from(folder),
        _ => env::home_dir()?.join(".local/state"),
    };
    let folder = state.join("rethrow");
    fs::create_dir_all(&folder).ok()?;
    Some(folder.join(format!("{dialect}.history")))
}
