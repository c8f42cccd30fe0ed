//! Every run starts alike, and nothing changes outside it.

use std::fs;

use super::{items, report, report_in};
use crate::folder::Folder;

#[test]
fn files_change_in_memory_and_for_one_run() {
    let script = "APPENDFILE(\"log\", \"b\")\nPRINT READFILE$(\"log\")\nDELETE(\"old\")\nWRITEFILE(\"new\", \"\")";
    let folder = Folder::new()
        .with("a.basil", script)
        .with("log", "a")
        .with("old", "");
    let report = report_in(&folder, "a.basil");
    for run in items(&report["runs"]) {
        assert_eq!(run["output"], "ab");
        assert_eq!(items(&run["changed_files"]), ["log", "new", "old"]);
    }
    assert_eq!(fs::read(folder.path().join("log")).unwrap(), b"a");
    assert!(folder.path().join("old").exists() && !folder.path().join("new").exists());
}

#[test]
fn every_run_reads_the_same_input() {
    let folder = Folder::new().with("a.basil", "PRINTLN INPUT$() + INPUT$() + INPUT$()");
    let text = folder
        .run_with_input("compare a.basil", "one\ntwo")
        .output();
    assert!(
        text.contains("» onetwo\n") && text.contains("Every dialect agrees"),
        "{text}"
    );
}

#[test]
fn the_clock_and_the_seed_are_the_same_and_sleeping_takes_no_time() {
    let script = "sub main()\nsleep(3600000)\nprint rnd(1000000); CreateObject(\"roDateTime\").AsSeconds()\nend sub";
    let first = report("a.brs", script, "");
    assert_eq!(first["verdict"], "same");
    assert_eq!(first["runs"][0]["outcome"]["status"], 0);
    assert_eq!(first, report("a.brs", script, ""));
}

#[test]
fn the_trace_does_not_count_as_the_scripts_memory() {
    let script = "for i in 0..20000 { try { throw i } catch { print(i) } }";
    let report = report("a.rhai", script, "--max-memory 200K");
    assert_eq!(report["runs"][0]["outcome"]["kind"], "finished");
}

#[test]
fn endless_output_is_stopped() {
    let folder = Folder::new().with(
        "a.rhai",
        "let s = \"\"; s.pad(1000000, 'x'); loop { print(s) }",
    );
    let run = folder.run("compare a.rhai a.rhai");
    assert!(run.stdout.contains("printed more than 32 MiB"), "{run:?}");
}

#[test]
fn endless_throwing_is_stopped_without_a_flag_for_it() {
    let script =
        "fn fail(n) { if n == 0 { throw } fail(n - 1) } loop { try { fail(100) } catch {} }";
    let folder = Folder::new().with("a.rhai", script).with("b.rhai", "");
    let report = report_in(&folder, "a.rhai b.rhai --timeout 100");
    let limit = &report["runs"][0]["outcome"]["limit"];
    assert_eq!(limit, "its exceptions made more than 5000000 events");
}

#[test]
fn the_report_never_replaces_the_script() {
    let folder = Folder::new().with("a.rhai", "1");
    folder.run("compare a.rhai -o ./a.rhai").failure(2);
    assert_eq!(fs::read(folder.path().join("a.rhai")).unwrap(), b"1");
}
