//! Rhai's standard packages.
//!
//! A name stands for several overloads, each in the file of its topic. They are tried in order, and
//! one whose types do not fit answers [`UNFIT`] before it has touched its arguments. [`table`] has
//! all the names.

mod array;
mod bits;
mod blob;
mod callback;
mod general;
mod json;
mod map;
mod number;
mod range;
mod sequence;
mod sort;
mod span;
mod string;
mod table;

use std::sync::LazyLock;

use foldhash::HashMap;
use rethrow_core::exception::{Outcome, Raise};
use rethrow_core::native::{Body, Native};
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use crate::exceptions::Error;
use crate::values::{tag_of, take_tag, with_tag};

pub(crate) use general::retag;
pub(crate) use range::{IN_INCLUSIVE_RANGE, IN_RANGE};

/// The functions of one argument that can also be read as properties.
pub(crate) const PROPERTIES: [&str; 24] = [
    "len",
    "is_empty",
    "tag",
    "name",
    "is_anonymous",
    "is_zero",
    "is_odd",
    "is_even",
    "bits",
    "floor",
    "ceiling",
    "round",
    "int",
    "fraction",
    "is_nan",
    "is_finite",
    "is_infinite",
    "start",
    "end",
    "is_inclusive",
    "is_exclusive",
    "bytes",
    "chars",
    "elapsed",
];

type Overload = fn(&mut Vm, &mut [Value]) -> Answer;
type Answer = Result<Value, Failure>;

enum Failure {
    Unfit,
    Raised(Raise),
}

const UNFIT: Answer = Err(Failure::Unfit);
const DONE: Answer = Ok(Value::Nil);

/// What a function may do besides giving a result.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Conduct {
    Pure,
    /// It prints, waits, reads the clock or ends the script.
    Acts,
    /// It may change its receiver, or run a script that does.
    Borrows,
}

static BY_NAME: LazyLock<HashMap<&str, (&Native, Conduct)>> = LazyLock::new(|| {
    table::all()
        .map(|(native, conduct)| (native.name, (native, conduct)))
        .collect()
});

pub(crate) fn find(name: &str) -> Option<&'static Native> {
    BY_NAME.get(name).map(|(native, _)| *native)
}

/// The same, except that `value.call(pointer)` makes the value `this`.
pub(crate) fn find_method(name: &str) -> Option<&'static Native> {
    if name == "call" {
        Some(&general::CALL_METHOD)
    } else {
        find(name)
    }
}

pub(crate) fn names<'a>() -> impl Iterator<Item = &'a str> {
    table::all().map(|(native, _)| native.name)
}

pub(crate) fn is_pure(native: &Native) -> bool {
    conduct(native) == Some(Conduct::Pure)
}

pub(crate) fn may_change_receiver(native: &Native) -> bool {
    conduct(native).is_none_or(|conduct| conduct == Conduct::Borrows)
}

pub(crate) fn is_property(name: &str) -> bool {
    PROPERTIES.contains(&name)
}

/// `object.name`, if the object has such a property.
pub(crate) fn property(vm: &mut Vm, name: &str, object: &Value) -> Option<Outcome<Value>> {
    let getter = match (name, object) {
        ("len", Value::List(list)) => return Some(Ok(size(list.len()))),
        ("len", Value::Str(text)) => return Some(Ok(size(text.char_count()))),
        _ => find(name).filter(|_| is_property(name))?,
    };
    let Body::Direct(getter) = getter.body else {
        return None;
    };
    match getter(vm, &mut [object.clone()]) {
        Err(raise) if is_not_found(&raise) => None,
        outcome => Some(outcome),
    }
}

fn conduct(native: &Native) -> Option<Conduct> {
    let (listed, conduct) = BY_NAME.get(native.name)?;
    std::ptr::eq(*listed, native).then_some(*conduct)
}

/// Whether a library function has just refused its arguments.
fn is_not_found(raise: &Raise) -> bool {
    let error = raise.fault().and_then(Error::of);
    raise.trace.is_new() && matches!(error, Some(Error::FunctionNotFound(_, Some(_))))
}

#[inline(always)]
fn overloaded(
    name: &str,
    overloads: &[Overload],
    vm: &mut Vm,
    arguments: &mut [Value],
) -> Outcome<Value> {
    match first_fit(overloads, vm, arguments) {
        Some(outcome) => outcome,
        None => without_tags(name, overloads, vm, arguments),
    }
}

#[inline(always)]
fn first_fit(
    overloads: &[Overload],
    vm: &mut Vm,
    arguments: &mut [Value],
) -> Option<Outcome<Value>> {
    for overload in overloads {
        match overload(vm, arguments) {
            Ok(result) => return Some(Ok(result)),
            Err(Failure::Raised(raise)) => return Some(Err(raise)),
            Err(Failure::Unfit) => {}
        }
    }
    None
}

/// A tag hides a value's type from the overloads. Tags come off from the left, one at a time, so
/// that a value which is only being stored keeps its own.
#[cold]
fn without_tags(
    name: &str,
    overloads: &[Overload],
    vm: &mut Vm,
    arguments: &mut [Value],
) -> Outcome<Value> {
    let Some(index) = arguments.iter().position(|argument| tag_of(argument) != 0) else {
        return Err(Error::no_function(name, &*arguments).into());
    };
    let tag = take_tag(&mut arguments[index]);
    let outcome = overloaded(name, overloads, vm, arguments);
    arguments[index] = with_tag(arguments[index].take(), tag);
    outcome
}

fn size(length: usize) -> Value {
    Value::Int(length as i64)
}

/// The result of a search.
fn index_or_minus_one(index: Option<usize>) -> Value {
    index.map_or(Value::Int(-1), size)
}

impl From<Raise> for Failure {
    fn from(raise: Raise) -> Self {
        Self::Raised(raise)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Raised(error.into())
    }
}
