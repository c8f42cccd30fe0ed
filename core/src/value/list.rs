//! A growable sequence.

use std::cell::{Cell, Ref, RefCell, RefMut};
use std::fmt;
use std::rc::Rc;

use super::cycles::Watch;
use super::release::release;
use super::{Items, Value};

#[derive(Default)]
pub struct List {
    pub(crate) items: RefCell<Items<Value>>,
    deferred: RefCell<Option<Box<Deferred>>>,
    /// For a dialect whose containers carry their own iteration state.
    pub cursor: Cell<u32>,
    pub(super) watch: Watch,
}

struct Deferred(Box<dyn FnOnce() -> Vec<Value>>);

impl List {
    pub fn new(items: Vec<Value>) -> Self {
        Self {
            items: RefCell::new(items.into()),
            deferred: RefCell::new(None),
            cursor: Cell::new(0),
            watch: Watch::default(),
        }
    }

    /// A list whose items are made when they are first needed, as those of a backtrace rarely are.
    pub fn deferred(make: impl FnOnce() -> Vec<Value> + 'static) -> Self {
        let list = Self::default();
        list.deferred
            .replace(Some(Box::new(Deferred(Box::new(make)))));
        list
    }

    /// Whether this was made by [`List::deferred`] and nothing has looked inside yet.
    #[inline]
    pub fn is_deferred(&self) -> bool {
        self.deferred.borrow().is_some()
    }

    #[inline]
    pub fn items(&self) -> Ref<'_, Items<Value>> {
        self.force();
        self.items.borrow()
    }

    /// For a change that cannot close a cycle: removing or reordering items, or any change to a
    /// list that is copied on write. [`List::push`] and [`List::set`] are for the rest.
    #[inline]
    pub fn acyclic_items_mut(&self) -> RefMut<'_, Items<Value>> {
        self.force();
        self.items.borrow_mut()
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.items().len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<Value> {
        self.items().get(index).cloned()
    }

    /// Gives false, and stores nothing, if there is no such item.
    pub fn set(self: &Rc<Self>, index: usize, value: Value) -> bool {
        self.will_hold(&value);
        let mut items = self.acyclic_items_mut();
        items.get_mut(index).map(|item| *item = value).is_some()
    }

    #[inline]
    pub fn push(self: &Rc<Self>, value: Value) {
        self.will_hold(&value);
        self.acyclic_items_mut().push(value);
    }

    pub fn push_front(self: &Rc<Self>, value: Value) {
        self.will_hold(&value);
        self.acyclic_items_mut().insert(0, value);
    }

    pub(crate) fn copy(&self) -> Self {
        Self::new(self.items().to_vec())
    }

    #[inline]
    pub(crate) fn will_hold(self: &Rc<Self>, value: &Value) {
        if value.is_container() {
            self.watch.start(self);
        }
    }

    #[inline]
    fn force(&self) {
        if self.is_deferred() {
            self.make_items();
        }
    }

    #[cold]
    fn make_items(&self) {
        if let Some(deferred) = self.deferred.take() {
            self.items.replace(deferred.0().into());
        }
    }
}

impl Drop for List {
    fn drop(&mut self) {
        release(std::mem::take(self.items.get_mut()));
    }
}

impl fmt::Debug for List {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "list of {}", self.len())
    }
}
