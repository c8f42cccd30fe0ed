//! GOSUB, which matters to the unwinder because the regions around it stay active until it returns.
//!
//! A call's open GOSUBs are a list, in one of its registers, of the instructions that made them.

use std::rc::Rc;

use super::{Fault, FaultKind, Outcome};
use crate::bytecode::{Instruction, Region, Routine};
use crate::value::{List, Value};
use crate::vm::Stack;

fn open_list<'a>(routine: &Routine, stack: &'a Stack) -> Option<&'a Rc<List>> {
    match &stack[routine.subroutines?] {
        Value::List(open) => Some(open),
        _ => None,
    }
}

pub(super) fn open(routine: &Routine, stack: &Stack, pc: u32, limit: u32) -> Outcome<()> {
    match open_list(routine, stack) {
        Some(open) if open.len() < limit as usize => open.push(Value::Int(pc.into())),
        _ => {
            let fault = Fault::new(FaultKind::SubroutineDepth);
            return Err(fault.with_operands([Value::Int(limit.into())]).into());
        }
    }
    Ok(())
}

pub(super) fn latest(routine: &Routine, stack: &Stack) -> Option<u32> {
    Some(open_list(routine, stack)?.items().last()?.as_int()? as u32)
}

pub(super) fn close(routine: &Routine, stack: &Stack) -> Option<u32> {
    Some(
        open_list(routine, stack)?
            .acyclic_items_mut()
            .pop()?
            .as_int()? as u32,
    )
}

/// The innermost region that applies: around the instruction, or else around an open GOSUB. The
/// subroutines that were entered from inside that region are closed.
#[inline(always)]
pub(super) fn active_region(
    routine: &Routine,
    stack: &Stack,
    mut pc: u32,
    applies: impl Fn(&Region) -> bool,
) -> Option<Region> {
    let innermost = |pc| routine.regions_at(pc).find(|(_, region)| applies(region));
    let Some(open) = open_list(routine, stack) else {
        return innermost(pc).map(|(_, region)| *region);
    };
    let mut open = open.acyclic_items_mut();
    for depth in (0..=open.len()).rev() {
        let gosub = depth.checked_sub(1).and_then(|last| open[last].as_int());
        let gosub = gosub.map(|pc| pc as u32);
        if let Some((id, region)) = innermost(pc) {
            // One that holds both the GOSUB and its label was entered before the subroutine was.
            let is_older = |gosub| {
                routine.is_inside(gosub, id) && routine.is_inside(label(routine, gosub), id)
            };
            if !gosub.is_some_and(is_older) {
                open.truncate(depth);
                return Some(*region);
            }
        }
        pc = gosub?;
    }
    None
}

fn label(routine: &Routine, gosub: u32) -> u32 {
    match routine.code[gosub as usize] {
        Instruction::Gosub { to, .. } => to.from(gosub),
        _ => gosub,
    }
}
