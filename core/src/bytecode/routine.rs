//! A compiled function, with the tables that lie beside its code.

use super::Instruction;
use crate::source::{Offset, Span};
use crate::tree::{FunctionId, FunctionKind};
use crate::value::Str;

/// An index into the image's routines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RoutineId(pub u32);

/// An index into a routine's regions.
pub(crate) type RegionId = u32;

#[derive(Debug)]
pub struct Routine {
    pub id: RoutineId,
    /// Which function of its program this is.
    pub function: FunctionId,
    pub name: Str,
    pub signature: Option<Str>,
    pub kind: FunctionKind,
    pub span: Span,
    /// How many parameters there are, and how many of them need an argument.
    pub parameters: usize,
    pub required: usize,
    pub gathers_rest: bool,
    pub uses_receiver: bool,
    pub(crate) captures: usize,
    /// An index into the image's units.
    pub(crate) unit: usize,
    /// The receiver comes first, then the parameters, the captures, the locals and the temporaries.
    pub(crate) registers: usize,
    pub(crate) code: Box<[Instruction]>,
    /// One for each instruction.
    pub(crate) sites: Box<[Site]>,
    pub(crate) regions: Box<[Region]>,
    pub(crate) checkpoints: Box<[Landmark]>,
    /// The variables that last as long as the call, for reports.
    pub(crate) variables: Box<[(Str, super::Reg)]>,
    /// Holds the list of open GOSUBs, if the routine has any.
    pub(crate) subroutines: Option<super::Reg>,
    pub(crate) subroutine_limit: usize,
    /// It has a `Resume`.
    pub(crate) resumes: bool,
}

/// Where an instruction came from, and what surrounds it. Read only when something fails.
#[derive(Clone, Copy, Debug, Default)]
pub struct Site {
    /// These three are those of the `Expr` that the instruction carries out. For a store they are
    /// those of the link of the target that failed.
    pub span: Span,
    pub focus: Offset,
    pub blame: Offset,
    /// For a store, the `focus` of the assignment; otherwise `focus` again.
    pub store: Offset,
    /// The start of the innermost item of a block that holds it. An `else if` counts as one.
    pub statement: Offset,
    /// The innermost protected region.
    pub(crate) region: Option<RegionId>,
    pub(crate) checkpoint: Option<u32>,
    /// The first register that holds nothing of use.
    pub(crate) live: u32,
}

/// A stretch of code with a handler. Entering and leaving it execute nothing.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Region {
    pub kind: RegionKind,
    /// The handler's first instruction.
    pub handler: u32,
    pub parent: Option<RegionId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RegionKind {
    /// The exception is put in the register, if the handler has any use for it.
    Catch(Option<super::Reg>),
    /// Why the FINALLY runs is put in the register, and a value being returned in the next.
    Finally(super::Reg),
    /// The exception becomes nil.
    Absorb,
    /// The exception means that a pattern does not match.
    Test,
}

/// A compiled `Checkpoint`.
#[derive(Clone, Debug)]
pub struct Landmark {
    pub block: Str,
    pub index: u32,
    pub line: Option<i64>,
    pub(crate) same: u32,
    pub(crate) next: u32,
}

impl Routine {
    /// What a backtrace or a trace calls it.
    pub fn shown_name(&self) -> Str {
        match self.kind {
            FunctionKind::TopLevel => "<top level>".into(),
            FunctionKind::Anonymous => "<anonymous>".into(),
            FunctionKind::Named | FunctionKind::Hidden => self.name.clone(),
        }
    }

    pub fn site(&self, pc: u32) -> &Site {
        &self.sites[pc as usize]
    }

    /// The innermost checkpoint around an instruction.
    pub fn landmark(&self, pc: u32) -> Option<&Landmark> {
        Some(&self.checkpoints[self.site(pc).checkpoint? as usize])
    }

    pub fn accepts(&self, arguments: usize) -> bool {
        arguments >= self.required && (self.gathers_rest || arguments <= self.parameters)
    }

    pub(crate) fn is_inside(&self, pc: u32, region: RegionId) -> bool {
        self.regions_at(pc).any(|(id, _)| id == region)
    }

    /// The regions around an instruction, innermost first.
    pub(crate) fn regions_at(&self, pc: u32) -> impl Iterator<Item = (RegionId, &Region)> {
        let region = |id: RegionId| (id, &self.regions[id as usize]);
        let innermost = self.site(pc).region.map(region);
        std::iter::successors(innermost, move |(_, inner)| inner.parent.map(region))
    }
}
