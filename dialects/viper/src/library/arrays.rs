//! Making arrays, and asking about their bounds.

use std::rc::Rc;

use rethrow_core::exception::{FaultKind, Outcome, fault};
use rethrow_core::native::Native;
use rethrow_core::value::{Array, Value};
use rethrow_core::vm::Vm;

use super::arguments::Arguments;
use crate::semantics::arrays::existing;
use crate::semantics::type_name;

/// `dim(zero, last subscripts...)`.
pub(crate) static DIM: Native = Native::new("dim", dim);
/// `redim(array, zero, last subscript)` gives a new array, for the variable that holds the old one.
pub(crate) static REDIM: Native = Native::new("redim", redim).mutating();
pub(crate) static LBOUND: Native = Native::new("lbound", |_, _| Ok(Value::Int(0)));
pub(crate) static UBOUND: Native = Native::new("ubound", |_, arguments| {
    let length = existing(arguments.value(0)?)?.map_or(0, |array| array.items().len());
    Ok(Value::Int(length as i64 - 1))
});

/// The holders of an array that is not shared: its variable, and the argument of `redim`.
const SOLE_HOLDERS: usize = 2;

pub(crate) fn length(arguments: &[Value], index: usize) -> Outcome<usize> {
    let length = usize::try_from(arguments.integer(index)?.saturating_add(1));
    length.map_err(|_| {
        fault(
            FaultKind::Bounds,
            "the last subscript of an array cannot be below -1",
        )
    })
}

fn dim(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let shape = (1..arguments.len()).map(|index| length(arguments, index));
    let shape: Vec<usize> = shape.collect::<Outcome<_>>()?;
    let count = shape.iter().copied().fold(1, usize::saturating_mul);
    let zero = arguments.value(0)?;
    vm.reserve_values(count)?;
    Ok(array_of(shape, vec![zero.clone(); count], zero))
}

fn redim(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let (count, zero) = (length(arguments, 2)?, arguments.value(1)?);
    let mut items = match existing(arguments.value(0)?)? {
        Some(old) if Rc::strong_count(old) == SOLE_HOLDERS => {
            let length = old.items().len();
            vm.reserve_growth::<Value>(length, count.saturating_sub(length))?;
            old.take_items()
        }
        old => {
            vm.reserve_values(count)?;
            old.map_or_else(Vec::new, |old| {
                old.items().iter().take(count).cloned().collect()
            })
        }
    };
    items.resize(count, zero.clone());
    if count < items.capacity() / 4 {
        items.shrink_to_fit();
    }
    Ok(array_of(vec![count], items, zero))
}

fn array_of(shape: Vec<usize>, items: Vec<Value>, zero: &Value) -> Value {
    let element = type_name(zero).into();
    Value::Array(Rc::new(Array::new(shape, element, items)))
}
