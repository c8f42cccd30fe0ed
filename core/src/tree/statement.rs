//! The larger nodes: assignment, branches, loops and handlers.

use super::{Arm, BinaryOp, Expr, LabelId, Var};
use crate::value::Str;

#[derive(Clone, Debug)]
pub struct Assign {
    /// A variable, index, field or element. Where containers are copied on write, the whole chain
    /// is updated, down from the variable at its root.
    pub target: Expr,
    /// For `target op= value`. The parts of the target are evaluated once.
    pub op: Option<BinaryOp>,
    pub value: Expr,
    pub order: AssignOrder,
    /// The assignment is worth the value stored, not nil. For an index or field that is not one of
    /// a list or map, it is worth what `Semantics::set_index` or `set_field` gives.
    pub yields: bool,
}

/// The order in which `object[key] = value` is evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AssignOrder {
    ObjectKeyValue,
    ObjectValueKey,
    ValueObjectKey,
}

#[derive(Clone, Debug)]
pub struct Block {
    /// Each counts as a statement in a `Site`.
    pub items: Vec<Expr>,
    /// The block is worth its last item, not nil.
    pub yields: bool,
    pub label: Option<LabelId>,
}

/// Worth the branch taken, or nil.
#[derive(Clone, Debug)]
pub struct If {
    pub branches: Vec<Branch>,
    pub otherwise: Option<Expr>,
}

#[derive(Clone, Debug)]
pub struct Branch {
    /// One that has no truth faults at its own place.
    pub condition: Expr,
    pub body: Expr,
}

/// A loop is worth the operand of the `Break` that ends it, or nil.
#[derive(Clone, Debug)]
pub struct Loop {
    pub label: LabelId,
    /// The loop goes on while this holds; for ever without one. `Continue` goes to it.
    pub condition: Option<Expr>,
    /// The first pass is not tested.
    pub tests_after: bool,
    pub body: Expr,
    /// Without a `Break`, the loop is worth the last pass that reached the end of the body.
    pub keeps_value: bool,
}

/// `FOR counter = start TO limit STEP step`. The counter is an ordinary variable, tested before
/// each pass with `<=`, or with `>=` when the step is negative.
#[derive(Clone, Debug)]
pub struct Count {
    pub label: LabelId,
    pub counter: Var,
    pub start: Expr,
    pub limit: Expr,
    pub step: Expr,
    /// The step and the limit are evaluated whenever they are needed, rather than once, before
    /// the counter is set.
    pub reevaluates: bool,
    pub body: Expr,
    /// Makes the stepping a [`Checkpoint`] of its own, placed at that one's `body`.
    pub step_checkpoint: Option<Checkpoint>,
}

/// A loop over what `Semantics::iterate` makes of the source. One over a range of integers that
/// is written in place builds no range.
#[derive(Clone, Debug)]
pub struct Each {
    pub label: LabelId,
    /// One variable for all the passes. A local with no initial value is declared by the loop.
    pub item: Var,
    /// Counts the passes from 0.
    pub counter: Option<Var>,
    pub source: Expr,
    pub body: Expr,
    /// As for [`Loop`].
    pub keeps_value: bool,
}

#[derive(Clone, Debug)]
pub struct Try {
    pub body: Expr,
    /// The first that matches runs. If none does, the exception goes on as if never stopped.
    pub arms: Vec<Arm>,
    /// Runs once on every way out of the body and the arms.
    pub finally: Option<Expr>,
    /// When an arm runs, the whole is worth that arm, not nil.
    pub arms_yield: bool,
}

/// Restores the handlers of a trap and goes on.
#[derive(Clone, Debug)]
pub struct Resume {
    pub at: Resumption,
    /// Which trap, by `Vm::resume_token`; a bad one is an `InvalidOperation` fault. Without it, the
    /// newest trap of this call; if there is none, nothing happens.
    pub token: Option<Expr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Resumption {
    /// At the start of the innermost [`Checkpoint`] around the fault.
    Same,
    /// After it.
    Next,
    Label(LabelId),
}

/// A unit of resumption, with the position that a report gives for a trap in it.
#[derive(Clone, Debug)]
pub struct Checkpoint {
    pub block: Str,
    pub index: u32,
    pub line: Option<i64>,
    /// This is a test of the enclosing checkpoint's statement, so `Next` skips all of that.
    pub is_part: bool,
    /// Its value is the checkpoint's.
    pub body: Expr,
}

impl Assign {
    pub fn new(target: Expr, value: Expr) -> Self {
        Self {
            target,
            op: None,
            value,
            order: AssignOrder::ValueObjectKey,
            yields: false,
        }
    }
}

impl Block {
    pub fn new(items: Vec<Expr>, yields: bool) -> Self {
        Self {
            items,
            yields,
            label: None,
        }
    }
}

impl Loop {
    /// A loop that tests before each pass, and keeps no value.
    pub fn new(label: LabelId, condition: Option<Expr>, body: Expr) -> Self {
        Self {
            label,
            condition,
            tests_after: false,
            body,
            keeps_value: false,
        }
    }
}

impl Each {
    /// A loop that has no counter, and keeps no value.
    pub fn new(label: LabelId, item: Var, source: Expr, body: Expr) -> Self {
        Self {
            label,
            item,
            counter: None,
            source,
            body,
            keeps_value: false,
        }
    }
}

impl Try {
    /// A statement with no FINALLY.
    pub fn new(body: Expr, arms: Vec<Arm>) -> Self {
        Self {
            body,
            arms,
            finally: None,
            arms_yield: false,
        }
    }
}
