//! Scripts as people really save them.

use std::fs::File;

use insta::assert_snapshot;

use crate::folder::{Folder, run_script};

/// Each prints an accented word, and fails on its third line.
const SCRIPTS: [(&str, &str); 6] = [
    ("basil", "REM\n\tPRINTLN \"café\"\nRAISE \"stop\"\n"),
    ("brs", "'\n\tprint \"café\"\nthrow \"stop\"\n"),
    ("muse", "#\n\tprintln(\"café\");\nthrow \"stop\"\n"),
    ("rhai", "//\n\tprint(\"café\");\nthrow \"stop\";\n"),
    ("bas", "'\n\tPRINT \"café\"\nPRINT 1 \\ 0\n"),
    ("il", IL),
];

const IL: &str = r#"il 0.1
extern @rt_print_str(str) -> void
global const str @word = "café"
func @main() -> i64 {
entry:
	%word = const_str @word
	call @rt_print_str(%word)
	trap
}
"#;

fn as_saved(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let marked = format!("\u{feff}{text}");
    let windows = text.replace('\n', "\r\n");
    vec![
        ("UTF-8 with a mark", marked.clone().into()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16LE without a mark", utf16(&windows, u16::to_le_bytes)),
        ("UTF-16BE without a mark", utf16(text, u16::to_be_bytes)),
        ("Windows-1252", text.chars().map(|it| it as u8).collect()),
        ("CRLF", windows.clone().into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no final newline", text.trim_end().into()),
        ("Ctrl-Z", format!("{windows}\x1a").into()),
    ]
}

#[test]
fn every_way_of_saving_gives_the_same_result_in_every_command() {
    for (extension, text) in SCRIPTS {
        let name = format!("a.{extension}");
        for command in ["run", "dump", "check", "compare", "translate --to rhai"] {
            let run = |bytes: &[u8]| {
                Folder::new()
                    .with(&name, bytes)
                    .run(&format!("{command} {name}"))
            };
            let clean = run(text.as_bytes());
            assert!(
                command != "run" || clean.stdout.contains("café"),
                "{clean:?}"
            );
            for (way, bytes) in as_saved(text) {
                assert_eq!(run(&bytes), clean, "{command} {name}, {way}");
            }
        }
    }
}

#[test]
fn piped_scripts_imports_and_classes_are_decoded_too() {
    for (way, bytes) in as_saved("print(\"café\");\nprint(2);\n") {
        let folder = Folder::new()
            .with("part.rhai", &bytes)
            .with("a.rhai", "import \"part\";");
        assert_eq!(folder.run("a.rhai").output(), "café\n2\n", "{way}");
        assert_eq!(
            folder.run_with_input("- -d rhai", bytes).output(),
            "café\n2\n",
            "{way}"
        );
    }
    for (way, bytes) in as_saved("PRINTLN \"café\"\nPRINTLN 2\n") {
        let folder = Folder::new()
            .with("part.basil", bytes)
            .with("a.basil", "DIM o@ AS CLASS(\"part\")");
        assert_eq!(folder.run("a.basil").output(), "café\n2\n", "{way}");
    }
}

#[test]
fn data_is_decoded_from_a_file_and_from_standard_input() {
    let readers = [
        (
            "file.bas",
            "OPEN \"data\" FOR INPUT AS #1\nLINE INPUT #1, A$\nINPUT #1, N\nPRINT A$; \"|\"; N",
        ),
        ("input.bas", "LINE INPUT A$\nINPUT N\nPRINT A$; \"|\"; N"),
        (
            "file.basil",
            "LET f% = FOPEN(\"data\", \"r\")\nPRINTLN FREADLINE$(f%) + \"|\" + FREADLINE$(f%)",
        ),
        ("input.basil", "PRINTLN INPUT$() + \"|\" + INPUT$()"),
    ];
    for (way, bytes) in as_saved("café\n12\n") {
        for (name, text) in readers {
            // A stream cannot be searched for the zeros that give such text away.
            if name.starts_with("input") && way.ends_with("without a mark") {
                continue;
            }
            let folder = Folder::new().with(name, text).with("data", &bytes);
            let printed = folder.run_with_input(name, bytes.clone()).output();
            assert_eq!(printed, "café|12\n", "{name}, {way}");
        }
    }
}

#[test]
fn every_file_of_a_project_is_decoded() {
    for (way, bytes) in as_saved("function word()\nreturn \"café\"\nend function\n") {
        let folder = Folder::new()
            .with("source/main.brs", "sub main()\nprint word()\nend sub")
            .with("source/WORD.BRS", bytes);
        assert_eq!(folder.run("run .").output(), "café\n", "{way}");
    }
}

#[test]
fn a_stray_byte_does_not_garble_the_rest_of_a_file() {
    let bytes = ["print(\"crème brûlée".as_bytes(), b", caf\xe9\");"].concat();
    let folder = Folder::new().with("a.rhai", bytes);
    assert_eq!(folder.run("a.rhai").output(), "crème brûlée, café\n");
}

#[test]
fn an_interpreter_line_is_skipped_and_still_counted() {
    for (extension, text) in SCRIPTS {
        let name = format!("a.{extension}");
        let blank = run_script(&name, &format!("\n{text}"), "");
        let marked = run_script(&name, &format!("#!/usr/bin/env rethrow\n{text}"), "");
        assert_eq!(blank.code, Some(1), "{blank:?}");
        assert_eq!(marked, blank);
    }
}

#[test]
fn a_path_may_have_spaces_accents_and_capitals() {
    let folder = Folder::new()
        .with("mes scripts/ÉTÉ.RHAI", "import \"voilà\";")
        .with("mes scripts/voilà.rhai", "print(1);");
    assert_eq!(folder.run("'mes scripts/ÉTÉ.RHAI'").output(), "1\n");
}

#[test]
fn a_curly_quote_is_named_in_every_dialect() {
    for (extension, text) in SCRIPTS {
        let curly = text.replace("\"café\"", "“word”");
        let told = run_script(&format!("a.{extension}"), &curly, "").failure(3);
        assert!(
            told.contains("curly quote") && told.contains("straight quote"),
            "{told}"
        );
    }
}

#[test]
fn a_no_break_space_is_named_in_every_dialect() {
    for (extension, text) in SCRIPTS {
        let spaced = text.replace('\t', "\u{a0}");
        let told = run_script(&format!("a.{extension}"), &spaced, "").failure(3);
        assert!(
            told.contains("no-break space") && told.contains("help:"),
            "{told}"
        );
    }
}

#[test]
fn a_binary_file_is_called_that() {
    let folder = Folder::new().with("a.rhai", b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0");
    assert_snapshot!(folder.run("a.rhai").failure(3), @"error: cannot read a.rhai: this is a binary file, not a script");
}

#[test]
fn the_wrong_extension_gets_a_hint() {
    let told = run_script("a.basil", "let n = 1;\nprint(`${n}`);\n", "").failure(3);
    assert!(
        told.contains("looks like Rhai: if so, use `--dialect rhai`"),
        "{told}"
    );
}

#[test]
fn a_misspelt_call_is_no_sign_of_another_dialect() {
    let told = run_script("a.bas", "PRINT 1\nGreet(2)\n", "").failure(3);
    assert!(!told.contains("--dialect"), "{told}");
}

#[test]
fn a_source_over_64_mib_is_refused() {
    let folder = Folder::new().with("a.rhai", "// a comment\n".repeat(1000));
    let file = File::options()
        .write(true)
        .open(folder.path().join("a.rhai"));
    file.unwrap().set_len((64 << 20) + 1).unwrap();
    assert_snapshot!(folder.run("a.rhai").failure(4), @"error: cannot read a.rhai: the source is too long: the limit is 64 MiB");
}
