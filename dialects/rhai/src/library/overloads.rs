//! Chooses among the overloads of a name.
//!
//! They are tried in order. One whose types do not fit answers [`UNFIT`] before it has touched its
//! arguments.

use rethrow_core::exception::{Outcome, Raise};
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use crate::semantics::{Error, tag_of, take_tag, with_tag};

pub(super) type Overload = fn(&mut Vm, &mut [Value]) -> Answer;

pub(super) type Answer = Result<Value, Failure>;

pub(super) enum Failure {
    Unfit,
    Raised(Raise),
}

pub(super) const UNFIT: Answer = Err(Failure::Unfit);

pub(super) const DONE: Answer = Ok(Value::Nil);

#[inline(always)]
pub(super) fn overloaded(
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

/// Whether a library function has just refused its arguments.
pub(super) fn is_not_found(raise: &Raise) -> bool {
    let error = raise.fault().and_then(Error::of);
    raise.trace.is_new() && matches!(error, Some(Error::FunctionNotFound(_, Some(_))))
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
