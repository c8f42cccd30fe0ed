//! Sources so long that reading them in quadratic time would take minutes.

use crate::folder::run_script;

const LONG: usize = 50_000;

/// The text `LONG` times, with `@` for a count from 1.
fn repeated(text: &str) -> String {
    let numbered = (1..=LONG).map(|number| text.replace('@', &number.to_string()));
    numbered.collect()
}

fn printed(name: &str, text: &str) -> String {
    run_script(name, text, "").output().trim().to_owned()
}

#[test]
fn a_record_may_have_many_fields() {
    let (fields, stores) = (repeated("DIM f@%\n"), repeated("r.f@% = @.5\n"));
    let text = format!("TYPE T\n{fields}END TYPE\nDIM r AS T\n{stores}PRINTLN r.f{LONG}%");
    assert_eq!(printed("a.basil", &text), LONG.to_string());
}

#[test]
fn a_new_type_keeps_the_layouts_of_those_before_it() {
    let mut text = String::from("TYPE T0\nDIM a%\nEND TYPE\n");
    for inner in 0..LONG / 5 {
        let outer = inner + 1;
        text += &format!("TYPE T{outer}\nDIM a AS T{inner}\nEND TYPE\nLET n = LEN(T{outer})\n");
    }
    text += "PRINTLN n = LEN(T0)";
    assert_eq!(printed("a.basil", &text), "true");
}

#[test]
fn unknown_constants_are_reported_only_up_to_the_limit() {
    let (constants, arms) = (repeated("#const a@ = true\n"), repeated("#else if b@\n"));
    let text = format!("{constants}#if false\n{arms}#end if");
    let report = run_script("a.brs", &text, "").failure(3);
    assert_eq!(report.matches("unknown constant").count(), 100);
}

#[test]
fn a_place_far_into_a_line_is_found_quickly() {
    let attempt = format!(
        "try {{ 1 / 0 }} catch (e) {{ n = e.position }} /*{:99}*/",
        "é"
    );
    let text = format!("let n; {} print(n)", repeated(&attempt));
    let column = text[..text.rfind("/ 0").unwrap()].chars().count() + 1;
    assert_eq!(printed("a.rhai", &text), column.to_string());
}

#[test]
fn a_long_chain_may_have_a_wide_root() {
    let (items, links) = (repeated("f(x), "), repeated(".max(x)"));
    let text = format!("fn f(x) {{ x }} let x = 1; if x == 0 {{ [{items}]{links} }} print(x)");
    assert_eq!(printed("a.rhai", &text), "1");
}

#[test]
fn asking_for_one_variable_does_not_cost_them_all() {
    let steps = repeated("let v@ = 1; if is_def_var(\"v@\") { n += 1 }\n");
    let text = format!("let n = 0; {steps} print(n)");
    assert_eq!(printed("a.rhai", &text), LONG.to_string());
}
