//! The format for a browser: one page that needs no script and fetches nothing.

use std::collections::BTreeSet;

use anyhow::Result;
use minijinja::{Environment, UndefinedBehavior, Value, context};
use rethrow_core::diagnostic::printable;
use serde::Serialize;

use super::highlight::{self, Token};
use super::wording::{divergence_heading, fold_phrase, plain, unwritten_files};
use crate::compare::cell::Place;
use crate::compare::matrix::Matrix;
use crate::compare::report::{Report, Row};

const TEMPLATES: [(&str, &str); 4] = [
    ("page.html", include_str!("html/page.html")),
    ("report.html", include_str!("html/report.html")),
    ("matrix.html", include_str!("html/matrix.html")),
    ("style.css", include_str!("html/style.css")),
];
/// A longer file is listed only around the lines that the page links to.
const MOST_LINES: usize = 2000;
const CONTEXT_LINES: usize = 5;
const MOST_TOKENS_IN_LINE: usize = 400;

#[derive(Serialize)]
struct Line<'a> {
    number: usize,
    tokens: Vec<Token<'a>>,
    is_cut: bool,
    is_linked: bool,
    is_divergence: bool,
    follows_gap: bool,
}

pub fn report(report: &Report) -> Result<String> {
    let steps = report.rows.iter().flat_map(Row::cells);
    let stops = report.paths.iter().flat_map(|paths| paths.cells());
    let divergences = line_set(report.divergences.iter().flat_map(|it| it.places.clone()));
    let mut linked = line_set(steps.chain(stops).filter_map(|cell| cell.place));
    linked.extend(&divergences);
    let listings = (0..report.sources.len()).map(|it| listing(report, it, &linked, &divergences));
    let listings: Vec<_> = listings.collect();
    let unwritten = unwritten_files(report);
    render(
        "report.html",
        &context! { report, listings, paths => report.paths, unwritten },
    )
}

pub fn matrix(matrix: &Matrix) -> Result<String> {
    let topics: Vec<_> = matrix.topics().collect();
    render("matrix.html", &context! { matrix, topics })
}

/// Templates whose names end in `.html` escape every value.
fn render(template: &str, context: &Value) -> Result<String> {
    let mut environment = Environment::new();
    environment.set_undefined_behavior(UndefinedBehavior::SemiStrict);
    environment.set_trim_blocks(true);
    environment.set_lstrip_blocks(true);
    for (name, text) in TEMPLATES {
        environment.add_template(name, text)?;
    }
    environment.add_filter("plain", |text: &str| {
        plain(text.strip_suffix('\n').unwrap_or(text))
    });
    environment.add_filter("printable", printable);
    environment.add_filter("highlighted", |text: &str, dialect: &str| {
        Value::from_serialize(highlight::lines(text, dialect))
    });
    environment.add_function("fold_phrase", fold_phrase);
    environment.add_function("divergence_heading", divergence_heading);
    Ok(environment.get_template(template)?.render(context)? + "\n")
}

/// Lines, each as the index of its source and its number.
type LineSet = BTreeSet<(usize, usize)>;

fn line_set(places: impl Iterator<Item = Place>) -> LineSet {
    places.map(|place| (place.source, place.line)).collect()
}

fn listing<'a>(
    report: &'a Report,
    index: usize,
    linked: &LineSet,
    divergences: &LineSet,
) -> Vec<Line<'a>> {
    let source = &report.sources[index];
    let lines = highlight::lines(&source.text, source.dialect);
    let is_whole = lines.len() <= MOST_LINES;
    let is_near_link = |number: usize| {
        let near = (index, number.saturating_sub(CONTEXT_LINES))..=(index, number + CONTEXT_LINES);
        linked.range(near).next().is_some()
    };
    let mut listed: Vec<Line> = Vec::new();
    for (mut tokens, number) in lines.into_iter().zip(1..) {
        if is_whole || is_near_link(number) {
            let is_cut = tokens.len() > MOST_TOKENS_IN_LINE;
            tokens.truncate(MOST_TOKENS_IN_LINE);
            listed.push(Line {
                number,
                tokens,
                is_cut,
                is_linked: linked.contains(&(index, number)),
                is_divergence: divergences.contains(&(index, number)),
                follows_gap: listed.last().map_or(0, |line| line.number) + 1 < number,
            });
        }
    }
    listed
}
