//! Functions as values, and the variables that they capture.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

use super::Value;
use super::cycles::Watch;
use super::release::release;
use crate::bytecode::Routine;

/// One shared, changeable value: a captured variable, or the mutable part of an [`Object`].
///
/// [`Object`]: super::Object
#[derive(Default)]
pub struct Cell {
    pub(crate) content: RefCell<Value>,
    pub(super) watch: Watch,
}

impl Cell {
    pub fn new(value: Value) -> Rc<Self> {
        Rc::new(Self {
            content: RefCell::new(value),
            watch: Watch::default(),
        })
    }

    #[inline]
    pub fn get(&self) -> Value {
        self.content.borrow().clone()
    }

    /// Gives the old content.
    #[inline]
    pub fn replace(self: &Rc<Self>, value: Value) -> Value {
        if value.is_container() {
            self.watch.start(self);
        }
        self.content.replace(value)
    }

    /// Whether the content is lent to a method that is still running.
    pub fn is_locked(&self) -> bool {
        self.content.borrow().is_unset()
    }
}

impl Drop for Cell {
    fn drop(&mut self) {
        if self.content.get_mut().is_container() {
            release(self.content.take());
        }
    }
}

impl fmt::Debug for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("cell")
    }
}

pub struct Closure {
    pub routine: Rc<Routine>,
    /// Each is a [`Value::Cell`].
    pub captures: Box<[Value]>,
}

impl fmt::Debug for Closure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "function {}", self.routine.name)
    }
}
