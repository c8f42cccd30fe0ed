//! Values that only one dialect has: regexes, ranges, boxes, modules, class instances.

use std::any::Any;
use std::fmt;
use std::ops::Deref;
use std::rc::Rc;

use super::Value;
use super::release::release;

/// Values that an object can change must live in a [`Value::Cell`], list or map of its own, which
/// is how the cycle collector comes to watch them.
pub trait Object: Any {
    /// For `dump`, and for the rules of another dialect.
    fn type_name(&self) -> &str;

    /// Shows the cycle collector each value that this object owns, exactly once. Showing too few
    /// can only leak; showing one that it does not own can empty a container that is in use.
    fn trace(&self, _visit: &mut dyn FnMut(&Value)) {}

    /// Text by which the object counts as a map key. Without one, its identity counts.
    fn key(&self) -> Option<&str> {
        None
    }
}

/// One word wide, unlike an `Rc<dyn Object>`.
#[derive(Clone)]
pub struct ObjectRef(Rc<Holder>);

struct Holder(Box<dyn Object>);

/// Stands in for an object while it is released.
struct Gone;

impl Object for Gone {
    fn type_name(&self) -> &str {
        "gone"
    }
}

impl ObjectRef {
    pub fn new(object: impl Object) -> Self {
        Self(Rc::new(Holder(Box::new(object))))
    }

    #[inline]
    pub fn downcast<T: Object>(&self) -> Option<&T> {
        (&**self as &dyn Any).downcast_ref()
    }

    /// The object, if nothing else holds it: the basis of copy-on-write.
    pub fn unique_mut<T: Object>(&mut self) -> Option<&mut T> {
        (&mut *Rc::get_mut(&mut self.0)?.0 as &mut dyn Any).downcast_mut()
    }

    pub fn address(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }

    pub(super) fn holders(&self) -> usize {
        Rc::strong_count(&self.0)
    }
}

impl Deref for ObjectRef {
    type Target = dyn Object;

    fn deref(&self) -> &dyn Object {
        &*self.0.0
    }
}

impl Drop for Holder {
    fn drop(&mut self) {
        release(std::mem::replace(&mut self.0, Box::new(Gone)));
    }
}

impl fmt::Debug for ObjectRef {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.type_name())
    }
}
