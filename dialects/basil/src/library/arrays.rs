//! Making arrays, and asking about their shape.

use std::iter::repeat_with;
use std::rc::Rc;

use rethrow_core::exception::{FaultKind, Outcome, fault};
use rethrow_core::native::Native;
use rethrow_core::value::{Array, Map, Value};
use rethrow_core::vm::Vm;

use super::Builtin;
use crate::semantics::arrays::{Element, RANKS};
use crate::semantics::{mismatch, printing, truncated};

/// Takes the tag of the element type, then the upper bounds.
pub(crate) static DIM: Native = Native::new("dim", dim);
/// Takes the tag of the element type, then the elements from 1 on.
pub(crate) static ARRAY_OF: Native = Native::new("array_of", array_of);

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::new("ARRAY_ROWS%", 1..=1, "array_rows", rows),
    Builtin::new("ARRAY_COLS%", 1..=1, "array_cols", columns),
];

/// An array of one dimension.
pub(super) fn vector(element: Element, items: Vec<Value>) -> Value {
    Value::Array(Rc::new(Array::new(vec![items.len()], element.tag(), items)))
}

fn dim(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let tag = printing::text(vm, &arguments[0])?;
    let shape = shape(&arguments[1..])?;
    let count = shape.iter().copied().fold(1, usize::saturating_mul);
    let items = match Element::of_tag(&tag) {
        element @ Element::Record(_) => {
            vm.reserve(count.saturating_mul(size_of::<Value>() + size_of::<Map>()))?;
            repeat_with(|| element.initial()).take(count).collect()
        }
        element => {
            vm.reserve_values(count)?;
            vec![element.initial(); count]
        }
    };
    Ok(Value::Array(Rc::new(Array::new(shape, tag, items))))
}

fn shape(bounds: &[Value]) -> Outcome<Vec<usize>> {
    if !RANKS.contains(&bounds.len()) {
        return Err(fault(FaultKind::Domain, "array rank must be 1..4"));
    }
    let numeric =
        |bound| truncated(bound).ok_or_else(|| mismatch("array dimension must be numeric", bound));
    let bounds: Vec<i64> = bounds.iter().map(numeric).collect::<Outcome<_>>()?;
    let length = |bound| match usize::try_from(bound) {
        Ok(bound) => Ok(bound.saturating_add(1)),
        Err(_) => Err(fault(
            FaultKind::Domain,
            "array dimension upper bound must be >= 0",
        )),
    };
    bounds.into_iter().map(length).collect()
}

fn array_of(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let tag = printing::text(vm, &arguments[0])?;
    let element = Element::of_tag(&tag);
    let mut items = vec![element.initial()];
    for item in &mut arguments[1..] {
        items.push(element.admit(vm, item.take())?);
    }
    Ok(vector(element, items))
}

fn rows(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    table_shape(&arguments[0], "ARRAY_ROWS%").map(|[rows, _]| Value::Int(rows as i64))
}

fn columns(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    table_shape(&arguments[0], "ARRAY_COLS%").map(|[_, columns]| Value::Int(columns as i64))
}

fn table_shape(value: &Value, function: &str) -> Outcome<[usize; 2]> {
    let Value::Array(array) = value else {
        return Err(mismatch(format!("{function}: expected array"), value));
    };
    let shape = array.shape[..].try_into();
    shape.map_err(|_| mismatch(format!("{function}: expected 2-D array"), value))
}
