//! Scripts that are very long, very deep, cyclic or endless.

use crate::folder::{Folder, run_script};

const LONG: usize = 100_000;

/// How a dialect prints a number, with `@` for it.
const PRINTS: [(&str, &str); 5] = [
    ("a.basil", "PRINTLN @"),
    ("a.brs", "print @"),
    ("a.muse", "println(@)"),
    ("a.rhai", "print(@)"),
    ("a.bas", "PRINT @"),
];

fn printed(name: &str, text: &str, flags: &str) -> String {
    run_script(name, text, flags).output().trim().to_owned()
}

fn first_line(text: &str) -> &str {
    text.lines().next().unwrap_or_default().trim()
}

#[test]
fn a_long_chain_of_operators_is_not_nesting() {
    let sum = format!("1{}", " + 1".repeat(LONG - 1));
    for (name, print) in PRINTS {
        assert_eq!(
            first_line(&printed(name, &print.replace('@', &sum), "")),
            "100000",
            "{name}"
        );
    }
}

#[test]
fn a_long_chain_of_arms_or_items_is_not_nesting() {
    let arms = " else if n == 1 { 1 }".repeat(LONG);
    let text = format!("let n = 2; print(if n == 0 {{ 0 }}{arms} else {{ 7 }})");
    assert_eq!(printed("a.rhai", &text, ""), "7");
    let text = format!("items = [{}]\nprint items.count()", "1, ".repeat(LONG));
    assert_eq!(printed("a.brs", &text, ""), "100000");
}

#[test]
fn nesting_has_a_limit() {
    let nested = |depth: usize| format!("{}7{}", "(".repeat(depth), ")".repeat(depth));
    for (name, print) in PRINTS {
        assert_eq!(
            first_line(&printed(name, &print.replace('@', &nested(490)), "")),
            "7"
        );
        let report = run_script(name, &print.replace('@', &nested(LONG)), "").failure(3);
        assert!(report.contains("the limit is 500"), "{name}: {report}");
    }
}

#[test]
fn cycles_are_reclaimed() {
    let scripts = [
        (
            "a.basil",
            "FOR i% = 1 TO 200000 BEGIN\nLET a@ = {}\nLET a@[\"o\"] = {\"o\": a@}\nEND NEXT\nPRINTLN 1",
        ),
        (
            "a.brs",
            "for i = 1 to 200000\na = {}\na.o = {o: a}\nend for\nprint 1",
        ),
        (
            "a.muse",
            "var i = 0; while i < 200000 { let a = [0]; a[0] = [a]; i = i + 1; }; 1",
        ),
        (
            "a.rhai",
            "for i in 0..200000 { let a = 0; let b = || a; a = || b; } print(1)",
        ),
    ];
    for (name, text) in scripts {
        assert_eq!(printed(name, text, "--max-memory 8M"), "1", "{name}");
    }
}

#[test]
fn deep_data_is_copied_compared_written_and_dropped() {
    let text = "let a = []; for i in 0..100000 { a = [a]; }
        let b = a; b[0] = a[0]; print(a == b); print(a.to_string().len()); print(#{a: a}.to_json().len())";
    assert_eq!(printed("a.rhai", text, ""), "true\n200002\n200008");
    let text = "a = []\nfor i = 1 to 100000\na = [a]\nend for\nprint len(formatJson(a))";
    assert_eq!(printed("a.brs", text, ""), "200002");
}

/// Each leaves in `a` a small list whose text would fill any disk.
const VAST_LISTS: [(&str, &str); 2] = [
    ("a.rhai", "let a = [1]; for i in 0..60 { a = [a, a]; }"),
    (
        "a.muse",
        "var a = [1]; var i = 0; while i < 60 { a = [a, a]; i = i + 1; };",
    ),
];

#[test]
fn the_limits_hold_while_the_final_value_is_printed() {
    for (name, setup) in VAST_LISTS {
        for (flag, value) in [("--max-memory", "1M"), ("--max-steps", "20000")] {
            let flags = format!("--result {flag} {value}");
            let run = run_script(name, &format!("{setup} a"), &flags);
            assert_eq!(run.stdout, "");
            assert!(run.failure(4).contains(flag), "{name}");
        }
    }
}

#[test]
fn a_report_shows_only_the_start_of_a_vast_value() {
    for (name, setup) in VAST_LISTS {
        let folder = Folder::new().with(name, format!("{setup} throw a"));
        let json = folder.run(&format!("compare {name} --format json"));
        assert!(json.stdout.contains("...") && json.stdout.len() < 4 << 20);
    }
}

#[test]
fn cyclic_data_cannot_be_written_as_json() {
    let run = run_script(
        "a.brs",
        "a = {}\na.a = a\nprint \"<\" + formatJson(a) + \">\"",
        "",
    );
    assert_eq!((run.code, run.stdout.as_str()), (Some(0), "<>\n"));
    assert!(run.stderr.contains("contains itself"), "{run:?}");
}

#[test]
fn recursion_through_the_library_meets_the_depth_limit() {
    for text in [
        "fn f(x) { [x].map(|y| f(y)) } f(1)",
        "fn f() { eval(\"f()\") } f()",
        "import \"a\" as a;",
    ] {
        assert!(
            run_script("a.rhai", text, "")
                .failure(4)
                .starts_with("Stack overflow"),
            "{text}"
        );
    }
}

#[test]
fn limits_hold_in_a_finally_an_eval_and_a_callback() {
    let scripts = [
        (
            "a.basil",
            "TRY\nRAISE \"x\"\nFINALLY\nWHILE TRUE BEGIN\nEND\nEND TRY",
        ),
        ("a.rhai", "try { eval(\"loop {}\") } catch {}"),
        ("a.rhai", "[2, 1].sort(|a, b| { loop {} })"),
    ];
    for (name, text) in scripts {
        assert!(
            run_script(name, text, "--max-steps 10000")
                .failure(4)
                .contains("--max-steps")
        );
    }
}

#[test]
fn a_text_that_is_not_ascii_can_be_walked_either_way() {
    let text = r#"let text = ""; for i in 0..300 { text += "é" + i % 10; }
        let forward = ""; for i in 0..text.len() { forward += text[i]; }
        let backward = ""; for i in 1..=text.len() { backward = "" + text[-i] + backward; }
        print(forward == text && backward == text);
        print([text.index_of("é9", 400), text.index_of("3", 150)]);"#;
    assert_eq!(printed("a.rhai", text, ""), "true\n[418, 167]");
}
