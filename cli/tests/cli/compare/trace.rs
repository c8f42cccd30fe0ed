//! Each kind of event, with its place.

use crate::folder::run_script;

fn trace(name: &str, text: &str) -> Vec<String> {
    let stderr = run_script(name, text, "--trace").stderr;
    let prefix = format!("trace: {name}:");
    let lines = stderr.lines().filter_map(|line| line.strip_prefix(&prefix));
    lines.map(String::from).collect()
}

#[test]
fn a_rethrow_keeps_its_number_past_another_exception() {
    let script = "fn f() { throw \"1\" }\n\
        try { f() } catch {\n\
        try { [][0] } catch (e) {}\n\
        throw }";
    let events = trace("a.rhai", script);
    assert_eq!(
        events[..2],
        ["1:10 in f: #1 thrown \"1\"", "1:10 in f: #1 left f"]
    );
    assert!(events[2].ends_with("#1 caught \"1\""), "{events:?}");
    assert!(
        events[3].starts_with("3:7 in <top level>: #2 faulted: "),
        "{events:?}"
    );
    assert!(
        events[4].contains("#2 caught {error: \"ErrorArrayBounds\""),
        "{events:?}"
    );
    assert_eq!(
        events[5..],
        [
            "4:1 in <top level>: #1 rethrown",
            "4:1 in <top level>: #1 uncaught"
        ]
    );
}

#[test]
fn patterns_and_nil_conversion_show() {
    let script =
        "try { try { throw :a } catch :b { 1 } } catch { n if 1 / 0 => 1, :a => 2 };\n(1 / 0)?";
    let events = trace("a.muse", script);
    let phrases: Vec<_> = events
        .iter()
        .map(|it| it.split_once(">: ").unwrap().1)
        .collect();
    let expected = [
        "#1 thrown :a",
        "#1 handler tried, no match",
        "#2 faulted: division by zero",
        "#2 dropped: the pattern does not match",
        "#1 caught :a",
        "#3 faulted: division by zero",
        "#3 turned into nil",
    ];
    assert_eq!(phrases, expected);
}

#[test]
fn a_finally_says_why_it_runs_and_one_that_the_lowering_adds_does_not_show() {
    let script = "FUNC f(n)\n\
        LET file% = FOPEN(\"none\", \"r\")\n\
        WHILE n > 0 BEGIN\n\
        TRY\n\
        LET n = n - 1\n\
        IF n = 3 THEN CONTINUE\n\
        IF n = 1 THEN BREAK\n\
        FINALLY\n\
        END TRY\n\
        END\n\
        TRY: GOTO out; FINALLY: END TRY\n\
        out:\n\
        TRY: RETURN 1: FINALLY: END TRY\n\
        END FUNC\n\
        f(4)";
    let expected = [
        "8:1 in f: finally, on continue",
        "8:1 in f: finally, on completion",
        "8:1 in f: finally, on break",
        "11:16 in f: finally, on goto",
        "13:16 in f: finally, on return",
    ];
    assert_eq!(trace("a.basil", script), expected);
}

#[test]
fn a_trap_is_caught_and_resumed() {
    let script = "ON ERROR GOTO H\nERROR 4\nEND\nH:\nRESUME NEXT";
    let expected = [
        "2:1 in <top level>: #1 faulted: Overflow",
        "5:1 in <top level>: #1 caught 4",
        "5:1 in <top level>: #1 resumed at the next statement",
    ];
    assert_eq!(trace("a.bas", script), expected);
}

#[test]
fn tracing_leaves_the_output_alone_and_a_huge_value_takes_one_short_line() {
    let script =
        "let a = []; a.pad(100000, \"x\\n\"); try { throw a } catch (e) { print(e.len()) }";
    let run = run_script("a.rhai", script, "--trace");
    assert_eq!(run.stdout, "100000\n");
    assert_eq!(run.stderr.lines().count(), 2);
    assert!(run.stderr.len() < 1500, "{}", run.stderr);
}
