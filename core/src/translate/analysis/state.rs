//! What is known of the variables at one point of a function.

use std::rc::Rc;

use super::IdSet;
use super::trie::Trie;
use crate::translate::portable::{Type, VarId};

/// The globals that have certainly been assigned.
pub(super) type Assigned = Rc<IdSet<VarId>>;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Local {
    /// What was assigned to it.
    pub ty: Type,
    /// It may still hold its initial value.
    pub fresh: bool,
}

impl Default for Local {
    fn default() -> Self {
        Self {
            ty: Type::NEVER,
            fresh: true,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct State {
    locals: Trie<Local>,
    /// The locals of the last state that was joined to this one, if nothing has been set since.
    /// The next is likely to differ little from it, and only what differs can be news.
    last_joined: Option<Trie<Local>>,
    pub assigned: Assigned,
}

/// `None` where control cannot be.
pub(super) type Flow = Option<State>;

/// What some locals came to hold in a loop.
pub(super) type Growth = Vec<(VarId, Local)>;

impl State {
    pub fn new(assigned: Assigned) -> Self {
        Self {
            assigned,
            ..Self::default()
        }
    }

    pub fn local(&self, id: VarId) -> Local {
        self.locals.get(id.0).cloned().unwrap_or_default()
    }

    pub fn set(&mut self, id: VarId, ty: Type) {
        self.locals.insert(id.0, Local { ty, fresh: false });
        self.last_joined = None;
    }

    /// Adds to what a local may hold, and tells whether that is news.
    pub fn widen(&mut self, id: VarId, other: &Local) -> bool {
        let mut local = self.local(id);
        let grew = local.ty.join(&other.ty) | (other.fresh && !local.fresh);
        if grew {
            local.fresh |= other.fresh;
            self.locals.insert(id.0, local);
        }
        grew
    }

    pub fn growth_since(&self, earlier: &Self) -> Growth {
        let changed = self
            .locals
            .differences(&earlier.locals)
            .into_iter()
            .map(VarId);
        changed.map(|id| (id, self.local(id))).collect()
    }

    fn join(&mut self, other: &Self) -> bool {
        let mut grew = intersect(&mut self.assigned, &other.assigned);
        let known = self.last_joined.as_ref().unwrap_or(&self.locals);
        for id in known.differences(&other.locals).into_iter().map(VarId) {
            grew |= self.widen(id, &other.local(id));
        }
        self.last_joined = Some(other.locals.clone());
        grew
    }
}

/// Adds another way of getting here, and tells whether that is news.
pub(super) fn merge(flow: &mut Flow, other: &Flow) -> bool {
    match (flow.as_mut(), other) {
        (_, None) => false,
        (Some(state), Some(other)) => state.join(other),
        (None, Some(other)) => {
            *flow = Some(State {
                last_joined: None,
                ..other.clone()
            });
            true
        }
    }
}

/// Keeps what both have, and tells whether anything was lost.
pub(super) fn intersect(assigned: &mut Assigned, other: &Assigned) -> bool {
    if Rc::ptr_eq(assigned, other) || assigned.is_subset(other) {
        return false;
    }
    Rc::make_mut(assigned).keep_only(other);
    true
}
