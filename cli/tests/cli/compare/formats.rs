//! The four formats: what fits, what is escaped, and what is documented.

use std::collections::BTreeSet;
use std::fs;

use serde_json::Value;
use textwrap::core::display_width;

use super::{report, report_in};
use crate::folder::Folder;

const HOSTILE: &str = r#"let text = "<script>|`x`\x1b[2J\u009b\u202e\n```\n</pre>";
print(text); // </code><script>
try { throw text } catch { throw }"#;

#[cfg(unix)]
fn hostile(format: &str) -> String {
    let name = "<script>|\x1b[2J.rhai";
    let folder = Folder::new().with(name, HOSTILE);
    folder
        .run(&format!("compare '{name}' --format {format}"))
        .output()
}

#[cfg(unix)]
#[test]
fn no_format_lets_a_control_character_through() {
    for format in ["text", "markdown", "json", "html"] {
        let text = hostile(format);
        let is_obeyed = |it: char| (it.is_control() && it != '\n') || it == '\u{202e}';
        assert!(!text.contains(is_obeyed), "{format}: {text:?}");
    }
}

#[cfg(unix)]
#[test]
fn a_markdown_table_keeps_its_shape() {
    let text = hostile("markdown");
    let rows: Vec<_> = text.lines().filter(|line| line.starts_with('|')).collect();
    assert!(rows.len() > 5, "{text}");
    for row in rows {
        assert_eq!(row.matches('|').count(), 7, "{row}");
        assert!(!row.contains('<'), "{row}");
    }
    assert!(text.contains("````text"), "{text}");
}

#[cfg(unix)]
#[test]
fn the_page_stands_alone_and_every_link_has_its_target() {
    let page = hostile("html");
    assert!(page.contains("&lt;script&gt;"));
    for outside in ["<script", "src=", "url(", "http:", "https:"] {
        assert!(!page.contains(outside), "{outside}");
    }
    let links: Vec<_> = page
        .split("href=\"")
        .skip(1)
        .map(|it| it.split('"').next().unwrap())
        .collect();
    assert!(links.contains(&"#s0-3"));
    for link in links {
        assert!(page.contains(&format!("id=\"{}\"", &link[1..])), "{link}");
    }
}

#[test]
fn text_fits_any_width_with_wide_characters() {
    let script =
        "print(\"日本語のとても長いメッセージがここにあります\\tと続きます\"); throw \"例外\"";
    let folder = Folder::new().with("a.rhai", script);
    for width in [20, 47, 80, 119, 120, 200] {
        for subject in ["a.rhai", "a.rhai a.rhai"] {
            let text = folder
                .run(&format!("compare {subject} --width {width}"))
                .output();
            assert!(
                text.lines().all(|line| display_width(line) <= width),
                "{text}"
            );
        }
    }
    let text = folder.run("compare a.rhai --width 120").output();
    let table = text.split("\n\n").nth(1).unwrap().lines();
    let first_bar = |line: &str| display_width(line.split(['│', '┼']).next().unwrap());
    assert_eq!(
        table.map(first_bar).collect::<BTreeSet<_>>().len(),
        1,
        "{text}"
    );
}

#[test]
fn the_extension_of_the_output_chooses_the_format() {
    let folder = Folder::new().with("a.rhai", "1");
    assert_eq!(folder.run("compare a.rhai -o a.html").output(), "");
    let page = fs::read_to_string(folder.path().join("a.html")).unwrap();
    assert!(page.starts_with("<!DOCTYPE html>"));
    folder.run("compare a.rhai -o missing/a.html").failure(2);
}

#[test]
fn a_file_compares_alike_however_it_was_saved() {
    let clean = "print(\"é\");\n\nthrow 1";
    let windows = clean.replace('\n', "\r\n");
    let utf16 = format!("\u{feff}{windows}");
    let saved: [Vec<u8>; 4] = [
        format!("\u{feff}{windows}\x1a").into(),
        clean.replace('\n', "\r").into(),
        windows.chars().map(|it| it as u8).collect(),
        utf16.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    let expected = report("a.rhai", clean, "");
    for bytes in saved {
        assert_eq!(
            report_in(&Folder::new().with("a.rhai", bytes), "a.rhai"),
            expected
        );
    }
}

#[test]
fn every_key_and_kind_in_the_json_is_documented() {
    let reports = [
        report(
            "a.rhai",
            "for i in 0..100 { print(i) } fn f() { 1 / 0 } try { f() } catch { throw }",
            "",
        ),
        report("a.basil", "TRY: RAISE 1: FINALLY: END TRY", ""),
        report(
            "a.muse",
            "(1 / 0)?; try { throw 1 } catch n if 1 / 0 { 1 }",
            "",
        ),
        report(
            "a.bas",
            "ON ERROR GOTO H\nERROR 4\nEND\nH:\nRESUME NEXT",
            "",
        ),
        report_in(&Folder::new(), "--matrix"),
    ];
    let mut words = BTreeSet::new();
    for report in &reports {
        gather_words(report, &mut words);
    }
    let manual = include_str!("../../../../docs/comparison-json.md");
    words.retain(|word| !manual.contains(&format!("`{word}`")));
    assert_eq!(words, BTreeSet::new());
}

fn gather_words<'a>(value: &'a Value, words: &mut BTreeSet<&'a str>) {
    const ENUMERATED: [&str; 7] = [
        "kind", "rule", "fault", "reason", "at", "verdict", "compares",
    ];
    for item in value.as_array().into_iter().flatten() {
        gather_words(item, words);
    }
    for (key, value) in value.as_object().into_iter().flatten() {
        words.insert(key);
        words.extend(
            value
                .as_str()
                .filter(|_| ENUMERATED.contains(&key.as_str())),
        );
        gather_words(value, words);
    }
}
