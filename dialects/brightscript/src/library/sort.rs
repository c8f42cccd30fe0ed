//! Reordering a roArray.

use std::cmp::Ordering;

use rethrow_core::exception::Outcome;
use rethrow_core::value::{Str, Value};
use rethrow_core::vm::Vm;

use super::arguments::{as_text, optional, text, this_items_of};
use super::{Builtin, Builtins};
use crate::semantics::faults::warn;
use crate::semantics::{Class, Number};

pub(super) const IF_ARRAY_SORT: Builtins = &[
    Builtin::new("Reverse", 0, 0, reverse),
    Builtin::new("Sort", 0, 1, |vm, it| {
        sort(vm, it, 1, |element| Some(element.clone()))
    }),
    Builtin::new("SortBy", 1, 2, sort_by),
];

/// What an element is sorted by. The variants are in sorting order.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    /// The second part tells apart LongIntegers that are the same Double.
    Number(Real, i64),
    Text(Str),
    AssociativeArray,
    Other,
}

#[derive(Clone)]
struct Real(f64);

impl Ord for Real {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.total_cmp(&other.0)
    }
}

impl PartialOrd for Real {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Real {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Real {}

impl Key {
    fn of(vm: &mut Vm, value: &Value, ignores_case: bool) -> Outcome<Self> {
        Ok(match (Number::of(value), as_text(value)) {
            (Some(number), _) => Self::Number(Real(number.double()), number.long()),
            (_, Some(text)) if ignores_case => {
                vm.spend(text.len())?;
                Self::Text(text.to_lowercase().into())
            }
            (_, Some(text)) => Self::Text(text),
            _ if matches!(value, Value::Map(_)) => Self::AssociativeArray,
            _ => Self::Other,
        })
    }

    fn weight(&self) -> usize {
        match self {
            Self::Text(text) => text.len(),
            _ => 0,
        }
    }
}

fn reverse(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let list = this_items_of(Class::Array, arguments)?.list;
    vm.spend(list.len())?;
    list.acyclic_items_mut().reverse();
    Ok(Value::Nil)
}

fn sort_by(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    this_items_of(Class::Array, arguments)?;
    let field = Value::from(text(&arguments[1])?);
    sort(vm, arguments, 2, |element| match element {
        Value::Map(map) => map.get(&field),
        _ => None,
    })
}

/// `flags_at` is the position of the optional flags among the arguments.
fn sort(
    vm: &mut Vm,
    arguments: &[Value],
    flags_at: usize,
    subject: impl Fn(&Value) -> Option<Value>,
) -> Outcome<Value> {
    let list = this_items_of(Class::Array, arguments)?.list;
    let flags = optional(arguments, flags_at, text)?.unwrap_or_default();
    if !flags.chars().all(|flag| matches!(flag, 'i' | 'r')) {
        warn(vm, "roArray.Sort: Flags contains invalid option(s)");
        return Ok(Value::Nil);
    }
    vm.reserve(list.len() * size_of::<(Key, Value)>())?;
    let mut keyed = Vec::with_capacity(list.len());
    for element in list.items().iter() {
        let key = Key::of(
            vm,
            &subject(element).unwrap_or_default(),
            flags.contains('i'),
        )?;
        keyed.push((key, element.clone()));
    }
    vm.sort(
        &mut keyed,
        |(key, _)| key.weight(),
        |(a, _), (b, _)| a.cmp(b),
    )?;
    let mut elements = list.acyclic_items_mut();
    for (place, (_, element)) in elements.iter_mut().zip(keyed) {
        *place = element;
    }
    if flags.contains('r') {
        elements.reverse();
    }
    Ok(Value::Nil)
}
