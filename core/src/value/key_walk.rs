//! Goes through the keys that a map had at one moment, while the map changes.
//!
//! Copying the keys would do, but a loop that takes the first and stops would then pay for all. So
//! a walk reads the table's own slots, and the table tells a [`Journal`] of each key that
//! leaves one.

use std::cell::{OnceCell, RefCell};
use std::ops::Range;
use std::rc::Rc;

use foldhash::HashMap;

use super::{Object, Table, Value};

/// It gives each of those keys that is in the map when its turn comes.
pub struct KeyWalk {
    map: Value,
    slots: RefCell<Range<usize>>,
    journal: Rc<Journal>,
    /// How many removals the journal had seen when the walk began.
    began: usize,
}

/// Shared by the walks that began since a table last moved its entries.
#[derive(Default)]
pub(super) struct Journal {
    /// By slot: how many removals came before, and the key.
    removed: RefCell<HashMap<usize, (usize, Value)>>,
    /// The key in each slot, just before the entries moved.
    last_keys: OnceCell<Vec<Value>>,
}

impl Journal {
    pub fn note_removal(&self, slot: usize, key: Value) {
        let mut removed = self.removed.borrow_mut();
        let earlier = removed.len();
        removed.insert(slot, (earlier, key));
    }

    pub fn close(&self, entries: &[(Value, Value)]) {
        self.last_keys
            .get_or_init(|| entries.iter().map(|(key, _)| key.clone()).collect());
    }
}

impl KeyWalk {
    /// `None` unless the value is a map.
    pub fn over(value: &Value) -> Option<Self> {
        let Value::Map(map) = value else { return None };
        let (slots, journal) = map.acyclic_table_mut().begin_walk();
        let began = journal.removed.borrow().len();
        Some(Self {
            map: value.clone(),
            slots: RefCell::new(slots),
            journal,
            began,
        })
    }

    pub fn next_key(&self) -> Option<Value> {
        let Value::Map(map) = &self.map else {
            return None;
        };
        let (table, mut slots) = (map.table(), self.slots.borrow_mut());
        slots.find_map(|slot| {
            self.key_in(&table, slot)
                .filter(|key| table.get(key).is_some())
        })
    }

    /// The key that a slot had when the walk began.
    fn key_in(&self, table: &Table, slot: usize) -> Option<Value> {
        let latest = match self.journal.last_keys.get() {
            Some(keys) => keys.get(slot)?,
            None => &table.entry_at(slot)?.0,
        };
        if !latest.is_unset() {
            return Some(latest.clone());
        }
        let removed = self.journal.removed.borrow();
        let (when, key) = removed.get(&slot)?;
        (*when >= self.began).then(|| key.clone())
    }
}

impl Object for KeyWalk {
    fn type_name(&self) -> &str {
        "keys"
    }

    fn trace(&self, visit: &mut dyn FnMut(&Value)) {
        visit(&self.map);
    }
}

#[cfg(test)]
mod tests {
    use super::{KeyWalk, Table, Value};

    #[test]
    fn gives_what_a_copy_of_the_keys_would() {
        let mut chance = fastrand::Rng::with_seed(1);
        let value = Value::map(Table::default());
        let Value::Map(map) = &value else {
            unreachable!()
        };
        let mut walks = Vec::new();
        for pass in 0..20_000 {
            let key = Value::Int(chance.i64(0..60));
            match chance.usize(..20) {
                0 => {
                    let keys: Vec<Value> = map.table().keys().cloned().collect();
                    walks.extend(KeyWalk::over(&value).map(|walk| (walk, keys.into_iter())));
                }
                1 if pass % 50 == 0 => map.acyclic_table_mut().clear(),
                1..10 => drop(map.remove(&key)),
                _ => drop(map.insert(key, Value::Nil)),
            }
            walks.retain_mut(|(walk, keys)| {
                let expected = keys
                    .find(|key| map.get(key).is_some())
                    .and_then(|it| it.as_int());
                assert_eq!(walk.next_key().and_then(|it| it.as_int()), expected);
                expected.is_some()
            });
            let (table, position) = (map.table(), chance.usize(..40));
            let number = |(key, _): (&Value, &Value)| key.as_int();
            assert_eq!(
                table.nth(position).map(number),
                table.iter().nth(position).map(number)
            );
        }
    }
}
