//! Pipes, signals and full disks.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use wait_timeout::ChildExt;

use crate::folder::{Folder, PATIENCE, Run};

fn spawn(folder: &Folder, arguments: &str) -> Child {
    let mut command = folder.command(arguments);
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command.spawn().unwrap()
}

/// Waits for the end while the child's input stays open.
fn finish(mut child: Child) -> Run {
    let _input = child.stdin.take();
    if child.wait_timeout(PATIENCE).unwrap().is_none() {
        child.kill().unwrap();
    }
    child.wait_with_output().unwrap().into()
}

fn press_ctrl_c(child: &Child) {
    kill(Pid::from_raw(child.id() as i32), Signal::SIGINT).unwrap();
}

fn expect_output(child: &mut Child, expected: &str) {
    let mut shown = vec![0; expected.len()];
    child
        .stdout
        .as_mut()
        .unwrap()
        .read_exact(&mut shown)
        .unwrap();
    assert_eq!(shown, expected.as_bytes());
}

#[test]
fn output_comes_before_the_report_in_a_shared_file() {
    let folder = Folder::new().with("a.rhai", "print(\"first\"); throw \"second\";");
    let log = folder.path().join("log");
    let file = File::create(&log).unwrap();
    let mut command = folder.command("a.rhai");
    command
        .stdout(file.try_clone().unwrap())
        .stderr(file)
        .status()
        .unwrap();
    assert!(
        fs::read_to_string(log)
            .unwrap()
            .starts_with("first\nRuntime error: second")
    );
}

#[test]
fn a_prompt_shows_before_input_is_read() {
    let folder = Folder::new().with("a.basil", "PRINTLN \"hello \" + INPUT$(\"name? \")");
    let mut child = spawn(&folder, "a.basil");
    expect_output(&mut child, "name? ");
    child.stdin.as_mut().unwrap().write_all(b"Ada\n").unwrap();
    assert_eq!(finish(child).output(), "hello Ada\n");
}

#[test]
fn ctrl_c_keeps_output_and_files_and_shows_where_the_script_was() {
    let text = "OPEN \"log\" FOR OUTPUT AS #1\nPRINT #1, \"written\"\nPRINT \"printed\"\nOPEN \"ready\" FOR OUTPUT AS #2\nDO\nLOOP\n";
    let folder = Folder::new().with("a.bas", text);
    let child = spawn(&folder, "a.bas");
    let started = Instant::now();
    while !folder.path().join("ready").exists() && started.elapsed() < PATIENCE {
        thread::sleep(Duration::from_millis(5));
    }
    press_ctrl_c(&child);
    let run = finish(child);
    assert_eq!(run.stdout, "printed\n");
    assert_eq!(
        fs::read_to_string(folder.path().join("log")).unwrap(),
        "written\n"
    );
    insta::assert_snapshot!(run.failure(130));
}

#[test]
fn ctrl_c_and_the_time_limit_end_a_wait_for_input() {
    let folder = Folder::new()
        .with("a.basil", "LET a$ = INPUT$(\"? \")")
        .with("a.bas", "INPUT \"? \", A$");
    for script in ["a.basil", "a.bas"] {
        let mut child = spawn(&folder, script);
        expect_output(&mut child, "? ");
        press_ctrl_c(&child);
        assert!(finish(child).failure(130).contains(&format!("{script}:1:")));
        finish(spawn(&folder, &format!("{script} --timeout 0.1"))).failure(4);
    }
}

#[test]
fn repeated_ctrl_c_ends_a_run_that_is_stuck_in_a_write() {
    let text = "let line = \"\"; line.pad(4_000_000, 'x'); print(line);";
    let folder = Folder::new().with("a.rhai", text);
    let mut child = spawn(&folder, "a.rhai");
    expect_output(&mut child, "x");
    let started = Instant::now();
    while child.try_wait().unwrap().is_none() && started.elapsed() < PATIENCE {
        press_ctrl_c(&child);
        thread::sleep(Duration::from_millis(5));
    }
    finish(child).failure(130);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = Folder::new().with("a.rhai", "loop { try { print(\"more\"); } catch {} }");
    let mut child = spawn(&folder, "a.rhai");
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
    assert_eq!(first.unwrap().unwrap(), "more");
    finish(child).output();
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let folder = Folder::new()
        .with("short.rhai", "print(1);")
        .with("endless.rhai", "loop { try { print(1); } catch {} }");
    let commands = [
        "short.rhai",
        "endless.rhai",
        "dump short.rhai",
        "check --format json short.rhai",
        "compare short.rhai",
        "compare short.rhai -o /dev/full",
        "translate short.rhai --to muse",
        "translate short.rhai --to muse -o /dev/full",
        "man",
    ];
    for arguments in commands {
        let full = File::options().write(true).open("/dev/full").unwrap();
        let run = Run::from(folder.command(arguments).stdout(full).output().unwrap());
        assert!(
            run.failure(2).contains("No space left on device"),
            "{arguments}"
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_file_that_cannot_be_finished_is_no_success() {
    let folder = Folder::new()
        .with(
            "a.bas",
            "OPEN \"/dev/full\" FOR OUTPUT AS #1\nPRINT #1, \"lost\"",
        )
        .with("a.basil", "WRITEFILE(\"/dev/full\", \"lost\")");
    for script in ["a.bas", "a.basil"] {
        let run = folder.run(script);
        assert!(matches!(run.code, Some(1 | 2)), "{run:?}");
    }
}
