//! What is known of the variables at one point of a function.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::Type;
use crate::translate::portable::VarId;

/// The globals that have certainly been assigned.
pub(super) type Assigned = Rc<BTreeSet<VarId>>;

#[derive(Clone, Debug, Default)]
pub(super) struct Local {
    /// What was assigned to it.
    pub ty: Type,
    /// It may still hold its initial value.
    pub fresh: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct State {
    /// One that is absent is fresh.
    pub locals: Rc<BTreeMap<VarId, Local>>,
    pub assigned: Assigned,
}

/// `None` where control cannot be.
pub(super) type Flow = Option<State>;

impl State {
    pub fn set(&mut self, id: VarId, ty: Type) {
        Rc::make_mut(&mut self.locals).insert(id, Local { ty, fresh: false });
    }

    fn join(&mut self, other: &Self) -> bool {
        let mut grew = intersect(&mut self.assigned, &other.assigned);
        if Rc::ptr_eq(&self.locals, &other.locals) {
            return grew;
        }
        let locals = Rc::make_mut(&mut self.locals);
        for (id, local) in locals.iter_mut() {
            let theirs = other.locals.get(id);
            let fresh = theirs.is_none_or(|theirs| theirs.fresh);
            grew |= fresh && !local.fresh;
            local.fresh |= fresh;
            grew |= theirs.is_some_and(|theirs| local.ty.join(&theirs.ty));
        }
        for (id, theirs) in other.locals.iter() {
            locals.entry(*id).or_insert_with(|| {
                grew = true;
                Local {
                    ty: theirs.ty.clone(),
                    fresh: true,
                }
            });
        }
        grew
    }
}

/// Adds another way of getting here, and tells whether that is news.
pub(super) fn merge(flow: &mut Flow, other: &Flow) -> bool {
    match (flow.as_mut(), other) {
        (_, None) => false,
        (Some(state), Some(other)) => state.join(other),
        (None, Some(_)) => {
            flow.clone_from(other);
            true
        }
    }
}

/// Keeps what both have, and tells whether anything was lost.
pub(super) fn intersect(assigned: &mut Assigned, other: &Assigned) -> bool {
    if Rc::ptr_eq(assigned, other) || assigned.is_subset(other) {
        return false;
    }
    *assigned = Rc::new(assigned.intersection(other).copied().collect());
    true
}
