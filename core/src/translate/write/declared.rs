//! The variables in scope, for a target that declares them.

use foldhash::HashSet;

use crate::translate::portable::VarId;

#[derive(Default)]
pub struct Declared {
    /// Innermost last.
    order: Vec<VarId>,
    members: HashSet<VarId>,
}

impl Declared {
    pub fn push(&mut self, id: VarId) {
        if self.members.insert(id) {
            self.order.push(id);
        }
    }

    pub fn contains(&self, id: VarId) -> bool {
        self.members.contains(&id)
    }

    pub fn count(&self) -> usize {
        self.order.len()
    }

    /// Ends the scope that began when there were so many.
    pub fn truncate(&mut self, count: usize) {
        for id in self.order.drain(count..) {
            self.members.remove(&id);
        }
    }
}

impl FromIterator<VarId> for Declared {
    fn from_iter<I: IntoIterator<Item = VarId>>(ids: I) -> Self {
        let mut declared = Self::default();
        for id in ids {
            declared.push(id);
        }
        declared
    }
}
