//! An array of fixed shape, as BASIC's `DIM` makes.

use std::cell::{Ref, RefCell, RefMut};
use std::fmt;
use std::rc::Rc;

use super::cycles::Watch;
use super::release::release;
use super::{Str, Value};

pub struct Array {
    /// The length of each dimension. Items are stored row by row.
    pub shape: Box<[usize]>,
    /// The dialect's name for the element type.
    pub element: Str,
    pub(crate) items: RefCell<Vec<Value>>,
    pub(super) watch: Watch,
}

impl Array {
    /// `items` has as many values as the product of `shape`.
    pub fn new(shape: Vec<usize>, element: Str, items: Vec<Value>) -> Self {
        Self {
            shape: shape.into(),
            element,
            items: RefCell::new(items),
            watch: Watch::default(),
        }
    }

    /// The place in [`Array::items`] of these 0-based subscripts, if they fit the shape.
    pub fn offset(&self, subscripts: &[i64]) -> Option<usize> {
        if subscripts.len() != self.shape.len() {
            return None;
        }
        let mut offset = 0;
        for (subscript, length) in subscripts.iter().zip(&self.shape) {
            let index = usize::try_from(*subscript).ok().filter(|i| i < length)?;
            offset = offset * length + index;
        }
        Some(offset)
    }

    pub fn items(&self) -> Ref<'_, Vec<Value>> {
        self.items.borrow()
    }

    /// Leaves it with no items, and so of no further use.
    pub fn take_items(&self) -> Vec<Value> {
        self.items.take()
    }

    pub fn items_mut(self: &Rc<Self>) -> RefMut<'_, Vec<Value>> {
        self.watch.start(self);
        self.items.borrow_mut()
    }
}

impl Drop for Array {
    fn drop(&mut self) {
        release(std::mem::take(self.items.get_mut()));
    }
}

impl fmt::Debug for Array {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "array of {} {:?}", self.element, self.shape)
    }
}
