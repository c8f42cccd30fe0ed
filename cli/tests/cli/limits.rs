//! The limit flags and the sandbox.

use insta::assert_snapshot;

use crate::folder::{Folder, Run, run_script};

/// Each prints, then spins inside every handler that its dialect has.
const SPINNERS: [(&str, &str); 5] = [
    (
        "a.basil",
        "PRINTLN \"kept\"\nTRY\nWHILE TRUE BEGIN\nEND\nCATCH e$\nPRINTLN \"caught\"\nFINALLY\nPRINTLN \"finally\"\nEND TRY",
    ),
    (
        "a.brs",
        "print \"kept\"\ntry\nwhile true\nend while\ncatch e\nprint \"caught\"\nend try",
    ),
    (
        "a.muse",
        "println(\"kept\"); try { loop {} } catch _ { println(\"caught\") }",
    ),
    (
        "a.rhai",
        "print(\"kept\"); try { loop {} } catch { print(\"caught\"); }",
    ),
    (
        "a.bas",
        "10 PRINT \"kept\"\n20 ON ERROR GOTO 50\n30 PRINT 1 \\ Z\n40 END\n50 RESUME",
    ),
];

#[test]
fn no_handler_sees_a_limit_and_output_is_kept() {
    for (name, text) in SPINNERS {
        for (flag, value) in [("--max-steps", "5000"), ("--timeout", "0.5")] {
            let run = run_script(name, text, &format!("{flag} {value}"));
            assert_eq!(run.stdout, "kept\n", "{run:?}");
            assert!(run.failure(4).contains(flag));
        }
    }
}

#[test]
fn the_step_limit() {
    assert_snapshot!(run_script("a.rhai", "loop {}", "--max-steps 1000").failure(4));
}

#[test]
fn the_depth_limit() {
    let text = "FUNC down(n)\n  IF n = 0 THEN RETURN 0\n  RETURN 1 + down(n - 1)\nEND FUNC\nPRINTLN down(20000)\n";
    assert_snapshot!(run_script("a.basil", text, "").failure(4));
    assert_eq!(
        run_script("a.basil", text, "--max-depth 30000").output(),
        "20000\n"
    );
}

#[test]
fn the_memory_limit() {
    let text = "let text = \"more\";\nloop { text += text; }";
    assert_snapshot!(run_script("a.rhai", text, "--max-memory 8M").failure(4));
    let small_pieces = "let all = (); loop { all = [all]; }";
    run_script("a.rhai", small_pieces, "--max-memory 8M").failure(4);
}

#[test]
#[cfg(unix)]
fn the_limits_hold_while_an_endless_file_is_read() {
    for flags in ["--max-memory 8M", "--max-steps 1000"] {
        run_script("a.basil", "PRINT READFILE$(\"/dev/zero\")", flags).failure(4);
    }
}

#[test]
fn memory_that_is_freed_does_not_count() {
    let text = "for i in 0..200 { let text = \"\"; text.pad(100_000, 'x'); } print(1);";
    assert_eq!(
        run_script("a.rhai", text, "--max-memory 2M").output(),
        "1\n"
    );
}

#[test]
fn one_huge_request_is_refused_without_a_flag() {
    assert_snapshot!(run_script("a.rhai", "[].pad(1_000_000_000_000, 0);", "").failure(4));
}

#[test]
#[cfg(target_os = "linux")]
fn output_is_kept_when_the_system_refuses_memory() {
    let script = "print(1); let text = \"more\"; loop { text += text; }";
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", "ulimit -d 200000 && exec \"$0\" -d rhai -e \"$1\""]);
    shell.args([env!("CARGO_BIN_EXE_rethrow"), script]);
    let run = Run::from(shell.output().unwrap());
    assert_eq!(run.stdout, "1\n");
    assert_eq!(
        run.failure(4),
        "error: the system has no more memory for the script\n"
    );
}

#[test]
fn a_limit_that_makes_no_sense_is_wrong_usage() {
    for flags in [
        "--max-memory lots",
        "--timeout=-1",
        "--timeout nan",
        "--max-steps 1.5",
    ] {
        assert!(
            run_script("a.rhai", "", flags)
                .failure(2)
                .contains("invalid value")
        );
    }
}

#[test]
fn the_sandbox_has_no_files_or_imports() {
    let folder = Folder::new()
        .with("secret.rhai", "print(\"secret\");")
        .with("import.rhai", "import \"secret\";")
        .with("read.basil", "PRINT READFILE$(\"secret.rhai\")")
        .with("write.bas", "OPEN \"made.txt\" FOR OUTPUT AS #1");
    for script in ["import.rhai", "read.basil", "write.bas"] {
        let run = folder.run(&format!("--sandbox {script}"));
        assert_eq!((run.code, run.stdout.as_str()), (Some(1), ""), "{run:?}");
        assert!(!folder.path().join("made.txt").exists());
        folder.run(script).output();
    }
}

#[test]
fn the_sandbox_has_no_environment() {
    let folder = Folder::new().with("a.basil", "PRINT ENV$(\"COLOUR\")");
    let run = |arguments| {
        let mut command = folder.command(arguments);
        Run::from(command.env("COLOUR", "red").output().unwrap())
    };
    assert_eq!(run("a.basil").output(), "red");
    assert_eq!(run("a.basil --sandbox").output(), "");
}
