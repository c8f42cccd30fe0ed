//! The machine's unwinder against a reference model, on random Basil programs.
//!
//! Setting `UNWINDING_SEEDS` tries that many programs, rather than the few that CI has time for.

mod author;
mod model;

use rethrow_basil::LANGUAGE;
use rethrow_tests::{machine, setting};

use author::Author;
use model::{Model, Run};

const DEFAULT_SEEDS: u64 = 1000;
const LARGEST_BLOCK: usize = 40;

/// Tracing changes the code that is compiled for a handler, and must change nothing else.
fn run_on_machine(source: &str, tracing: bool) -> Run {
    let run = machine::run(&LANGUAGE, "model.basil", source, tracing);
    let run = run.unwrap_or_else(|errors| panic!("{errors:?} in:\n{source}"));
    Run {
        output: run.output.lines().map(String::from).collect(),
        report: run.report,
    }
}

/// Needs no model: the FINALLYs must close the TRYs as brackets do. Gives how many ran.
fn count_balanced_finallys(output: &[String], source: &str) -> usize {
    let mut open = Vec::new();
    let mut count = 0;
    for line in output {
        match line.split_once(' ') {
            Some(("try", id)) => open.push(id),
            Some(("finally", id)) => {
                assert_eq!(
                    open.pop(),
                    Some(id),
                    "a FINALLY ran out of turn in:\n{source}"
                );
                count += 1;
            }
            None if line == "exit" => return count,
            _ => {}
        }
    }
    assert!(
        open.is_empty(),
        "the FINALLYs of {open:?} never ran in:\n{source}"
    );
    count
}

#[test]
fn the_machine_agrees_with_the_model_and_runs_each_finally_once() {
    let seeds = setting("UNWINDING_SEEDS", DEFAULT_SEEDS);
    let (mut finallys, mut uncaught) = (0, 0);
    for seed in 0..seeds {
        // Programs grow with the seed, so that the first to fail is a small one.
        let size = 2 + (seed as usize * LARGEST_BLOCK) / seeds as usize;
        let (routines, source) = Author::program(seed, size);
        let run = run_on_machine(&source, seed % 4 == 0);
        assert_eq!(run, Model::run(&routines), "seed {seed}:\n{source}");
        finallys += count_balanced_finallys(&run.output, &source) as u64;
        uncaught += u64::from(run.report.is_some());
    }
    println!(
        "{seeds} programs ran {finallys} FINALLYs, and {uncaught} ended in an uncaught exception"
    );
    assert!(
        finallys > seeds && uncaught > seeds / 20,
        "the programs test too little"
    );
}
