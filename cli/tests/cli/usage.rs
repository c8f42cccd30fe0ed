//! Naming a script, choosing its dialect, and the commands that describe the tool.

use insta::assert_snapshot;

use crate::folder::{Folder, run_script};

#[test]
fn run_may_be_left_out() {
    let folder = Folder::new().with("a.rhai", "print(1);");
    for arguments in [
        "run a.rhai",
        "a.rhai",
        "--color never a.rhai",
        "--color=never run a.rhai",
    ] {
        assert_eq!(folder.run(arguments).output(), "1\n", "{arguments}");
    }
}

#[test]
fn a_script_may_be_piped_or_given_inline() {
    let folder = Folder::new();
    assert_eq!(
        folder.run_with_input("- -d basil", "PRINTLN 2").output(),
        "2\n"
    );
    assert_eq!(
        folder.run("--dialect RHAI --result -e '-6 * 7'").output(),
        "-42\n"
    );
}

#[test]
fn the_dialect_flag_beats_the_extension() {
    assert_eq!(
        run_script("a.rhai", "PRINTLN 3", "--dialect basil").output(),
        "3\n"
    );
}

#[test]
fn the_result_is_printed_on_request_or_in_muse() {
    assert_eq!(run_script("a.rhai", "7", "").output(), "");
    assert_eq!(run_script("a.rhai", "7", "--result").output(), "7\n");
    assert_eq!(run_script("a.rhai", "()", "--result").output(), "");
    assert_eq!(
        run_script("a.rhai", "exit(8); 9", "--result").output(),
        "8\n"
    );
    assert_eq!(run_script("a.muse", "7", "").output(), "7\n");
}

#[test]
fn a_script_chooses_its_exit_status() {
    assert_eq!(run_script("a.basil", "EXIT 42", "").failure(42), "");
}

#[test]
fn a_script_gets_what_follows_two_dashes() {
    let scripts = [
        ("a.basil", "FOR EACH a$ IN SCRIPT_ARGS$()\nPRINTLN a$\nNEXT"),
        (
            "a.brs",
            "sub main(given)\nfor each a in given.args\nprint a\nend for\nend sub",
        ),
        ("a.muse", "for a in script_args() { println(a) }; nil"),
        ("a.rhai", "for a in script_args() { print(a); }"),
        ("a.bas", "FOR I = 0 TO ARGC() - 1\nPRINT ARG$(I)\nNEXT"),
    ];
    for (name, text) in scripts {
        let run = run_script(name, text, "-- --result 'un café'");
        assert_eq!(run.output(), "--result\nun café\n", "{name}");
    }
    let run = run_script("a.bas", "PRINT COMMAND$()\nPRINT ARG$(2)", "-- a b");
    assert_eq!(run.stdout, "a b\n");
    assert!(run.failure(1).starts_with("Trap: Bounds"));
}

#[test]
fn a_project_is_several_files_or_a_folder() {
    let folder = Folder::new()
        .with("app/source/main.brs", "sub main()\nprint name()\nend sub")
        .with(
            "app/source/name.brs",
            "function name()\nreturn \"app\"\nend function",
        );
    assert_eq!(folder.run("app").output(), "app\n");
    assert_eq!(
        folder
            .run("app/source/main.brs app/source/name.brs")
            .output(),
        "app\n"
    );
}

#[test]
fn mistakes_in_naming_a_script() {
    let folder = Folder::new()
        .with("a.rhai", "")
        .with("a.brs", "")
        .with("empty/notes.txt", "")
        .with("plain", "print(`${1}`);")
        .with("script.txt", "sub main()\nprint m?.name\nend sub");
    let mistakes = [
        "missing.rhai",
        "script.txt",
        "plain",
        "-e 1",
        "-",
        "a.rhai extra",
        "a.brs a.rhai",
        "empty",
    ];
    let told = mistakes.map(|it| format!("$ rethrow {it}\n{}", folder.run(it).failure(2)));
    assert_snapshot!(told.join("\n"));
}

#[test]
fn dump_shows_the_tree_or_the_bytecode_and_runs_nothing() {
    let folder = Folder::new().with("a.rhai", "try { throw 1; } catch (e) { print(e); }");
    assert_snapshot!(folder.run("dump --tree a.rhai").output());
    let listing = folder.run("dump a.rhai").output();
    assert!(listing.to_lowercase().contains("throw"), "{listing}");
    assert_eq!(folder.run("dump --bytecode a.rhai").output(), listing);
}

#[test]
fn every_command_has_an_example_a_completion_and_a_man_page() {
    let folder = Folder::new();
    let help = folder.run("--help").output();
    let completions = folder.run("completions bash").output();
    folder.run("man -o pages").output();

    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let commands = listed.map_while(|line| line.split_whitespace().next());
    let commands: Vec<_> = commands.filter(|name| *name != "help").collect();
    assert!(commands.contains(&"run"));
    for name in commands {
        let help = folder.run(&format!("{name} --help")).output();
        assert!(help.contains(&format!("\n  rethrow {name}")), "{help}");
        assert!(completions.contains(&format!("rethrow,{name})")), "{name}");
        assert!(
            folder
                .path()
                .join(format!("pages/rethrow-{name}.1"))
                .exists()
        );
    }
}

#[test]
fn the_main_man_page_has_every_flag_and_keeps_its_tables() {
    let page = Folder::new().run("man").output();
    for part in [
        ".TH rethrow 1",
        ".SH \"EXIT STATUS\"\n.nf",
        "escapes",
        "sandbox",
        "exact",
    ] {
        assert!(page.contains(part), "{part}: {page}");
    }
}

#[test]
fn a_misspelt_command_is_named_unless_a_file_has_that_name() {
    let told = Folder::new().run("chekc a.rhai").failure(2);
    assert!(told.contains("'check'"), "{told}");
    let folder = Folder::new().with("chekc", "print(1)");
    assert_eq!(folder.run("chekc -d rhai").output(), "1\n");
}
