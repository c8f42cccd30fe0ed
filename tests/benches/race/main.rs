//! Times the workloads under `tests/bench/` beside Lua 5.4 and the `rhai` crate, as Markdown
//! tables.
//!
//! `cargo build --release && cargo bench -p rethrow-tests [-- NAME]`

mod measure;
mod rival;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result};

use measure::{Usage, best_of_each};

/// The heading of each column, and the extension of its scripts.
const DIALECTS: [(&str, &str); 5] = [
    ("Basil", "basil"),
    ("BrightScript", "brs"),
    ("Muse", "muse"),
    ("Rhai", "rhai"),
    ("Viper", "bas"),
];
const RUNS: usize = 3;
const START_UP_RUNS: usize = 200;
const LONG_SCRIPT_LINES: usize = 100_000;

fn main() -> Result<()> {
    let arguments: Vec<String> = env::args().skip(1).filter(|it| it != "--bench").collect();
    if let [flag, script] = &arguments[..] {
        return rival::act(flag, Path::new(script));
    }
    let only = arguments.first().map_or("", String::as_str);
    for suite in ["core", "programs"] {
        race(&rethrow_tests::root().join("tests/bench").join(suite), only)?;
    }
    if only.is_empty() {
        costs()?;
    }
    Ok(())
}

fn rethrow(script: &Path) -> Result<Command> {
    let mut command = Command::new(rethrow_tests::binary()?);
    command.arg("run").arg(script);
    Ok(command)
}

fn lua(script: &Path) -> Command {
    let mut command = Command::new("lua5.4");
    command.arg(script);
    command
}

/// One table: each workload's time over Lua's.
fn race(folder: &Path, only: &str) -> Result<()> {
    let is_wanted = |path: &PathBuf| {
        path.extension().is_some_and(|it| it == "lua") && name_of(path).contains(only)
    };
    let files = rethrow_tests::files_under(folder);
    let twins: Vec<PathBuf> = files.filter(is_wanted).collect();
    let mut dialects = DIALECTS.to_vec();
    dialects.retain(|(_, extension)| twins.iter().any(|it| it.with_extension(extension).exists()));
    if dialects.is_empty() {
        return Ok(());
    }
    let titles: Vec<&str> = dialects.iter().map(|(title, _)| *title).collect();
    let titles = titles.join(" | ");
    println!("| Workload | Lua, seconds | {titles} | `rhai` crate |");
    println!("|---|{}", "--:|".repeat(dialects.len() + 2));
    let mut columns = vec![Vec::new(); dialects.len() + 1];
    for twin in &twins {
        let (lua, ratios) = heat(twin, &dialects)?;
        let row = cells(ratios.iter().copied());
        println!("| `{}` | {lua:.3} | {row} |", name_of(twin));
        for (column, ratio) in columns.iter_mut().zip(ratios) {
            column.extend(ratio);
        }
    }
    let means = cells(columns.iter().map(|column| geometric_mean(column)));
    println!("| **Geometric mean** | | {means} |\n");
    Ok(())
}

/// Lua's seconds for one workload, and over those the time of each dialect and of the `rhai` crate.
fn heat(twin: &Path, dialects: &[(&str, &str)]) -> Result<(f64, Vec<Option<f64>>)> {
    let expected = fs::read_to_string(twin.with_extension("out"))?;
    let mut entrants = vec![Some(lua(twin))];
    for (_, extension) in dialects {
        let script = twin.with_extension(extension);
        entrants.push(script.exists().then(|| rethrow(&script)).transpose()?);
    }
    entrants.push(Some(rival::running(&twin.with_extension("rhai"))?));
    let usages = best_of_each(entrants, RUNS, &expected)?;
    let lua = usages[0].context("Lua has run")?.seconds;
    let ratio = |usage: &Option<Usage>| usage.map(|it| it.seconds / lua);
    Ok((lua, usages[1..].iter().map(ratio).collect()))
}

/// One table: start-up, compiling and peak memory, each over a peer's.
fn costs() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let write = |name: &str, text: &str| -> Result<PathBuf> {
        let path = folder.path().join(name);
        fs::write(&path, text)?;
        Ok(path)
    };
    println!("| Cost | Peer | Ratio |\n|---|---|--:|");

    let ours = rethrow(&write("one.rhai", "print(1)")?)?;
    let theirs = lua(&write("one.lua", "print(1)")?);
    let (ours, theirs) = duel(ours, theirs, START_UP_RUNS, "1\n")?;
    let ratio = ours.seconds / theirs.seconds;
    println!("| Time of a one-line script | Lua | {ratio:.2} |");

    let long = write("long.rhai", &long_script())?;
    let (ours, theirs) = duel(rethrow(&long)?, rival::compiling(&long)?, RUNS, "")?;
    let ratio = ours.seconds / theirs.seconds;
    println!("| Time to compile {LONG_SCRIPT_LINES} lines | `rhai` crate | {ratio:.2} |");

    for name in ["sieve", "maps"] {
        let twin = rethrow_tests::root().join(format!("tests/bench/core/{name}.lua"));
        let expected = fs::read_to_string(twin.with_extension("out"))?;
        let scripts = DIALECTS.map(|(_, extension)| twin.with_extension(extension));
        let mut worst = 0.0_f64;
        for script in scripts.into_iter().filter(|script| script.exists()) {
            let (ours, theirs) = duel(rethrow(&script)?, lua(&twin), 1, &expected)?;
            worst = worst.max(ours.peak_bytes as f64 / theirs.peak_bytes as f64);
        }
        println!("| Peak memory of `{name}`, in the worst dialect | Lua | {worst:.2} |");
    }
    Ok(())
}

fn duel(ours: Command, theirs: Command, runs: usize, expected: &str) -> Result<(Usage, Usage)> {
    let usages = best_of_each(vec![Some(ours), Some(theirs)], runs, expected)?;
    usages[0].zip(usages[1]).context("both have run")
}

/// Functions that nothing calls, so that running the script is only compiling it.
fn long_script() -> String {
    let function = |number: usize| {
        format!(
            "fn step{number}(items, limit) {{
    let total = {number};
    for item in items {{
        if item.size > limit && total % 2 == 0 {{ continue; }}
        total += item.size * 3 - items.len();
    }}
    try {{ total /= limit; }} catch (error) {{ print(`failed: ${{error}}`); }}
    let result = #{{ name: \"step\", total: total }};
    result
}}\n"
        )
    };
    (0..LONG_SCRIPT_LINES / function(0).lines().count())
        .map(function)
        .collect()
}

fn name_of(script: &Path) -> &str {
    let stem = script.file_stem().and_then(|stem| stem.to_str());
    stem.unwrap_or_default()
}

fn cells(ratios: impl Iterator<Item = Option<f64>>) -> String {
    let cell = |ratio: Option<f64>| ratio.map_or("-".to_owned(), |it| format!("{it:.2}"));
    ratios.map(cell).collect::<Vec<_>>().join(" | ")
}

fn geometric_mean(ratios: &[f64]) -> Option<f64> {
    let logarithms: f64 = ratios.iter().map(|ratio| ratio.ln()).sum();
    (!ratios.is_empty()).then(|| (logarithms / ratios.len() as f64).exp())
}
