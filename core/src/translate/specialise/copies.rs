//! Variables for a copy of a helper.

use foldhash::HashMap;

use crate::translate::portable::{Program, VarId};

/// Gives each local a twin when it is first met. Globals stay shared.
#[derive(Default)]
pub(super) struct Copies(HashMap<VarId, VarId>);

impl Copies {
    pub fn of(&mut self, program: &mut Program, id: VarId) -> VarId {
        if program.variable(id).global {
            return id;
        }
        *self.0.entry(id).or_insert_with(|| program.duplicate(id))
    }
}
