//! `run --trace` and `compare`.

mod formats;
mod isolation;
mod matrix;
mod rules;
mod scripts;
mod trace;

use serde_json::Value;

use crate::folder::Folder;

/// The JSON of a comparison, whatever its exit status.
fn report_in(folder: &Folder, arguments: &str) -> Value {
    let run = folder.run(&format!("compare --format json {arguments}"));
    serde_json::from_str(&run.stdout).unwrap_or_else(|error| panic!("{error}: {run:?}"))
}

fn report(name: &str, text: &str, flags: &str) -> Value {
    report_in(&Folder::new().with(name, text), &format!("{name} {flags}"))
}

fn items(array: &Value) -> &[Value] {
    array.as_array().unwrap()
}

fn run_under<'a>(report: &'a Value, rules: &str) -> &'a Value {
    let mut runs = items(&report["runs"]).iter();
    runs.find(|run| run["rules"] == rules).unwrap()
}
