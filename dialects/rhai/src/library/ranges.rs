//! Ranges.

use std::cell::Cell;

use rethrow_core::exception::FaultKind;
use rethrow_core::native::Native;
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::overloads::{Answer, Failure, UNFIT};
use crate::semantics::{Blame, Error, Passage, Range, Stream, plain};

/// `(subject, start, end)`: the pattern `start..end` of a `switch`, which takes an integer or a
/// float that lies inside, and also that very range.
pub(crate) static IN_RANGE: Native =
    Native::new("in_range", |_, it| Ok(matches_range(it, false).into()));
/// The same for `start..=end`.
pub(crate) static IN_INCLUSIVE_RANGE: Native = Native::new("in_inclusive_range", |_, it| {
    Ok(matches_range(it, true).into())
});

pub(super) fn range(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    let stream = match *arguments {
        [Value::Int(start), Value::Int(end)] => {
            return Ok(Value::object(Range {
                start,
                end,
                is_inclusive: false,
            }));
        }
        [Value::Int(start), Value::Int(end), Value::Int(step)] => integers(start, end, step),
        [ref range, Value::Int(step)] => match range.as_object() {
            Some(&Range {
                start,
                end,
                is_inclusive: false,
            }) => integers(start, end, step),
            _ => return UNFIT,
        },
        [Value::Float(start), Value::Float(end), Value::Float(step)] => (start + step != start)
            .then(|| Stream::Floats {
                next: Cell::new(start),
                end,
                step,
            }),
        _ => return UNFIT,
    };
    stream.map(Value::object).ok_or_else(|| {
        let error = Error::arithmetic(FaultKind::Domain, "step value cannot be zero");
        Passage::Builtin
            .wrap("range", error.at(Blame::Nowhere))
            .into()
    })
}

pub(super) fn of_range<R: Into<Value>>(arguments: &[Value], function: fn(Range) -> R) -> Answer {
    let [range] = arguments else { return UNFIT };
    Ok(function(*range.as_object().ok_or(Failure::Unfit)?).into())
}

pub(super) fn is_empty(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    of_range(arguments, Range::is_empty)
}

pub(super) fn contains(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [range, Value::Int(number)] = arguments else {
        return UNFIT;
    };
    Ok(range
        .as_object::<Range>()
        .ok_or(Failure::Unfit)?
        .contains(*number)
        .into())
}

fn integers(start: i64, end: i64, step: i64) -> Option<Stream> {
    (step != 0).then(|| Stream::integers(start, end, step))
}

fn matches_range(arguments: &[Value], is_inclusive: bool) -> bool {
    let [ref subject, Value::Int(start), Value::Int(end)] = *arguments else {
        return false;
    };
    let range = Range {
        start,
        end,
        is_inclusive,
    };
    match plain(subject) {
        Value::Int(number) => range.contains(*number),
        Value::Float(number) if is_inclusive => (start as f64..=end as f64).contains(number),
        Value::Float(number) => (start as f64..end as f64).contains(number),
        other => other.as_object() == Some(&range),
    }
}
