//! Finds an element. An array whose `DIM` has not run is nil, and has none.

use std::rc::Rc;

use rethrow_core::exception::{FaultKind, Outcome, Raise, fault};
use rethrow_core::value::{Array, Value};

use super::mismatch;

/// The array, and the place of an element among its items.
pub(crate) fn locate<'v>(
    array: &'v Value,
    subscripts: &[Value],
) -> Outcome<(&'v Rc<Array>, usize)> {
    let Some(array) = existing(array)? else {
        let message = "the array has no elements, because no `DIM` has made it";
        return Err(fault(FaultKind::Bounds, message));
    };
    if subscripts.len() != array.shape.len() {
        let message = "the array has another number of dimensions";
        return Err(fault(FaultKind::Bounds, message));
    }
    let mut offset = 0;
    for (subscript, &length) in subscripts.iter().zip(&array.shape) {
        let subscript = subscript.as_int().ok_or_else(|| mismatch(subscript))?;
        let index = usize::try_from(subscript)
            .ok()
            .filter(|index| *index < length);
        let index = index.ok_or_else(|| outside(subscript, length))?;
        offset = length.wrapping_mul(offset).wrapping_add(index);
    }
    Ok((array, offset))
}

pub(crate) fn outside(subscript: i64, length: usize) -> Raise {
    match length.checked_sub(1) {
        Some(last) => fault(
            FaultKind::Bounds,
            format!("the subscript {subscript} is outside 0 to {last}"),
        ),
        None => fault(FaultKind::Bounds, "the array has no elements"),
    }
}

pub(crate) fn existing(array: &Value) -> Outcome<Option<&Rc<Array>>> {
    match array {
        Value::Array(array) => Ok(Some(array)),
        Value::Nil => Ok(None),
        other => Err(mismatch(other)),
    }
}
