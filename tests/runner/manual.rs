//! Each `console` block in the README and under `docs/` is a test: its commands must print it.

use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::{env, fs, iter};

use libtest_mimic::{Failed, Trial};
use rethrow_tests::{binary, copy_folder, files_under, process, root};

use crate::mismatch;

const PROMPT: &str = "$ ";
/// Stands for any number of lines.
const ELISION: &str = "...";

/// A fenced block of a page.
struct Block {
    line: usize,
    /// What follows the opening fence: a language, and perhaps a file's name.
    info: String,
    text: String,
}

pub fn trials() -> Vec<Trial> {
    let pages = iter::once(root().join("README.md")).chain(files_under(&root().join("docs")));
    let pages = pages.filter(|path| path.extension() == Some("md".as_ref()));
    pages.flat_map(|page| trials_of(&page)).collect()
}

fn trials_of(page: &Path) -> Vec<Trial> {
    let blocks = Arc::new(blocks(&fs::read_to_string(page).expect("a page is text")));
    let name = page.strip_prefix(root()).unwrap_or(page).display();
    let sessions = (0..blocks.len()).filter(|&index| blocks[index].info == "console");
    let trial = |index: usize| {
        let name = format!("manual/{name}:{}", blocks[index].line);
        let blocks = Arc::clone(&blocks);
        Trial::test(name, move || check(&blocks[index].text, &blocks[..index]))
    };
    sessions.map(trial).collect()
}

fn blocks(page: &str) -> Vec<Block> {
    let mut blocks = Vec::new();
    let mut lines = page.lines().zip(1..);
    while let Some((opening, line)) = lines.next() {
        let Some(info) = opening.trim_start().strip_prefix("```") else {
            continue;
        };
        let indent = opening.len() - opening.trim_start().len();
        let inside = lines.by_ref().take_while(|(text, _)| text.trim() != "```");
        let text = inside.map(|(text, _)| format!("{}\n", text.get(indent..).unwrap_or("")));
        blocks.push(Block {
            line,
            info: info.into(),
            text: text.collect(),
        });
    }
    blocks
}

fn check(session: &str, earlier: &[Block]) -> Result<(), Failed> {
    let folder = tempfile::tempdir()?;
    let examples = Path::new("docs/examples");
    copy_folder(&root().join(examples), &folder.path().join(examples))?;
    for block in earlier {
        if let Some((_, name)) = block.info.split_once(' ') {
            fs::write(folder.path().join(name), &block.text)?;
        }
    }

    let programs = binary()?.with_file_name("");
    let inherited = env::var_os("PATH").unwrap_or_default();
    let path = env::join_paths(iter::once(programs).chain(env::split_paths(&inherited)))?;
    let mut shell = Command::new("sh");
    shell
        .arg("-c")
        .arg(shell_script(session)?)
        .env("PATH", path);
    let transcript = process::run(shell.current_dir(&folder).stdin(Stdio::null()))?.stdout;

    if matches(&trimmed_lines(session), &trimmed_lines(&transcript)) {
        return Ok(());
    }
    Err(mismatch(session, &transcript))
}

/// A script that echoes each command before it runs it, and keeps `$?` for the next.
fn shell_script(session: &str) -> Result<String, Failed> {
    let mut script = String::from("exec 2>&1\n");
    for line in session.lines() {
        if let Some(command) = line.strip_prefix(PROMPT) {
            let echoed = shlex::try_quote(line)?;
            script += &format!("status=$?; printf '%s\\n' {echoed}; (exit $status)\n{command}\n");
        }
    }
    Ok(script)
}

/// Editors strip the spaces that end a line, so those do not count.
fn trimmed_lines(text: &str) -> Vec<&str> {
    text.trim_end().lines().map(str::trim_end).collect()
}

fn matches(expected: &[&str], actual: &[&str]) -> bool {
    match expected.split_first() {
        None => actual.is_empty(),
        Some((&ELISION, rest)) => (0..=actual.len()).any(|skip| matches(rest, &actual[skip..])),
        Some((line, rest)) => actual.first() == Some(line) && matches(rest, &actual[1..]),
    }
}
