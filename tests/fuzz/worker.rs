//! Compiles and runs inputs as an embedder would, with no files and under tight limits.

use std::alloc::System;
use std::hint::black_box;
use std::ops::Range;
use std::path::Path;
use std::time::Duration;
use std::{fs, io};

use anyhow::{Context, Result};
use rethrow::{Dialect, Engine, Metered};

use crate::mutate::Corpus;

pub const ACCEPTED: &str = "ran";
const REJECTED: &str = "rejected";

#[global_allocator]
static ALLOCATOR: Metered<System> = Metered(System);

pub fn run_inputs(dialect: &str, numbers: Range<u64>) -> Result<()> {
    let (corpus, engine) = (Corpus::of(dialect)?, engine(dialect)?);
    numbers.for_each(|number| run(&engine, &corpus.input(number)));
    Ok(())
}

pub fn run_file(dialect: &str, path: &Path) -> Result<()> {
    run(&engine(dialect)?, &fs::read(path)?);
    Ok(())
}

fn engine(dialect: &str) -> Result<Engine> {
    let engine = Engine::new(Dialect::from_name(dialect).context("no such dialect")?)
        .output(io::sink())
        .input(&b"12\nword, 3.5\n"[..])
        .max_depth(100)
        .max_steps(2000)
        .max_memory(16 << 20)
        .timeout(Duration::from_millis(50));
    Ok(engine)
}

fn run(engine: &Engine, input: &[u8]) {
    let script = engine.compile("input", input);
    let verdict = if script.is_ok() { ACCEPTED } else { REJECTED };
    if let Err(error) = script.and_then(|script| script.run()) {
        black_box(error.to_string());
    }
    println!("{verdict}");
}
