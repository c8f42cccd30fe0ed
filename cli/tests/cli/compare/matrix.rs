//! The matrix, and the manual's copy of it.

use std::path::Path;
use std::{env, fs};

use super::{items, report_in};
use crate::folder::Folder;

const MARK: &str = "<!-- generated from here on -->\n\n";

#[test]
fn the_manual_has_the_matrix_that_running_gives() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/comparison.md");
    let page = fs::read_to_string(&path).unwrap();
    let (written, generated) = page.split_once(MARK).unwrap();
    let fresh = Folder::new()
        .run("compare --matrix --format markdown")
        .output();
    if env::var_os("UPDATE_MANUAL").is_some() {
        fs::write(path, format!("{written}{MARK}{fresh}")).unwrap();
    } else {
        assert!(
            generated == fresh,
            "docs/comparison.md is stale: run this test with UPDATE_MANUAL=1"
        );
    }
}

#[test]
fn every_answer_is_what_its_probe_does_when_the_user_runs_it() {
    let matrix = report_in(&Folder::new(), "--matrix");
    let questions = items(&matrix["questions"]);
    assert!(questions.len() >= 25);
    let answers: Vec<_> = questions
        .iter()
        .flat_map(|it| items(&it["answers"]))
        .collect();
    assert_eq!(answers.len(), 5 * questions.len());
    let probes = Path::new(env!("CARGO_MANIFEST_DIR")).join("probes");
    assert_eq!(fs::read_dir(probes).unwrap().count(), answers.len());

    for answer in answers {
        let [name, text] = ["name", "text"].map(|key| answer["probe"][key].as_str().unwrap());
        let run = Folder::new().with(name, text).run(&format!("run {name}"));
        assert_eq!(answer["output"], run.stdout, "{name}");
        let status = answer["outcome"]["status"].as_i64().unwrap_or(3);
        assert_eq!(run.code, Some(status as i32), "{name}");
        assert_ne!(answer["text"], "", "{name}");
        assert_eq!(
            answer["kind"] == "inexpressible",
            text.contains("Not expressible"),
            "{name}"
        );
    }
}

#[test]
fn the_page_shows_every_probe() {
    let matrix = report_in(&Folder::new(), "--matrix");
    let page = Folder::new().run("compare --matrix --format html").output();
    assert_eq!(
        page.matches("<details").count(),
        5 * items(&matrix["questions"]).len()
    );
}
