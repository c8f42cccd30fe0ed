//! The fast loop's way to change a part of a copy-on-write value, when nothing on the way to it is
//! shared. `None` leaves the change to `places`.

use super::access::field_slot;
use super::arithmetic::{self, Number};
use super::raw::{self, Cursor, Window};
use crate::bytecode::{Image, Instruction, Reg};
use crate::semantics::FastPaths;
use crate::tree::BinaryOp;
use crate::value::Value;

/// The fast loop follows no place longer than this, since it does so by plain recursion.
const SHORT_PLACE: usize = 16;

/// The `Lend` that a `Restore` undoes: before the call, and before its own place.
#[inline(always)]
pub(super) fn lend_before(restore: Cursor, length: u32) -> Cursor {
    restore.back(length as usize + 2)
}

/// Acts on an item that exists, in a list or map that nothing else holds.
#[inline(always)]
pub(super) fn with_item<R>(
    container: &Value,
    key: &Value,
    link: &Instruction,
    action: impl FnOnce(&mut Value) -> Option<R>,
) -> Option<R> {
    let (mut items, mut table);
    let item = match (container, link) {
        (Value::List(list), Instruction::AtIndex { .. }) if !container.is_shared() => {
            items = list.items.borrow_mut();
            items.get_mut(usize::try_from(key.as_int()?).ok()?)?
        }
        (Value::Map(map), _) if !container.is_shared() => {
            table = map.acyclic_table_mut();
            let slot = match link {
                Instruction::AtField { hint, .. } => field_slot(&table, key, hint)?,
                _ => table.slot(key)?,
            };
            &mut table.entry_at_mut(slot)?.1
        }
        _ => return None,
    };
    action(item)
}

#[inline(always)]
fn key_of<'a>(image: &'a Image, regs: &'a Window, link: &Instruction) -> Option<&'a Value> {
    match link {
        Instruction::AtIndex { key } => Some(regs.get(*key)),
        Instruction::AtField { key, .. } => Some(image.constant(*key)),
        _ => None,
    }
}

/// As [`with_item`], down a chain of links.
fn with_part<R>(
    image: &Image,
    regs: &Window,
    container: &Value,
    links: &[Instruction],
    action: impl FnOnce(&mut Value) -> Option<R>,
) -> Option<R> {
    let (link, rest) = links.split_first()?;
    let key = key_of(image, regs, link)?;
    with_item(container, key, link, |item| match rest {
        [] => action(item),
        _ => with_part(image, regs, item, rest, action),
    })
}

/// As [`with_part`], for a whole place whose root is a register.
#[inline(always)]
fn with_place<R>(
    image: &Image,
    regs: &Window,
    place: &[Instruction],
    action: impl FnOnce(&mut Value) -> Option<R>,
) -> Option<R> {
    match place {
        [Instruction::AtRegister { root }, link] => {
            with_item(regs.get(*root), key_of(image, regs, link)?, link, action)
        }
        [Instruction::AtRegister { root }, links @ ..] if links.len() < SHORT_PLACE => {
            with_part(image, regs, regs.get(*root), links, action)
        }
        _ => None,
    }
}

/// A `Store` that copies nothing, and whose operator is plain arithmetic.
#[inline(always)]
pub(super) fn store<F: FastPaths>(
    image: &Image,
    regs: &mut Window,
    place: &[Instruction],
    op: Option<BinaryOp>,
    src: Reg,
) -> Option<()> {
    let value = regs.get(src);
    with_place(image, regs, place, |item| match op {
        Some(op) => match (item.as_int(), value.int()) {
            (Some(a), Some(b)) => {
                arithmetic::integers::<F>(op, a, b, |result| raw::overwrite(item, result))
            }
            _ => {
                let (a, b) = (item.widened()?, value.widened()?);
                arithmetic::floats::<F>(op, a, b, |result| raw::overwrite(item, result))
            }
        },
        None => {
            raw::overwrite(item, raw::duplicate(value));
            Some(())
        }
    })
}

/// A `Lend` or a `Restore` that copies nothing: the place and the register change values.
#[inline(always)]
pub(super) fn exchange(
    image: &Image,
    regs: &mut Window,
    place: &[Instruction],
    register: Reg,
    restores: bool,
) -> Option<()> {
    let mut held = regs.take(register);
    if !restores {
        raw::overwrite(&mut held, Value::Nil);
    }
    let exchanged = with_place(image, regs, place, |item| {
        let lent = raw::take(item);
        raw::overwrite(item, raw::take(&mut held));
        raw::overwrite(&mut held, lent);
        Some(())
    });
    regs.set(register, held);
    exchanged
}
