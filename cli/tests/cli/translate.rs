//! `rethrow translate`: its flags, its files and its messages.

use std::fs;

use insta::assert_snapshot;

use crate::folder::Folder;

const OVERFLOWS: &str = "let n = 2000000000;\nprint(n + n);\n";

#[test]
fn names_comments_and_blank_lines_are_kept() {
    let script = "' Adds up prices.\n\n' With tax.\nFUNCTION Gross(NET)\n  RETURN NET + NET \\ 5 ' a fifth\nEND FUNCTION\n\nPRINT Gross(10)\n";
    let folder = Folder::new().with("a.bas", script);
    assert_snapshot!(folder.run("translate a.bas --to rhai").output());
}

#[test]
fn every_refused_construct_is_shown_and_the_old_file_is_left() {
    let script = "PRINTLN EVAL(\"1\")\nPRINTLN READFILE$(\"a\")\n";
    let folder = Folder::new().with("a.basil", script).with("a.rhai", "old");
    assert_snapshot!(
        folder
            .run("translate a.basil --to rhai -o a.rhai")
            .failure(5)
    );
    assert_eq!(
        fs::read_to_string(folder.path().join("a.rhai")).unwrap(),
        "old"
    );
}

#[test]
fn the_output_file_is_replaced_and_nothing_else_is_left() {
    let folder = Folder::new()
        .with("a.basil", "PRINTLN \"hi\"")
        .with("a.rhai", "old");
    assert_eq!(
        folder.run("translate a.basil --to rhai -o a.rhai").output(),
        ""
    );
    assert_eq!(folder.run("a.rhai").output(), "hi\n");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[test]
fn a_script_with_no_extension_is_translated_in_place() {
    let folder = Folder::new().with("job", "print(\"done\");");
    folder
        .run("translate job --dialect rhai --to muse -o job")
        .output();
    let translated = fs::read_to_string(folder.path().join("job")).unwrap();
    assert_eq!(translated, "println(\"done\");\n");
}

#[test]
fn only_tidying_may_replace_a_script_that_is_named_for_its_dialect() {
    let folder = Folder::new().with("a.rhai", "print(1);  ");
    let told = folder
        .run("translate a.rhai --to muse -o ./a.rhai")
        .failure(2);
    assert!(told.contains("would replace the script"), "{told}");
    folder.run("translate a.rhai --to rhai -o a.rhai").output();
    let tidied = folder.run("translate a.rhai --to rhai -o -").output();
    assert_eq!(tidied, "print(1);\n");
    assert_eq!(
        fs::read_to_string(folder.path().join("a.rhai")).unwrap(),
        tidied
    );
}

#[test]
fn a_file_that_cannot_be_written_is_wrong_usage() {
    let folder = Folder::new().with("a.basil", "PRINTLN \"hi\"");
    let message = folder
        .run("translate a.basil --to rhai -o missing/a.rhai")
        .failure(2);
    assert!(message.contains("cannot write missing/a.rhai"), "{message}");
}

#[test]
fn check_shows_the_first_difference_and_writes_nothing() {
    let folder = Folder::new().with("a.rhai", OVERFLOWS);
    assert_snapshot!(
        folder
            .run("translate a.rhai --to brightscript --check -o a.brs")
            .failure(1)
    );
    assert!(!folder.path().join("a.brs").exists());
}

#[test]
fn exact_keeps_what_would_overflow() {
    let folder = Folder::new().with("a.rhai", OVERFLOWS);
    folder
        .run("translate a.rhai --to brightscript --exact -o a.brs")
        .output();
    assert_eq!(folder.run("a.brs").output(), "4000000000\n");
}

#[test]
fn a_scripts_own_dialect_only_tidies_it() {
    let script = "if true {  \n\tprint(`a  \n  b`);\n\tif true {\n\t  eval(\"1\");\n\t}\n}\n\n\n";
    let folder = Folder::new().with("a.rhai", script);
    let expected =
        "if true {\n    print(`a  \n  b`);\n    if true {\n        eval(\"1\");\n    }\n}\n";
    assert_eq!(folder.run("translate a.rhai --to rhai").output(), expected);
}

#[test]
fn viper_il_is_not_translated() {
    let folder = Folder::new().with("a.rhai", "");
    let message = folder.run("translate a.rhai --to viper-il").failure(2);
    assert!(message.contains("Viper IL is not translated"), "{message}");
}

#[test]
fn a_container_that_would_show_a_character_by_its_code_is_refused() {
    let folder = Folder::new()
        .with("a.rhai", r#"print(["a\x01"]);"#)
        .with("b.rhai", r#"print("a\x01");"#);
    let refusal = folder.run("translate a.rhai --to brightscript").failure(5);
    assert!(refusal.contains("by its code"), "{refusal}");
    assert_eq!(
        folder
            .run("translate b.rhai --to brightscript --check")
            .code,
        Some(0)
    );
}
