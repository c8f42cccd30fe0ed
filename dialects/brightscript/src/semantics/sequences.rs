//! roArray, roList and roByteArray, which share their storage and most of their methods.

use std::cell::Cell;
use std::rc::Rc;

use rethrow_core::exception::Outcome;
use rethrow_core::value::{List, Object, Value};
use rethrow_core::vm::Vm;

use super::{Class, Number, faults};

/// A roList, a roByteArray, or a roArray that cannot grow.
pub(crate) struct Sequence {
    pub(crate) class: Class,
    /// Always a `Value::List`.
    items: Value,
    /// The size that it cannot grow past.
    pub(crate) limit: Cell<Option<usize>>,
    /// The second cursor of a roList.
    pub(crate) index: Cell<usize>,
}

/// Any of the three classes, whichever way it is stored.
#[derive(Clone, Copy)]
pub(crate) struct Items<'a> {
    pub(crate) class: Class,
    pub(crate) list: &'a Rc<List>,
    pub(crate) limit: Option<usize>,
}

impl Sequence {
    pub(crate) fn value(class: Class, items: Vec<Value>, limit: Option<usize>) -> Value {
        let (items, limit) = (Value::list(items), Cell::new(limit));
        Value::object(Self {
            class,
            items,
            limit,
            index: Cell::new(0),
        })
    }

    /// A roList.
    pub(crate) fn list(items: Vec<Value>) -> Value {
        Self::value(Class::List, items, None)
    }
}

impl Object for Sequence {
    fn type_name(&self) -> &str {
        self.class.name()
    }

    fn trace(&self, visit: &mut dyn FnMut(&Value)) {
        visit(&self.items);
    }
}

impl<'a> Items<'a> {
    #[inline]
    pub(crate) fn of(value: &'a Value) -> Option<Self> {
        let (class, items, limit) = match value.as_object::<Sequence>() {
            Some(sequence) => (sequence.class, &sequence.items, sequence.limit.get()),
            None => (Class::Array, value, None),
        };
        match items {
            Value::List(list) => Some(Self { class, list, limit }),
            _ => None,
        }
    }

    pub(crate) fn get(self, index: i64) -> Value {
        let found = usize::try_from(index)
            .ok()
            .and_then(|index| self.list.get(index));
        found.unwrap_or_default()
    }

    /// Grows to hold the index. One that is negative, or past a fixed size, stores nothing.
    pub(crate) fn set(self, vm: &mut Vm, index: i64, value: Value) -> Outcome<()> {
        let element = self.element(value)?;
        let Some(index) = usize::try_from(index)
            .ok()
            .filter(|index| self.has_room_for(*index))
        else {
            return Ok(());
        };
        let length = self.list.len();
        if index >= length {
            vm.reserve_values(index - length)?;
            let gap = if self.class == Class::ByteArray {
                Value::Int(0)
            } else {
                Value::Nil
            };
            self.list.acyclic_items_mut().resize(index + 1, gap);
        }
        self.list.set(index, element);
        Ok(())
    }

    #[inline]
    pub(crate) fn push(self, value: Value) -> Outcome<()> {
        let element = self.element(value)?;
        if self.limit.is_none() || self.has_room_for(self.list.len()) {
            self.list.push(element);
        }
        Ok(())
    }

    pub(crate) fn unshift(self, value: Value) -> Outcome<()> {
        let element = self.element(value)?;
        if self.has_room_for(self.list.len()) {
            self.list.push_front(element);
        }
        Ok(())
    }

    pub(crate) fn remove(self, vm: &mut Vm, index: usize) -> Outcome<Option<Value>> {
        if index >= self.list.len() {
            return Ok(None);
        }
        let moved = self.list.items().cost_of_changing(index..index + 1);
        vm.spend(moved)?;
        Ok(Some(self.list.acyclic_items_mut().remove(index)))
    }

    fn has_room_for(self, index: usize) -> bool {
        self.limit.is_none_or(|limit| index < limit)
    }

    /// What storing a value stores: of a number in a roByteArray, the low eight bits.
    #[inline]
    fn element(self, value: Value) -> Outcome<Value> {
        if self.class != Class::ByteArray {
            return Ok(value);
        }
        let number = Number::of(&value).ok_or_else(|| faults::bad_argument(&value))?;
        Ok(Value::Int(number.long() & 0xFF))
    }
}
