//! `rethrow check`. Each folder under `check/` has a script in every dialect.

use std::fs;
use std::path::Path;

use insta::assert_snapshot;
use serde_json::Value;

use crate::folder::{Folder, Run};

const EXTENSIONS: [&str; 6] = ["bas", "basil", "brs", "il", "muse", "rhai"];

fn samples(kind: &str) -> Folder {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cli/check");
    EXTENSIONS.iter().fold(Folder::new(), |scratch, extension| {
        let name = format!("a.{extension}");
        scratch.with(&name, fs::read(folder.join(kind).join(&name)).unwrap())
    })
}

/// Each diagnostic of a run with `--format json`, as `path:line rule`.
fn findings(run: &Run) -> Vec<String> {
    let report: Value = serde_json::from_str(&run.stdout).unwrap();
    let describe = |diagnostic: &Value| {
        let location = &diagnostic["location"];
        let path = location["path"].as_str().unwrap().replace('\\', "/");
        let rule = diagnostic["rule"].as_str().unwrap_or("error");
        format!("{path}:{} {rule}", location["start"]["line"])
    };
    let diagnostics = report["diagnostics"].as_array().unwrap();
    diagnostics.iter().map(describe).collect()
}

fn findings_in(name: &str, text: &str) -> Vec<String> {
    let folder = Folder::new().with(name, text);
    findings(&folder.run(&format!("check --format json {name}")))
}

#[test]
fn every_rule_in_each_dialect_that_can_break_it() {
    let folder = samples("mistaken");
    for extension in EXTENSIONS {
        let run = folder.run(&format!("check a.{extension}"));
        assert_snapshot!(format!("warnings_{extension}"), run.failure(0));
    }
}

#[test]
fn code_that_only_resembles_a_mistake_is_let_be() {
    let run = samples("sound").run("check --deny-warnings .");
    assert_eq!(run.failure(0), "checked 6 files: no errors, no warnings\n");
}

#[test]
fn every_parser_goes_on_after_an_error() {
    let folder = samples("broken");
    let expected: [&[usize]; 6] = [
        &[1, 2, 3, 5],
        &[1, 2, 3, 4, 6, 9, 11],
        &[2, 4, 5, 8],
        &[2, 5, 6],
        &[1, 2, 3, 5, 6, 8],
        &[1, 2, 3, 5, 6],
    ];
    for (extension, lines) in EXTENSIONS.iter().zip(expected) {
        let run = folder.run(&format!("check --format json a.{extension}"));
        let errors = lines.iter().map(|it| format!("a.{extension}:{it} error"));
        assert_eq!(findings(&run), errors.collect::<Vec<_>>());
        assert_eq!(run.code, Some(3));
    }
}

#[test]
fn each_broken_arm_or_item_is_reported_once() {
    let scripts = [
        (
            "a.rhai",
            "switch x {\n1 => 2 2,\n2 => 3,\n3 3 => { 4 }\n}\n",
        ),
        ("a.rhai", "let m = #{\na: ,\nb: 3,\nc: f(1 2, 3),\n};\n"),
        ("a.rhai", "let l = [\nf(1 2, 3),\n3,\n* 4,\n];\n"),
        ("a.muse", "match x {\n1 => * 2,\n2 => 3,\n3 3 => 4,\n};\n"),
        ("a.muse", "let m = {\n1: ,\n2: 3,\n3: f(1 2, 3),\n};\n"),
        ("a.muse", "let l = [\nf(1 2, 3),\n3,\n* 4,\n];\n"),
        ("a.rhai", "let l = [\n* 1,\n[2],\n[3] 3,\n];\n"),
    ];
    for (name, text) in scripts {
        let expected = [2, 4, 6].map(|line| format!("{name}:{line} error"));
        let text = format!("{text}let a = * 1;\n");
        assert_eq!(findings_in(name, &text), expected, "{text}");
    }
}

#[test]
fn a_broken_header_in_il_is_not_blamed_on_the_lines_under_it() {
    let body = "  %a = add 1, 2\n  ret %a\n}\n";
    let text = format!("il 0.1\nfunc @f() -> i64 {{\nentry\n{body}@g() -> i64 {{\nentry:\n{body}");
    assert_eq!(findings_in("a.il", &text), ["a.il:3 error", "a.il:7 error"]);
}

#[test]
fn a_spare_end_of_a_block_does_not_end_the_search() {
    for name in ["a.muse", "a.rhai"] {
        let text = "fn f() {\n  1\n}\n}\nlet a = * 1;\n";
        let expected = [4, 5].map(|line| format!("{name}:{line} error"));
        assert_eq!(findings_in(name, text), expected);
    }
    let text = "sub f()\nend sub\nend sub\nprint * 1\n";
    assert_eq!(
        findings_in("a.brs", text),
        ["a.brs:3 error", "a.brs:4 error"]
    );
    let text = "fn f() {\n  #{ , a: 1 }\n}\nlet a = * 1;\n";
    assert_eq!(
        findings_in("a.rhai", text),
        ["a.rhai:2 error", "a.rhai:4 error"]
    );
}

#[test]
fn a_missing_quote_is_traced_to_its_string() {
    let basil = "PRINTLN \"one\nPRINTLN \"two\"\nPRINTLN * 3\nPRINTLN \"four\"\n";
    assert_eq!(
        findings_in("a.basil", basil),
        ["a.basil:1 error", "a.basil:3 error"]
    );
    let muse = "println(\"one);\nprintln(\"two\");\nprintln(* 3);\nprintln(\"four\");\n";
    assert_eq!(
        findings_in("a.muse", muse),
        ["a.muse:1 error", "a.muse:3 error"]
    );
    // A string that is meant to span lines is not blamed for an error after it.
    assert_eq!(
        findings_in("a.muse", "\"one\ntwo\" + * 1"),
        ["a.muse:2 error"]
    );
}

#[test]
fn escapes_follow_calls_and_stop_at_handlers() {
    let run = samples("escaping").run("check --escapes a.bas a.basil a.brs a.il a.muse a.rhai");
    assert_snapshot!(run.stdout);
}

#[test]
fn a_long_chain_of_calls_lists_only_so_many_throws() {
    let link = |n| format!("fn f{n}(x) {{ if x {{ throw {n}; }} f{}(x) }}\n", n + 1);
    let text = (0..100).map(link).collect::<String>() + "fn f100(x) {}";
    let folder = Folder::new().with("a.rhai", text);
    let output = folder.run("check --escapes --format json a.rhai").output();
    let report: Value = serde_json::from_str(&output).unwrap();
    let (first, late) = (&report["escapes"][1], &report["escapes"][91]);
    assert_eq!(first["throws"].as_array().unwrap().len(), 1 + 64);
    assert_eq!(first["truncated"], true);
    assert_eq!(late["throws"].as_array().unwrap().len(), 10);
    assert_eq!(late["truncated"], false);
}

#[test]
fn the_json_report() {
    let folder = Folder::new()
        .with("a.rhai", "fn f() {\n    throw 1;\n    2\n}\nf();\n")
        .with("b.muse", "\"é\" + * 1")
        .with("c.bas", [0x7f, 0, 0, 0, 1, 0, 0, 2]);
    let run = folder.run("check --escapes --format json a.rhai b.muse c.bas");
    assert_eq!((run.code, run.stderr.as_str()), (Some(3), ""));
    assert_snapshot!(run.stdout);
}

#[test]
fn the_status_is_that_of_the_worst_finding() {
    let folder = Folder::new()
        .with("warned.rhai", "throw;")
        .with("rejected.rhai", "let = 1;")
        .with("empty/notes.txt", "");
    let status = |arguments: &str| folder.run(&format!("check {arguments}")).code;
    assert_eq!(status("warned.rhai"), Some(0));
    assert_eq!(status("--deny-warnings warned.rhai"), Some(1));
    assert_eq!(status("--deny-warnings ."), Some(3));
    assert_eq!(status("missing.rhai rejected.rhai"), Some(2));
    assert_eq!(status("empty"), Some(2));
    let run = folder.run("check --format json missing.rhai warned.rhai");
    assert_eq!(
        findings(&run),
        ["missing.rhai:1 error", "warned.rhai:1 bare-throw"]
    );
}

#[test]
fn nothing_is_run() {
    let run = Folder::new().run_with_input("check -d rhai -", "print(1); loop {}");
    assert_eq!((run.code, run.stdout.as_str()), (Some(0), ""));
}

#[test]
fn a_comment_allows_a_rule_on_its_line_or_the_next() {
    let text = "\
        if a { throw; } // rethrow: allow(bare-throw)\n\
        if a { throw; }\n\
        // rethrow: allow(unreachable-code, bare-throw) for a reason\n\
        // that goes on\n\
        if a { throw; }\n\
        if a { throw; } // rethrow: allow(lost-backtrace)\n\
        try { gone(); } catch {\n\
            /* rethrow: allow(swallowed-exception) */\n\
        }\n\
        // rethrow: allow-file(unknown-function)\n";
    let expected = ["a.rhai:2 bare-throw", "a.rhai:6 bare-throw"];
    assert_eq!(findings_in("a.rhai", text), expected);
}

#[test]
fn a_comment_reaches_past_blank_lines_and_may_have_more_marks() {
    let text = "## rethrow: allow(bare-throw)\n\n  \nif a { throw };\n\nif a { throw }\n\n# rethrow: allow(bare-throw)\n\n";
    assert_eq!(findings_in("a.muse", text), ["a.muse:6 bare-throw"]);
}

#[test]
fn every_dialect_can_allow_every_warning() {
    let folder = samples("mistaken");
    for (extension, marker) in EXTENSIONS.iter().zip(["'", "REM", "'", ";", "#", "//"]) {
        let name = format!("a.{extension}");
        let text = fs::read_to_string(folder.path().join(&name)).unwrap();
        let mut lines: Vec<String> = text.lines().map(String::from).collect();
        for finding in findings_in(&name, &text) {
            let (place, rule) = finding.split_once(' ').unwrap();
            let number: usize = place[name.len() + 1..].parse().unwrap();
            lines[number - 1].insert_str(0, &format!("{marker} rethrow: allow({rule})\n"));
        }
        assert_eq!(findings_in(&name, &lines.join("\n")), [""; 0]);
    }
}

#[test]
fn run_heeds_the_same_comments() {
    let folder = Folder::new().with("a.basil", "CLS ' rethrow: allow(terminal-command)\n");
    assert_eq!(folder.run("run a.basil").output(), "");
}

#[test]
fn a_channel_is_one_program() {
    let folder = Folder::new()
        .with("tv/manifest", "bs_const=debug=true\n")
        .with(
            "tv/source/main.brs",
            "sub main()\n  shared()\n  paint()\nend sub\n",
        )
        .with("tv/source/deep/shared.brs", "sub shared()\nend sub\n")
        .with("tv/components/paint.brs", "sub paint()\nend sub\n")
        .with(
            "tv/components/scene.brs",
            "sub init()\n#if debug\n  shared() : paint() : gone()\n#end if\nend sub\n",
        )
        .with("tv/.hidden/junk.brs", "?(");
    let scene = "tv/components/scene.brs:3 unknown-function";
    let whole = folder.run("check --format json tv tv/source/main.brs");
    assert_eq!(
        findings(&whole),
        ["tv/source/main.brs:3 unknown-function", scene]
    );
    let part = folder.run("check --format json tv/components/scene.brs");
    assert_eq!(findings(&part), [scene]);
}

#[cfg(unix)]
#[test]
fn a_link_back_to_a_folder_is_followed_once() {
    let folder = Folder::new().with("scripts/a.rhai", "1");
    std::os::unix::fs::symlink("..", folder.path().join("scripts/up")).unwrap();
    let report = folder.run("check .").failure(0);
    assert_eq!(report, "checked 1 file: no errors, no warnings\n");
}

#[test]
fn a_very_deep_tree_is_checked() {
    let sum = " + 1".repeat(50_000);
    let text = format!("try {{ throw 1{sum}; 2 }} catch {{ throw; }}");
    assert_eq!(findings_in("a.rhai", &text), ["a.rhai:1 unreachable-code"]);
}
