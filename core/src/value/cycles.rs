//! Reclaims cycles, which counting references cannot.
//!
//! A cycle can only be closed by storing a container into an existing one, so only such targets are
//! watched. A collection walks what they reach and counts the references that it meets. A value
//! with more holders than that is held from outside, and so is all that it reaches. The rest is
//! garbage, and emptying it lets the counts fall to zero. No list of roots is needed.

use std::any::Any;
use std::cell::{self, RefCell};
use std::collections::hash_map::Entry;
use std::rc::{Rc, Weak};

use foldhash::HashMap;

use super::{Array, Cell, List, Map, Value};

/// Few enough that a collection stays in the processor's cache.
const FEWEST_TO_COLLECT: usize = 2_000;

/// This many steps count as one more watched container, since a few cycles may hold much.
const STEPS_PER_CONTAINER: u64 = 256;

thread_local! {
    static WATCHED: RefCell<Vec<Weak<dyn Any>>> = const { RefCell::new(Vec::new()) };
    static SCHEDULE: cell::Cell<Schedule> = const { cell::Cell::new(Schedule::after(0, 0)) };
}

/// When the next collection is due.
#[derive(Clone, Copy)]
struct Schedule {
    /// How many containers the last one left on the watch list.
    survivors: usize,
    /// How many more to wait for.
    patience: usize,
    steps_since: u64,
}

impl Schedule {
    /// Waiting in proportion to what survives keeps the total work linear.
    const fn after(survivors: usize, surviving_work: usize) -> Self {
        Self {
            survivors,
            patience: FEWEST_TO_COLLECT + 2 * surviving_work,
            steps_since: 0,
        }
    }

    fn is_due(self, watched: usize) -> bool {
        let newer = watched - self.survivors;
        newer > 0 && newer as u64 + self.steps_since / STEPS_PER_CONTAINER >= self.patience as u64
    }
}

/// Whether a container is on the watch list already.
#[derive(Default)]
pub(super) struct Watch(cell::Cell<bool>);

impl Watch {
    #[inline]
    pub(super) fn start<T: Any>(&self, container: &Rc<T>) {
        if !self.0.replace(true) {
            watch(Rc::<T>::downgrade(container));
        }
    }
}

fn watch(container: Weak<dyn Any>) {
    WATCHED.with_borrow_mut(|watched| watched.push(container));
}

/// `steps` have been taken since this was last called.
pub(crate) fn collect_cycles_if_due(steps: u64) {
    let mut schedule = SCHEDULE.get();
    schedule.steps_since = schedule.steps_since.saturating_add(steps);
    SCHEDULE.set(schedule);
    if schedule.is_due(WATCHED.with_borrow(Vec::len)) {
        collect_cycles();
    }
}

/// Gives the number of containers that were reclaimed.
pub fn collect_cycles() -> usize {
    let mut watched = WATCHED.take();
    let mut graph = Graph::default();
    for container in watched.iter().filter_map(Weak::upgrade) {
        if let Some(value) = as_value(container) {
            graph.node_of(&value);
        }
    }
    graph.explore();
    graph.mark_held();
    let survivors = graph.nodes.iter().filter(|node| node.is_held);
    let surviving_work: usize = survivors.map(|node| 1 + node.size / 4).sum();
    let reclaimed = graph.empty_garbage();
    watched.retain(|container| container.strong_count() > 0);
    SCHEDULE.set(Schedule::after(watched.len(), surviving_work));
    WATCHED.with_borrow_mut(|newer| newer.append(&mut watched));
    reclaimed
}

#[derive(Default)]
struct Graph {
    nodes: Vec<Node>,
    by_address: HashMap<usize, usize>,
    edges: Vec<usize>,
}

struct Node {
    value: Value,
    /// The holders accounted for: other nodes, and the graph itself.
    known_holders: usize,
    edges: std::ops::Range<usize>,
    size: usize,
    is_held: bool,
}

impl Graph {
    fn node_of(&mut self, value: &Value) -> Option<usize> {
        match self.by_address.entry(value.address()?) {
            Entry::Occupied(known) => Some(*known.get()),
            Entry::Vacant(unknown) => {
                self.nodes.push(Node {
                    value: value.clone(),
                    known_holders: 1,
                    edges: 0..0,
                    size: 0,
                    is_held: false,
                });
                Some(*unknown.insert(self.nodes.len() - 1))
            }
        }
    }

    fn explore(&mut self) {
        let mut next = 0;
        while let Some(node) = self.nodes.get(next) {
            let parent = node.value.clone();
            let first_edge = self.edges.len();
            let mut size = 0;
            let was_readable = visit_children(&parent, &mut |child| {
                size += 1;
                if let Some(child) = self.node_of(child) {
                    self.nodes[child].known_holders += 1;
                    self.edges.push(child);
                }
            });
            let node = &mut self.nodes[next];
            node.edges = first_edge..self.edges.len();
            node.size = size;
            node.is_held = !was_readable;
            next += 1;
        }
    }

    fn mark_held(&mut self) {
        let mut pending = Vec::new();
        for (index, node) in self.nodes.iter_mut().enumerate() {
            node.is_held |= holders(&node.value) != node.known_holders;
            if node.is_held {
                pending.push(index);
            }
        }
        while let Some(index) = pending.pop() {
            for &child in &self.edges[self.nodes[index].edges.clone()] {
                if !std::mem::replace(&mut self.nodes[child].is_held, true) {
                    pending.push(child);
                }
            }
        }
    }

    fn empty_garbage(self) -> usize {
        let garbage = self.nodes.iter().filter(|node| !node.is_held);
        garbage.inspect(|node| empty(&node.value)).count()
    }
}

fn as_value(container: Rc<dyn Any>) -> Option<Value> {
    let value = (container.downcast::<Map>().map(Value::Map))
        .or_else(|other| other.downcast::<List>().map(Value::List))
        .or_else(|other| other.downcast::<Cell>().map(Value::Cell))
        .or_else(|other| other.downcast::<Array>().map(Value::Array));
    value.ok()
}

/// Gives false for a container that is being changed, and so is certainly in use.
fn visit_children(parent: &Value, visit: &mut dyn FnMut(&Value)) -> bool {
    match parent {
        Value::List(list) => read(&list.items, |items| items.iter().for_each(visit)),
        Value::Array(array) => read(&array.items, |items| items.iter().for_each(visit)),
        Value::Map(map) => read(map.raw_table(), |table| {
            for (key, value) in table.iter() {
                visit(key);
                visit(value);
            }
        }),
        Value::Cell(cell) => read(&cell.content, visit),
        Value::Function(closure) => {
            closure.captures.iter().for_each(visit);
            true
        }
        Value::Object(object) => {
            object.trace(visit);
            true
        }
        _ => true,
    }
}

fn read<T>(contents: &RefCell<T>, reader: impl FnOnce(&T)) -> bool {
    contents.try_borrow().map(|it| reader(&it)).is_ok()
}

fn holders(value: &Value) -> usize {
    match value {
        Value::List(list) => Rc::strong_count(list),
        Value::Map(map) => Rc::strong_count(map),
        Value::Array(array) => Rc::strong_count(array),
        Value::Function(closure) => Rc::strong_count(closure),
        Value::Object(object) => object.holders(),
        Value::Cell(cell) => Rc::strong_count(cell),
        _ => 0,
    }
}

fn empty(value: &Value) {
    match value {
        Value::List(list) => drop(list.items.take()),
        Value::Map(map) => drop(map.raw_table().take()),
        Value::Array(array) => drop(array.items.take()),
        Value::Cell(cell) => drop(cell.content.take()),
        _ => {}
    }
}
