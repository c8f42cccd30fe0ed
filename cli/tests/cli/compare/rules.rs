//! One script under every dialect's rules.

use serde_json::{Value, json};

use super::{items, report, report_in, run_under};
use crate::folder::Folder;

/// The rule and the line at which these rules part from the script's own.
fn parting<'a>(report: &'a Value, rules: &str) -> (&'a str, u64) {
    let column = &run_under(report, rules)["column"];
    let mut divergences = items(&report["divergences"]).iter();
    let found = divergences
        .find(|it| items(&it["columns"]).contains(column))
        .unwrap();
    (
        found["rule"].as_str().unwrap(),
        found["places"][0]["line"].as_u64().unwrap(),
    )
}

#[test]
fn a_script_without_exceptions_has_one_column() {
    let report = report("a.rhai", "print(7 / 2)", "");
    assert_eq!(report["verdict"], "same");
    assert_eq!(report["columns"][0]["runs"], json!([0, 1, 2, 3, 4]));
    assert_eq!(run_under(&report, "muse")["output"], "3\n");
}

#[test]
fn dialects_that_agree_share_a_column() {
    let report = report(
        "a.rhai",
        "\ntry { throw 1 } catch (e) { print(type_of(e)) }",
        "",
    );
    assert_eq!(report["columns"][0]["label"], "Rhai (own), Muse");
    assert_eq!(run_under(&report, "basil")["output"], "string\n");
    assert_eq!(run_under(&report, "basil")["same_result"], false);
    assert_eq!(parting(&report, "basil"), ("throwing", 2));
}

#[test]
fn each_rule_is_named_where_it_first_matters() {
    let fault = report("a.rhai", "try { 1 / 0 }\ncatch (e) { print(e) }", "");
    assert_eq!(parting(&fault, "muse"), ("faults", 2));
    assert_eq!(run_under(&fault, "muse")["output"], "divided_by_zero\n");

    let recursion = report("a.rhai", "\nfn f() { f() + 1 }\ntry { f() } catch {}", "");
    assert_eq!(parting(&recursion, "brightscript"), ("uncatchable", 2));

    let stop = "sub main()\ntry\nstop\ncatch e\nend try\nend sub";
    assert_eq!(
        parting(&report("a.brs", stop, ""), "basil"),
        ("uncatchable", 3)
    );

    let rethrow = "try { try { throw 1 } catch (e) {\nthrow e } } catch {}";
    assert_eq!(
        parting(&report("a.rhai", rethrow, ""), "muse"),
        ("rethrow", 2)
    );

    let uncaught = report("a.rhai", "\n\nthrow \"x\"", "");
    assert_eq!(parting(&uncaught, "basil"), ("report", 3));
    assert_eq!(uncaught["verdict"], "same_result");
}

#[test]
fn a_run_that_never_ends_is_stopped_and_folded() {
    let script = "let done = false; while !done { try { throw 1 } catch (e) { done = e == 1 } }";
    let report = report("a.rhai", script, "--max-steps 5000");
    assert_eq!(run_under(&report, "rhai")["outcome"]["kind"], "finished");
    let outcome = &run_under(&report, "basil")["outcome"];
    assert_eq!(
        (&outcome["kind"], &outcome["status"]),
        (&json!("stopped"), &json!(4))
    );
    assert!(items(&report["rows"]).len() < 40);
}

#[test]
fn a_late_divergence_shows_between_folds() {
    let script = "for i in 0..2000 { print(i); if i == 1000 { try { throw i } catch {} } }";
    let folded = report("a.rhai", script, "");
    let rows = items(&folded["rows"]);
    let row = folded["divergences"][0]["row"].as_u64().unwrap() as usize;
    assert_eq!(rows[row]["cells"][0]["value"], "1000");
    assert_eq!(rows.iter().filter(|row| row["kind"] == "fold").count(), 2);

    let stands_for = |row: &Value| row["count"].as_u64().unwrap_or(1) as usize;
    let whole = report("a.rhai", script, "--no-fold");
    assert_eq!(
        rows.iter().map(stands_for).sum::<usize>(),
        items(&whole["rows"]).len()
    );
}

#[test]
fn ten_times_the_trace_makes_no_longer_a_report() {
    let rows = |passes: usize| {
        let script =
            format!("for i in 0..{passes} {{ try {{ throw i }} catch (e) {{ print(e) }} }}");
        items(&report("a.rhai", &script, "")["rows"]).len()
    };
    assert_eq!(rows(500), rows(5000));
}

#[test]
fn a_step_in_an_imported_file_is_placed_there() {
    let folder = Folder::new()
        .with("a.rhai", "import \"lib\" as lib; lib::fail()")
        .with("lib.rhai", "\nfn fail() { throw 1 }");
    let report = report_in(&folder, "a.rhai");
    let place = &report["rows"][0]["cells"][0]["place"];
    assert_eq!(*place, json!({ "source": 1, "line": 2, "column": 13 }));
    assert_eq!(items(&report["sources"]).len(), 2);
}
