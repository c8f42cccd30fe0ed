//! The `rhai` crate as a program: this one, started again with a flag and a script.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use anyhow::{Result, anyhow, bail};

const RUN: &str = "--rhai-run";
const COMPILE: &str = "--rhai-compile";

pub fn running(script: &Path) -> Result<Command> {
    again(RUN, script)
}

pub fn compiling(script: &Path) -> Result<Command> {
    again(COMPILE, script)
}

fn again(flag: &str, script: &Path) -> Result<Command> {
    let mut command = Command::new(env::current_exe()?);
    command.arg(flag).arg(script);
    Ok(command)
}

pub fn act(flag: &str, script: &Path) -> Result<()> {
    let mut engine = rhai::Engine::new();
    engine.set_max_call_levels(1000).set_max_expr_depths(0, 0);
    let tree = engine.compile(fs::read_to_string(script)?)?;
    match flag {
        RUN => engine.run_ast(&tree).map_err(|error| anyhow!("{error}"))?,
        // Freeing the tree is no part of compiling.
        COMPILE => std::mem::forget(tree),
        _ => bail!("unknown flag {flag}"),
    }
    Ok(())
}
