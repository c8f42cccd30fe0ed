//! The way that each exception of a run took through the open calls, for drawing.

use std::collections::{BTreeMap, HashMap};

use serde::Serialize;

use super::align::{Subject, key};
use super::cell::{Cell, Sources};
use super::stage::Run;
use super::step::{Action, Entry};

const MOST_PATHS: usize = 12;
/// How many stops are drawn at each end of a longer path.
const STOPS_AT_EACH_END: usize = 6;

#[derive(Serialize)]
pub struct Paths {
    drawn: Vec<Path>,
    /// How many exceptions took yet other ways.
    omitted: usize,
}

#[derive(Serialize)]
struct Path {
    exception: u32,
    /// How many exceptions went this very way.
    times: usize,
    /// One for each frame, innermost first.
    visits: Vec<Visit>,
}

#[derive(Serialize)]
struct Visit {
    /// None for outside the script.
    function: Option<String>,
    /// How many stops before these are left out.
    skipped: usize,
    stops: Vec<Cell>,
}

impl Paths {
    pub fn cells(&self) -> impl Iterator<Item = &Cell> {
        let visits = self.drawn.iter().flat_map(|path| &path.visits);
        visits.flat_map(|visit| &visit.stops)
    }
}

pub fn of(run: &Run, sources: &mut Sources) -> Paths {
    let mut by_exception: BTreeMap<u32, Vec<&Entry>> = BTreeMap::new();
    for entry in &run.trace {
        if let Some(exception) = entry.exception {
            by_exception.entry(exception).or_default().push(entry);
        }
    }

    let last = by_exception.keys().next_back().copied();
    let mut paths = Paths {
        drawn: Vec::new(),
        omitted: 0,
    };
    let mut known: HashMap<Vec<_>, usize> = HashMap::new();
    for (exception, entries) in by_exception {
        let stop = |entry: &&Entry| (key(entry, Subject::Rules), entry.index());
        let way = entries.iter().map(stop).collect();
        if let Some(&index) = known.get(&way) {
            paths.drawn[index].times += 1;
        } else if paths.drawn.len() < MOST_PATHS || Some(exception) == last {
            known.insert(way, paths.drawn.len());
            paths.drawn.push(Path {
                exception,
                times: 1,
                visits: visits(&entries, run, sources),
            });
        } else {
            paths.omitted += 1;
        }
    }
    paths
}

fn visits(entries: &[&Entry], run: &Run, sources: &mut Sources) -> Vec<Visit> {
    let left_out = STOPS_AT_EACH_END..entries.len().saturating_sub(STOPS_AT_EACH_END);
    let mut visits: Vec<Visit> = Vec::new();
    let mut last_depth = None;
    for (index, entry) in entries.iter().enumerate() {
        let Action::Event {
            function, depth, ..
        } = &entry.step.action
        else {
            continue;
        };
        if left_out.contains(&index) {
            continue;
        }
        let skipped = if index == left_out.end {
            left_out.len()
        } else {
            0
        };
        let stop = sources.cell(entry, run);
        match visits.last_mut() {
            Some(visit) if last_depth == Some(*depth) && skipped == 0 => visit.stops.push(stop),
            _ => visits.push(Visit {
                function: (*depth > 0).then(|| function.clone()),
                skipped,
                stops: vec![stop],
            }),
        }
        last_depth = Some(*depth);
    }
    visits
}
