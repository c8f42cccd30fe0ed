//! A shared [`Table`].

use std::cell::{Cell, Ref, RefCell, RefMut};
use std::fmt;
use std::rc::Rc;

use super::cycles::Watch;
use super::release::release;
use super::{Table, Value};

#[derive(Default)]
pub struct Map {
    table: RefCell<Table>,
    /// For a dialect whose containers carry their own iteration state.
    pub cursor: Cell<u32>,
    pub(super) watch: Watch,
}

impl Map {
    pub fn new(table: Table) -> Self {
        Self {
            table: RefCell::new(table),
            cursor: Cell::new(0),
            watch: Watch::default(),
        }
    }

    #[inline]
    pub fn table(&self) -> Ref<'_, Table> {
        self.table.borrow()
    }

    /// For a change that cannot close a cycle: a removal, or any change to a map that is copied on
    /// write. [`Map::insert`] is for the rest.
    #[inline]
    pub fn acyclic_table_mut(&self) -> RefMut<'_, Table> {
        self.table.borrow_mut()
    }

    pub fn len(&self) -> usize {
        self.table().len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub fn get(&self, key: &Value) -> Option<Value> {
        self.table().get(key).cloned()
    }

    /// The value under a string key.
    pub fn get_str(&self, key: &str) -> Option<Value> {
        self.table().get_str(key).cloned()
    }

    #[inline]
    pub fn insert(self: &Rc<Self>, key: Value, value: Value) -> Option<Value> {
        self.will_hold(&key);
        self.will_hold(&value);
        self.acyclic_table_mut().insert(key, value)
    }

    pub fn remove(&self, key: &Value) -> Option<Value> {
        self.acyclic_table_mut().remove(key)
    }

    pub(crate) fn copy(&self) -> Self {
        Self::new(self.table().clone())
    }

    #[inline]
    pub(crate) fn will_hold(self: &Rc<Self>, value: &Value) {
        if value.is_container() {
            self.watch.start(self);
        }
    }

    pub(super) fn raw_table(&self) -> &RefCell<Table> {
        &self.table
    }
}

impl Drop for Map {
    fn drop(&mut self) {
        release(self.table.get_mut().take_entries());
    }
}

impl fmt::Debug for Map {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "map of {}", self.len())
    }
}
