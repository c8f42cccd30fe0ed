//! Two scripts.

use super::report_in;
use crate::folder::Folder;

fn pair(rhai: &str, basil: &str) -> Folder {
    Folder::new().with("a.rhai", rhai).with("b.basil", basil)
}

fn status(rhai: &str, basil: &str) -> i32 {
    let run = pair(rhai, basil).run("compare a.rhai b.basil --max-steps 10000");
    run.code.unwrap()
}

#[test]
fn only_output_and_outcome_decide_the_status() {
    assert_eq!(status("try { throw 1 } catch { print(1) }", "PRINTLN 1"), 0);
    assert_eq!(status("throw 7", "RAISE 7"), 0);
    assert_eq!(status("print(1)", "PRINT 1"), 1);
    assert_eq!(status("print(1); throw 7", "PRINTLN 1"), 1);
    assert_eq!(status("throw 7", "RAISE 8"), 1);
    assert_eq!(status("", "EXIT 2"), 1);
    assert_eq!(status("loop {}", ""), 1);
    assert_eq!(status("", "TRY"), 3);
    assert_eq!(status("loop {}", "WHILE TRUE BEGIN\nEND"), 4);
}

#[test]
fn the_divergence_quotes_both_outputs_and_places_each() {
    let folder = pair("print(1);\nprint(\"b \")", "\n\nPRINTLN 1\nPRINTLN \"b\"");
    let divergence = &report_in(&folder, "a.rhai b.basil")["divergences"][0];
    assert_eq!(divergence["notes"][0], r#"a.rhai prints "b \n"."#);
    assert_eq!(divergence["notes"][1], r#"b.basil prints "b\n"."#);
    assert_eq!(divergence["places"][0]["line"], 2);
    assert_eq!(divergence["places"][1]["line"], 4);
}

#[test]
fn equal_output_shares_a_row_whatever_the_events() {
    let folder = pair(
        "print(1); try { throw 2 } catch {}",
        "TRY; RAISE 2; CATCH; END TRY; PRINTLN 1",
    );
    let report = report_in(&folder, "a.rhai b.basil");
    assert_eq!(report["verdict"], "same_result");
    let cells = &report["rows"][2]["cells"];
    assert_eq!([&cells[0]["text"], &cells[1]["text"]], ["1\n", "1\n"]);
}

#[test]
fn a_difference_after_the_last_recorded_step_still_counts() {
    let lines = "let s = \"\"; s.pad(600000, '\\n'); print(s);";
    let folder = Folder::new()
        .with("a.rhai", format!("{lines} print(1)"))
        .with("b.rhai", format!("{lines} print(2)"));
    let run = folder.run("compare a.rhai b.rhai");
    assert_eq!(run.code, Some(1));
    assert!(run.stdout.contains("differs in its line 600002"), "{run:?}");
}

#[test]
fn each_script_may_have_its_own_dialect_flag() {
    let folder = Folder::new().with("a", "print(1)").with("b", "PRINTLN 1");
    folder.run("compare a b -d rhai -d basil").output();
    folder.run("compare a -d rhai -d basil").failure(2);
}
