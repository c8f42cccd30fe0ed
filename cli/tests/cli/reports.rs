//! What is said about a script that is rejected, or that ends in an exception.

use insta::assert_snapshot;

use crate::folder::run_script;

#[test]
fn a_rejected_script_shows_every_error_and_runs_nothing() {
    let run = run_script("a.rhai", "print(1);\nlet = 2;\nlet b = (3;\n", "");
    assert_eq!(run.stdout, "");
    assert_snapshot!(run.failure(3));
}

#[test]
fn an_uncaught_exception_in_basil() {
    let text =
        "SUB inner()\n  RAISE \"boom\"\nEND SUB\nTRY\n  inner()\nCATCH e$\n  RAISE\nEND TRY\n";
    assert_snapshot!(run_script("a.basil", text, "").failure(1));
}

#[test]
fn an_uncaught_exception_in_brightscript() {
    let text = "sub inner()\n  throw \"boom\"\nend sub\nsub main()\n  try\n    inner()\n  catch e\n    throw e\n  end try\nend sub\n";
    assert_snapshot!(run_script("a.brs", text, "").failure(1));
}

#[test]
fn an_uncaught_exception_in_muse() {
    let text = "fn inner() { throw :boom };\ntry { inner() } catch :other { 1 }\n";
    assert_snapshot!(run_script("a.muse", text, "").failure(1));
}

#[test]
fn an_uncaught_exception_in_rhai() {
    let text = "fn inner() { throw \"boom\"; }\ntry {\n    inner();\n} catch {\n    throw;\n}\n";
    assert_snapshot!(run_script("a.rhai", text, "").failure(1));
}

#[test]
fn an_uncaught_trap_in_viper() {
    let text = "SUB Inner(N)\n  PRINT 1 \\ N\nEND SUB\nInner(0)\n";
    assert_snapshot!(run_script("a.bas", text, "").failure(1));
}

#[test]
fn a_misspelt_name_gets_advice() {
    assert_snapshot!(run_script("a.rhai", "let total = 1;\nprint(totel);\n", "").failure(1));
}

#[test]
fn thousands_of_frames_are_folded() {
    let text = "fn down(n) { if n == 0 { throw :bottom }; down(n - 1) };\ndown(5000)";
    let told = run_script("a.muse", text, "").failure(1);
    assert!(
        told.contains("the frame above repeats 4999 more times"),
        "{told}"
    );
    assert!(told.lines().count() < 100, "{told}");
}

#[test]
fn a_script_cannot_break_the_terminal() {
    let long = "x".repeat(1 << 20);
    let text = format!("/* \x1b[2J{long} */ throw \"\\x1b]0;title\\x07{long}\";");
    let told = run_script("a.rhai", &text, "").failure(1);
    assert!(
        !told.contains(['\x1b', '\x07']) && told.contains("␛]0;title␇"),
        "{told}"
    );
    assert!(told.len() < 5000);
}

#[test]
fn colour_is_off_in_a_pipe_unless_asked_for() {
    let is_coloured = |flags| {
        run_script("a.rhai", "throw 1;", flags)
            .failure(1)
            .contains('\x1b')
    };
    assert!(!is_coloured(""));
    assert!(is_coloured("--color always"));
}
