//! Compiled programs: instructions, the tables beside them, and their listing.

mod image;
mod instruction;
mod listing;
mod operand;
mod routine;
mod unit;

pub use image::Image;
pub(crate) use image::{Global, MethodSite, NativeSite};
pub(crate) use instruction::Instruction;
pub use listing::listing;
pub(crate) use operand::{Const, Hint, Jump, Left, Loan, Operands, Reg, Source, Test};
pub use routine::{Landmark, Routine, RoutineId, Site};
pub(crate) use routine::{Region, RegionId, RegionKind};
pub use unit::{GlobalSlot, Unit};
