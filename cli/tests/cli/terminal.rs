//! The REPL, and what else differs on a terminal.

use rexpect::session::{PtySession, spawn_command};

use crate::folder::{Folder, PATIENCE};

const UP: &str = "\x1b[A";
const LEFT: &str = "\x1b[D";

fn on_terminal(command: std::process::Command) -> PtySession {
    spawn_command(command, Some(PATIENCE.as_millis() as u64)).unwrap()
}

/// Waits for the prompt, so that the editor and not the terminal gets the keys.
fn type_at(terminal: &mut PtySession, prompt: &str, keys: &str) {
    terminal.exp_string(prompt).unwrap();
    terminal.send_line(keys).unwrap();
    // The editor may draw its prompt again, until it leaves the line.
    terminal.exp_string("\n").unwrap();
}

fn leave(mut terminal: PtySession) {
    terminal.exp_string("> ").unwrap();
    terminal.send_control('d').unwrap();
    terminal.exp_eof().unwrap();
}

#[test]
fn lines_are_edited_continued_and_remembered_between_sessions() {
    let folder = Folder::new();
    let mut terminal = on_terminal(folder.command("repl"));
    type_at(&mut terminal, "rhai> ", "fn twice(n) {");
    type_at(&mut terminal, "... ", "n * 2 }");
    type_at(&mut terminal, "rhai> ", &format!("twice(1){LEFT}234"));
    terminal.exp_string("2468").unwrap();
    type_at(&mut terminal, "rhai> ", "111 * 3");
    leave(terminal);

    let mut terminal = on_terminal(folder.command("repl"));
    type_at(&mut terminal, "rhai> ", UP);
    terminal.exp_string("333").unwrap();
    leave(terminal);
}

#[test]
fn ctrl_c_stops_only_the_entry_in_every_dialect() {
    // What keeps a number, the two lines of an endless loop, and what prints 4242.
    let sessions = [
        (
            "basil",
            [
                "LET n = 21",
                "PRINTLN 4 * 111: WHILE TRUE BEGIN",
                "END",
                "n * 202",
            ],
        ),
        (
            "brightscript",
            [
                "n = 21",
                "print 4 * 111 : while true",
                "end while",
                "n * 202",
            ],
        ),
        (
            "muse",
            ["let n = 21", "println(4 * 111); loop {", "}", "n * 202"],
        ),
        (
            "rhai",
            ["let n = 21", "print(4 * 111); loop {", "}", "n * 202"],
        ),
        ("viper", ["N = 21", "PRINT 4 * 111: DO", "LOOP", "N * 202"]),
    ];
    for (dialect, [keep, opening, closing, answer]) in sessions {
        let (folder, prompt) = (Folder::new(), format!("{dialect}> "));
        let mut terminal = on_terminal(folder.command(&format!("repl -d {dialect}")));
        type_at(&mut terminal, &prompt, keep);
        type_at(&mut terminal, &prompt, opening);
        type_at(&mut terminal, "... ", closing);
        terminal.exp_string("444").unwrap();
        terminal.send_control('c').unwrap();
        terminal.exp_string("interrupted").unwrap();

        type_at(&mut terminal, &prompt, opening);
        terminal.exp_string("... ").unwrap();
        terminal.send_control('c').unwrap();
        type_at(&mut terminal, &prompt, answer);
        terminal.exp_string("4242").unwrap();
        leave(terminal);
    }
}

#[test]
fn an_entry_ends_its_line_so_that_the_prompt_cannot_hide_it() {
    let run = Folder::new().run_with_input("repl -d basil", "PRINT 5\nPRINT 6\n");
    assert_eq!(run.output(), "5\n6\n");
}

#[test]
fn colour_follows_the_terminal_and_no_color() {
    let folder = Folder::new().with("a.rhai", "throw 1;");
    let is_coloured = |flags: &str, no_color: &str| {
        let mut command = folder.command(&format!("a.rhai {flags}"));
        command.env("NO_COLOR", no_color);
        on_terminal(command).exp_eof().unwrap().contains('\x1b')
    };
    assert!(is_coloured("", ""));
    assert!(!is_coloured("", "1"));
    assert!(!is_coloured("--color never", ""));
}

#[test]
fn state_outlives_exceptions_and_mistakes_in_every_dialect() {
    let sessions = [
        (
            "basil",
            "LET n = 21\nFUNC twice(x)\nRETURN x * 2\nEND FUNC\nRAISE \"oops\"\n)\nPRINTLN twice(n)\n",
        ),
        (
            "brightscript",
            "n = 21\nfunction twice(x)\nreturn x * 2\nend function\nthrow \"oops\"\n)\ntwice(n)\n",
        ),
        (
            "muse",
            "let n = 21;\nfn twice(x) {\nx * 2\n};\nthrow \"oops\"\n)\ntwice(n)\n",
        ),
        (
            "rhai",
            "let n = 21;\nfn twice(x) {\nx * 2\n}\nthrow \"oops\";\n)\ntwice(n)\n",
        ),
        (
            "viper",
            "LET N = 21\nFUNCTION Twice(X)\nRETURN X * 2\nEND FUNCTION\nPRINT N \\ 0\n)\nPRINT Twice(N)\n",
        ),
    ];
    for (dialect, typed) in sessions {
        let run = Folder::new().run_with_input(&format!("repl -d {dialect}"), typed);
        assert_eq!(
            run.stdout.lines().last().map(str::trim),
            Some("42"),
            "{run:?}"
        );
        let told = run.failure(0);
        assert!(
            told.contains("uncaught exception") && told.contains("<entry 4>:1:1"),
            "{told}"
        );
    }
}

#[test]
fn each_entry_has_the_limits_afresh() {
    let run =
        Folder::new().run_with_input("repl --max-steps 100", "loop {}\nfor i in 0..9 {}\n7\n");
    assert_eq!(run.stdout, "7\n");
    assert_eq!(run.failure(0).matches("--max-steps").count(), 1);
}

#[test]
fn il_has_no_repl() {
    let told = Folder::new().run("repl -d viper-il").failure(2);
    assert_eq!(
        told,
        "error: Viper IL has no REPL: run a whole module instead\n"
    );
}
