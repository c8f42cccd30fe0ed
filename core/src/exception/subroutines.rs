//! GOSUB, which matters to the unwinder because the regions around it stay active until it returns.
//!
//! A call's open GOSUBs are a list in one of its registers. Each entry is the number of the
//! instruction that made it. A subroutine may call itself from inside a loop or a handler, so the
//! entry of a GOSUB in such a place is a list: that number, then the state of those statements.

use std::rc::Rc;

use super::{Fault, FaultKind, Outcome};
use crate::bytecode::{Instruction, Reg, Region, RegionId, Routine};
use crate::value::{List, Value};
use crate::vm::Stack;

const ONLY_A_GOSUB: &str = "only a `Gosub` opens a subroutine";

fn open_list<'a>(routine: &Routine, stack: &'a Stack) -> Option<&'a Rc<List>> {
    match &stack[routine.subroutines?] {
        Value::List(open) => Some(open),
        _ => None,
    }
}

fn gosub_of(entry: &Value) -> Option<u32> {
    match entry {
        Value::List(entry) => gosub_of(entry.items().first()?),
        _ => Some(entry.as_int()? as u32),
    }
}

fn label_of(routine: &Routine, gosub: u32) -> u32 {
    let Instruction::Gosub { to, .. } = routine.code[gosub as usize] else {
        unreachable!("{ONLY_A_GOSUB}");
    };
    to.from(gosub)
}

fn saved_registers(routine: &Routine, gosub: u32) -> impl ExactSizeIterator<Item = Reg> {
    let Instruction::Gosub { first, count, .. } = routine.code[gosub as usize] else {
        unreachable!("{ONLY_A_GOSUB}");
    };
    (0..count as usize).map(move |index| first.plus(index))
}

/// Opens the GOSUB at `pc`.
pub(super) fn open(routine: &Routine, stack: &Stack, pc: u32) -> Outcome<()> {
    let limit = routine.subroutine_limit;
    let Some(open) = open_list(routine, stack).filter(|open| open.len() < limit) else {
        let fault = Fault::new(FaultKind::SubroutineDepth);
        return Err(fault.with_operands([Value::Int(limit as i64)]).into());
    };
    let number = Value::Int(pc.into());
    let state = saved_registers(routine, pc).map(|register| stack[register].clone());
    let entry = match state.len() {
        0 => number,
        _ => Value::list(std::iter::once(number).chain(state).collect()),
    };
    open.acyclic_items_mut().push(entry);
    Ok(())
}

/// The place of the latest GOSUB that is open.
pub(super) fn latest(routine: &Routine, stack: &Stack) -> Option<u32> {
    gosub_of(open_list(routine, stack)?.items().last()?)
}

/// Closes the latest GOSUB, and gives its place.
pub(super) fn close(routine: &Routine, stack: &mut Stack) -> Option<u32> {
    let entry = open_list(routine, stack)?.acyclic_items_mut().pop()?;
    let gosub = gosub_of(&entry)?;
    if let Value::List(entry) = entry {
        let mut entry = entry.acyclic_items_mut();
        for (register, saved) in saved_registers(routine, gosub).zip(&mut entry[1..]) {
            stack.set(register, saved.take());
        }
    }
    Some(gosub)
}

/// Whether a region holds both a GOSUB and its label, and so was entered before the subroutine.
pub(super) fn is_older(routine: &Routine, region: RegionId, gosub: u32) -> bool {
    routine.is_inside(gosub, region) && routine.is_inside(label_of(routine, gosub), region)
}

/// The innermost region that applies: around the instruction, or else around an open GOSUB. The
/// subroutines that were entered from inside that region are closed.
#[inline(always)]
pub(super) fn active_region(
    routine: &Routine,
    stack: &mut Stack,
    pc: u32,
    applies: impl Fn(&Region) -> bool,
) -> Option<Region> {
    let Some(open) = open_list(routine, stack) else {
        let mut regions = routine.regions_at(pc).map(|(_, region)| *region);
        return regions.find(applies);
    };
    let (region, inside) = region_among(routine, &open.items(), pc, &applies)?;
    for _ in 0..inside {
        close(routine, stack);
    }
    Some(region)
}

/// Also gives how many of the open subroutines were entered from inside the region.
fn region_among(
    routine: &Routine,
    open: &[Value],
    mut pc: u32,
    applies: &dyn Fn(&Region) -> bool,
) -> Option<(Region, usize)> {
    let mut gosubs = open.iter().rev().filter_map(gosub_of);
    // A subroutine that stands inside a region may jump out of it, which then guards nothing.
    let mut left = Vec::new();
    for inside in 0..=open.len() {
        let gosub = gosubs.next();
        let is_active = |(id, region): &(RegionId, &Region)| applies(region) && !left.contains(id);
        if let Some((id, region)) = routine.regions_at(pc).find(is_active)
            && !gosub.is_some_and(|gosub| is_older(routine, id, gosub))
        {
            return Some((*region, inside));
        }
        let gosub = gosub?;
        let was_left = |id: &RegionId| {
            is_older(routine, *id, gosub) && (left.contains(id) || !routine.is_inside(pc, *id))
        };
        let around_gosub = routine.regions_at(gosub).map(|(id, _)| id);
        left = around_gosub.filter(was_left).collect();
        pc = gosub;
    }
    None
}
