//! Keys and values in the order of insertion.
//!
//! This is not `indexmap`, because most tables are records of a few fields. Those have no hash
//! index at all, and an instruction finds its field again by the slot where it last was.

use std::cell::Cell;
use std::hash::BuildHasher;
use std::ops::Range;
use std::rc::{Rc, Weak};

use hashbrown::HashTable;

use super::Value;
use super::key_walk::Journal;
use super::string::{HASHER, key_hash};

/// Up to this many entries, a scan is quicker than an index.
const SCAN_LIMIT: usize = 8;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum KeyMatch {
    #[default]
    Exact,
    /// String keys match whatever their ASCII case, and the latest write decides the spelling.
    IgnoreCase,
}

/// Keys are equal by [`Value::is_same`].
#[derive(Clone, Default)]
pub struct Table {
    /// A removed entry keeps its slot, with an unset key, until half of the slots are like that.
    entries: Vec<(Value, Value)>,
    index: Option<Box<Index>>,
    removed: u32,
    pub matching: KeyMatch,
}

/// What only a large table has.
#[derive(Default)]
struct Index {
    slots: HashTable<u32>,
    /// A slot, and how many entries come before it: where a search by position last ended.
    bookmark: Cell<(usize, usize)>,
    journal: Weak<Journal>,
}

impl Table {
    pub fn new(matching: KeyMatch) -> Self {
        Self::with_capacity(matching, 0)
    }

    pub fn with_capacity(matching: KeyMatch, capacity: usize) -> Self {
        Self {
            entries: Vec::with_capacity(capacity),
            index: None,
            removed: 0,
            matching,
        }
    }

    /// A table of entries whose keys are known to differ.
    pub(crate) fn from_distinct(matching: KeyMatch, entries: Vec<(Value, Value)>) -> Self {
        let mut table = Self::new(matching);
        table.entries = entries;
        table.rebuild_index();
        table
    }

    pub fn len(&self) -> usize {
        self.entries.len() - self.removed as usize
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub fn get(&self, key: &Value) -> Option<&Value> {
        self.slot(key).map(|slot| &self.entries[slot].1)
    }

    #[inline]
    pub fn get_mut(&mut self, key: &Value) -> Option<&mut Value> {
        self.slot(key).map(|slot| &mut self.entries[slot].1)
    }

    /// The value under a string key.
    pub fn get_str(&self, key: &str) -> Option<&Value> {
        self.get_str_matching(key, self.matching)
    }

    /// The value under a string key, matched otherwise than this table's own keys are.
    pub fn get_str_matching(&self, key: &str, matching: KeyMatch) -> Option<&Value> {
        let is_key = |stored: &Value| stored.as_str().is_some_and(|s| matching.holds(s, key));
        let slot = self.find(key_hash(key), is_key)?;
        Some(&self.entries[slot].1)
    }

    /// Gives the value that was replaced. An existing key keeps its place.
    #[inline]
    pub fn insert(&mut self, key: Value, value: Value) -> Option<Value> {
        let Some(slot) = self.slot(&key) else {
            self.append(key, value);
            return None;
        };
        Some(std::mem::replace(&mut self.entries[slot], (key, value)).1)
    }

    pub fn insert_str(&mut self, key: &str, value: impl Into<Value>) {
        self.insert(key.into(), value.into());
    }

    pub fn remove(&mut self, key: &Value) -> Option<Value> {
        let slot = self.slot(key)?;
        let (key, value) = std::mem::replace(&mut self.entries[slot], (Value::Unset, Value::Nil));
        if let Some(index) = &mut self.index {
            index.remove(slot, key);
        }
        self.removed += 1;
        if self.removed as usize * 2 > self.entries.len() {
            self.close_journal();
            self.entries.retain(|(key, _)| !key.is_unset());
            self.removed = 0;
            self.rebuild_index();
        }
        Some(value)
    }

    pub fn clear(&mut self) {
        self.close_journal();
        *self = Self::new(self.matching);
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (&Value, &Value)> {
        let live = self.entries.iter().filter(|(key, _)| !key.is_unset());
        live.map(|(key, value)| (key, value))
    }

    pub fn keys(&self) -> impl DoubleEndedIterator<Item = &Value> {
        self.iter().map(|(key, _)| key)
    }

    /// The entry at this position. It is quick near the one that was last asked for.
    pub fn nth(&self, position: usize) -> Option<(&Value, &Value)> {
        let (key, value) = &self.entries[self.slot_of_nth(position)?];
        Some((key, value))
    }

    /// The entries, with string keys in the order of their bytes.
    pub fn sorted(&self) -> Vec<(&Value, &Value)> {
        let mut entries: Vec<_> = self.iter().collect();
        entries.sort_by_key(|(key, _)| key.as_str());
        entries
    }

    #[inline]
    pub(crate) fn slot(&self, key: &Value) -> Option<usize> {
        let Value::Str(text) = key else {
            return self.slot_of_other(key);
        };
        let wanted = text.key_hash();
        self.find(
            wanted,
            #[inline(always)]
            |stored| match stored {
                Value::Str(stored) => {
                    stored.is(text)
                        || (stored.key_hash() == wanted && self.matching.holds(stored, text))
                }
                _ => false,
            },
        )
    }

    #[inline(always)]
    pub(crate) fn entry_at(&self, slot: usize) -> Option<&(Value, Value)> {
        self.entries.get(slot)
    }

    /// The key may be changed only for one that matches it.
    #[inline(always)]
    pub(crate) fn entry_at_mut(&mut self, slot: usize) -> Option<&mut (Value, Value)> {
        self.entries.get_mut(slot)
    }

    /// The slots for a [`KeyWalk`](super::KeyWalk) to visit, and where it learns of changes.
    pub(super) fn begin_walk(&mut self) -> (Range<usize>, Rc<Journal>) {
        let slots = self
            .slot_of_nth(0)
            .map_or(0..0, |first| first..self.entries.len());
        let Some(index) = &mut self.index else {
            let journal = Journal::default();
            journal.close(&self.entries);
            return (slots, Rc::new(journal));
        };
        let journal = index.journal.upgrade().unwrap_or_default();
        index.journal = Rc::downgrade(&journal);
        (slots, journal)
    }

    /// Call this before the entries move.
    fn close_journal(&self) {
        if let Some(journal) = self.index.as_ref().and_then(|it| it.journal.upgrade()) {
            journal.close(&self.entries);
        }
    }

    fn slot_of_nth(&self, position: usize) -> Option<usize> {
        if position >= self.len() {
            return None;
        }
        if self.removed == 0 {
            return Some(position);
        }
        let bookmark = self.index.as_ref().map(|index| &index.bookmark);
        let (from, passed) = bookmark.map_or((0, 0), Cell::get);
        let is_live = |slot: &usize| !self.entries[*slot].0.is_unset();
        let slot = match position.checked_sub(passed) {
            Some(ahead) => (from..self.entries.len()).filter(is_live).nth(ahead)?,
            None => (0..from).filter(is_live).nth_back(passed - position - 1)?,
        };
        if let Some(bookmark) = bookmark {
            bookmark.set((slot, position));
        }
        Some(slot)
    }

    /// Only for a table that is being dropped: the index is left behind.
    pub(super) fn take_entries(&mut self) -> Vec<(Value, Value)> {
        std::mem::take(&mut self.entries)
    }

    fn slot_of_other(&self, key: &Value) -> Option<usize> {
        if key.is_unset() {
            return None;
        }
        self.find(hash(key), |stored| stored.is_same(key))
    }

    #[inline(always)]
    fn find(&self, hash: u32, is_key: impl Fn(&Value) -> bool) -> Option<usize> {
        let Some(index) = &self.index else {
            return self.entries.iter().position(|(key, _)| is_key(key));
        };
        let holds_key = |slot: &u32| is_key(&self.entries[*slot as usize].0);
        let found = index.slots.find(spread(hash), holds_key);
        found.map(|slot| *slot as usize)
    }

    /// For a key that is not in the table.
    pub(crate) fn append(&mut self, key: Value, value: Value) {
        let slot = self.entries.len() as u32;
        self.entries.push((key, value));
        match &mut self.index {
            Some(index) => index.add(&self.entries, slot),
            None => self.rebuild_index(),
        }
    }

    #[inline]
    fn rebuild_index(&mut self) {
        if self.entries.len() <= SCAN_LIMIT {
            self.index = None;
            return;
        }
        let mut index = Index {
            slots: HashTable::with_capacity(self.entries.len()),
            ..Index::default()
        };
        for (slot, (key, _)) in self.entries.iter().enumerate() {
            if !key.is_unset() {
                index.add(&self.entries, slot as u32);
            }
        }
        self.index = Some(Box::new(index));
    }
}

impl KeyMatch {
    #[inline]
    fn holds(self, a: &str, b: &str) -> bool {
        a == b || (self == Self::IgnoreCase && a.eq_ignore_ascii_case(b))
    }
}

impl Index {
    fn add(&mut self, entries: &[(Value, Value)], slot: u32) {
        let hash_of = |slot: &u32| spread(hash(&entries[*slot as usize].0));
        self.slots.insert_unique(hash_of(&slot), slot, hash_of);
    }

    fn remove(&mut self, slot: usize, key: Value) {
        if let Ok(found) = self
            .slots
            .find_entry(spread(hash(&key)), |it| *it as usize == slot)
        {
            found.remove();
        }
        let (marked, passed) = self.bookmark.get_mut();
        if slot < *marked {
            *passed -= 1;
        }
        if let Some(journal) = self.journal.upgrade() {
            journal.note_removal(slot, key);
        }
    }
}

/// The walks of a table are not those of its copy.
impl Clone for Index {
    fn clone(&self) -> Self {
        Self {
            slots: self.slots.clone(),
            ..Self::default()
        }
    }
}

fn hash(key: &Value) -> u32 {
    let bits = match key {
        Value::Str(text) | Value::Symbol(text) => return text.key_hash(),
        Value::Bool(truth) => u64::from(*truth),
        Value::Int(number) | Value::Long(number) => number.cast_unsigned(),
        Value::Unsigned(number) => *number,
        Value::Float(number) => number.to_bits(),
        Value::Single(number) => u64::from(number.to_bits()),
        Value::Char(character) => u64::from(*character),
        Value::Object(object) if let Some(text) = object.key() => return key_hash(text),
        other => other.address().unwrap_or(0) as u64,
    };
    HASHER.hash_one(bits) as u32
}

/// The index looks at both the lowest and the highest bits of a hash.
#[inline]
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
