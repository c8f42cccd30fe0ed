//! A compiled program.

use std::any::Any;
use std::rc::Rc;

use crate::tree::{Export, FunctionId, GlobalId};
use crate::value::{Closure, Str};

/// An index into the machine's globals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct GlobalSlot(pub u32);

#[derive(Debug)]
pub struct Unit {
    pub(crate) functions: Vec<Rc<Closure>>,
    pub(crate) globals: Vec<GlobalSlot>,
    pub(crate) main: FunctionId,
    pub exports: Vec<(Str, Export)>,
    pub(crate) attachment: Option<Rc<dyn Any>>,
}

impl Unit {
    pub fn main(&self) -> &Rc<Closure> {
        self.function(self.main)
    }

    /// The function as a value. One that has captures cannot be called through this.
    pub fn function(&self, id: FunctionId) -> &Rc<Closure> {
        &self.functions[id.0 as usize]
    }

    pub fn functions(&self) -> &[Rc<Closure>] {
        &self.functions
    }

    /// Where a global lives, unless its reach is `Reach::Private`.
    pub fn global(&self, id: GlobalId) -> GlobalSlot {
        self.globals[id.0 as usize]
    }

    pub fn attachment<T: Any>(&self) -> Option<&T> {
        self.attachment.as_deref()?.downcast_ref()
    }
}
