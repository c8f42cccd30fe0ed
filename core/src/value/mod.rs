//! The values of every dialect. Each uses the variants that it needs.
//!
//! Heap values are reference-counted. Dropping a deep structure never recurses far (`release`),
//! and cycles are reclaimed (`cycles`).

mod array;
mod cell;
mod cycles;
mod items;
mod key_walk;
mod list;
mod map;
mod object;
mod release;
mod string;
mod table;

use std::rc::Rc;

use crate::exception::Exception;
use crate::tree::Type;

pub use array::Array;
pub use cell::{Cell, Closure};
pub use cycles::collect_cycles;
pub(crate) use cycles::collect_cycles_if_due;
pub use items::Items;
pub use key_walk::KeyWalk;
pub use list::List;
pub use map::Map;
pub use object::{Object, ObjectRef};
pub use string::Str;
pub use table::{KeyMatch, Table};

/// A word for the variant and a word for its content. The variants that own nothing come first, so
/// that one comparison tells them from the rest.
#[derive(Clone, Debug, Default)]
#[repr(u64)]
pub enum Value {
    /// Nil, null, unit, invalid.
    #[default]
    Nil,
    /// What a variable holds before it is assigned, and the receiver of a plain call.
    Unset,
    Bool(bool),
    /// The dialect's ordinary integer, whatever its width.
    Int(i64),
    Float(f64),
    /// A 64-bit integer, in a dialect whose `Int` is narrower.
    Long(i64),
    Unsigned(u64),
    Single(f32),
    Char(char),
    Str(Str),
    Symbol(Str),
    List(Rc<List>),
    Map(Rc<Map>),
    /// Fixed in shape, with one element type, and reached by [`Element`](crate::tree::ExprKind).
    Array(Rc<Array>),
    Function(Rc<Closure>),
    /// Anything that only one dialect has.
    Object(ObjectRef),
    /// A captured variable. Scripts see only its content.
    Cell(Rc<Cell>),
    /// What a handler is handling. Scripts see only what their rules make of it.
    Exception(Box<Exception>),
}

const _: () = assert!(size_of::<Value>() == 16);

impl Value {
    pub fn list(items: Vec<Value>) -> Self {
        Self::List(Rc::new(List::new(items)))
    }

    pub fn map(table: Table) -> Self {
        Self::Map(Rc::new(Map::new(table)))
    }

    pub fn object(object: impl Object) -> Self {
        Self::Object(ObjectRef::new(object))
    }

    pub fn symbol(name: &str) -> Self {
        Self::Symbol(name.into())
    }

    /// Moves the value out, leaving nil.
    #[inline]
    pub fn take(&mut self) -> Self {
        std::mem::take(self)
    }

    #[inline]
    pub fn is_nil(&self) -> bool {
        matches!(self, Self::Nil)
    }

    #[inline]
    pub fn is_unset(&self) -> bool {
        matches!(self, Self::Unset)
    }

    #[inline]
    pub fn as_int(&self) -> Option<i64> {
        match self {
            Self::Int(number) => Some(*number),
            _ => None,
        }
    }

    pub fn as_str(&self) -> Option<&Str> {
        match self {
            Self::Str(text) => Some(text),
            _ => None,
        }
    }

    pub fn as_object<T: Object>(&self) -> Option<&T> {
        match self {
            Self::Object(object) => object.downcast(),
            _ => None,
        }
    }

    /// The type that it has without being converted, if it has one.
    #[inline]
    pub fn ty(&self) -> Option<Type> {
        match self {
            Self::Bool(_) => Some(Type::Boolean),
            Self::Int(_) => Some(Type::Integer),
            Self::Long(_) => Some(Type::Long),
            Self::Single(_) => Some(Type::Single),
            Self::Float(_) => Some(Type::Float),
            Self::Str(_) => Some(Type::String),
            Self::Function(_) => Some(Type::Function),
            Self::List(_) | Self::Map(_) => Some(Type::Object),
            _ => None,
        }
    }

    /// Whether this is a list, map, array, string or object that something else holds too.
    #[inline]
    pub(crate) fn is_shared(&self) -> bool {
        match self {
            Self::List(list) => Rc::strong_count(list) > 1,
            Self::Map(map) => Rc::strong_count(map) > 1,
            Self::Array(array) => Rc::strong_count(array) > 1,
            Self::Str(text) => text.is_shared(),
            Self::Object(object) => object.holders() > 1,
            _ => false,
        }
    }

    /// Whether dropping the value does nothing.
    #[inline(always)]
    pub(crate) fn owns_nothing(&self) -> bool {
        matches!(
            self,
            Self::Nil
                | Self::Unset
                | Self::Bool(_)
                | Self::Int(_)
                | Self::Float(_)
                | Self::Long(_)
                | Self::Unsigned(_)
                | Self::Single(_)
                | Self::Char(_)
        )
    }

    /// Whether the value can hold others, and so be part of a cycle or of a deep structure.
    #[inline(always)]
    pub fn is_container(&self) -> bool {
        !self.owns_nothing() && !matches!(self, Self::Str(_) | Self::Symbol(_))
    }

    /// The identity of a container, for comparing by reference and for noticing cycles.
    pub fn address(&self) -> Option<usize> {
        match self {
            Self::List(list) => Some(Rc::as_ptr(list).addr()),
            Self::Map(map) => Some(Rc::as_ptr(map).addr()),
            Self::Array(array) => Some(Rc::as_ptr(array).addr()),
            Self::Function(closure) => Some(Rc::as_ptr(closure).addr()),
            Self::Object(object) => Some(object.address()),
            Self::Cell(cell) => Some(Rc::as_ptr(cell).addr()),
            _ => None,
        }
    }

    /// The same variant with the same content, containers by identity: how map keys compare.
    pub fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Nil, Self::Nil) | (Self::Unset, Self::Unset) => true,
            (Self::Bool(a), Self::Bool(b)) => a == b,
            (Self::Int(a), Self::Int(b)) | (Self::Long(a), Self::Long(b)) => a == b,
            (Self::Unsigned(a), Self::Unsigned(b)) => a == b,
            (Self::Float(a), Self::Float(b)) => a.to_bits() == b.to_bits(),
            (Self::Single(a), Self::Single(b)) => a.to_bits() == b.to_bits(),
            (Self::Char(a), Self::Char(b)) => a == b,
            (Self::Str(a), Self::Str(b)) | (Self::Symbol(a), Self::Symbol(b)) => a == b,
            (Self::Object(a), Self::Object(b)) if a.key().is_some() => a.key() == b.key(),
            _ => self.address().is_some() && self.address() == other.address(),
        }
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Self {
        Self::Bool(truth)
    }
}

impl From<i64> for Value {
    fn from(number: i64) -> Self {
        Self::Int(number)
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self::Float(number)
    }
}

impl From<Str> for Value {
    fn from(text: Str) -> Self {
        Self::Str(text)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Str(text.into())
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::Str(text.into())
    }
}
