//! Copying on write. A copy may be large, so it counts against the limits.

use std::cell::RefMut;
use std::rc::Rc;

use super::Vm;
use crate::exception::Outcome;
use crate::value::{Items, List, Map, Table, Value};

impl Vm {
    /// The items of a list, copied first if another value shares them.
    #[inline]
    pub fn items_to_change<'v>(
        &mut self,
        list: &'v mut Rc<List>,
    ) -> Outcome<RefMut<'v, Items<Value>>> {
        if Rc::strong_count(list) > 1 {
            self.reserve_values(list.len())?;
            *list = Rc::new(list.copy());
        }
        Ok(list.acyclic_items_mut())
    }

    /// The entries of a map, copied first if another value shares them.
    #[inline]
    pub fn table_to_change<'v>(&mut self, map: &'v mut Rc<Map>) -> Outcome<RefMut<'v, Table>> {
        if Rc::strong_count(map) > 1 {
            self.reserve_values(2 * map.len())?;
            *map = Rc::new(map.copy());
        }
        Ok(map.acyclic_table_mut())
    }

    /// Replaces a list or map that others hold too with a copy.
    #[inline]
    pub(super) fn unshare(&mut self, value: &mut Value) -> Outcome<()> {
        match value {
            Value::List(list) => self.items_to_change(list).map(drop),
            Value::Map(map) => self.table_to_change(map).map(drop),
            _ => Ok(()),
        }
    }
}
