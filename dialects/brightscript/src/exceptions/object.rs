//! The exception object: what THROW makes of its operand, and what CATCH receives.

use std::rc::Rc;

use rethrow_core::exception::{Cause, Exception, Fault, FaultKind, Frame, Outcome, Snapshot};
use rethrow_core::source::{Offset, Sources};
use rethrow_core::value::{List, Map, Str, Table, Value};
use rethrow_core::vm::Vm;

use super::messages;
use crate::semantics::{Class, Items, codes, faults, member, unboxed};

/// The names of the fields, made once so that a throw neither allocates nor hashes them.
struct Fields {
    number: Value,
    message: Value,
    backtrace: Value,
    rethrown: Value,
    rethrow_backtrace: Value,
}

thread_local! {
    static FIELDS: Fields = Fields {
        number: "number".into(),
        message: "message".into(),
        backtrace: "backtrace".into(),
        rethrown: "rethrown".into(),
        rethrow_backtrace: "rethrow_backtrace".into(),
    };
}

/// Which moment of an exception a backtrace shows.
enum Since {
    Throw,
    LastRethrow,
}

/// Room for the standard fields.
const FIELD_COUNT: usize = 5;

pub(super) fn throw(vm: &mut Vm, value: Value) -> Outcome<Cause> {
    let checked = match &value {
        Value::Str(_) => Ok(()),
        Value::Map(object) => FIELDS.with(|fields| complete(vm, object, fields)),
        Value::Unset => Err(Fault::new(FaultKind::Uninitialized)),
        _ => match unboxed(&value).into_owned() {
            text @ Value::Str(_) => return Ok(Cause::Thrown(text)),
            _ => Err(faults::bad_throw(
                "Thrown value neither string nor roAssociativeArray.",
            )),
        },
    };
    Ok(checked.map_or_else(Cause::Fault, |()| Cause::Thrown(value)))
}

/// An object that the script made may be held elsewhere too, so it is marked at once. For the
/// rest, the trace has noted all that [`caught`] needs.
pub(super) fn rethrow(vm: &mut Vm, exception: &mut Exception) -> Outcome<()> {
    match &exception.cause {
        Cause::Thrown(Value::Map(object)) => {
            Ok(FIELDS.with(|fields| complete(vm, object, fields))?)
        }
        _ => Ok(()),
    }
}

pub(super) fn caught(vm: &mut Vm, exception: &Exception) -> Outcome<Value> {
    if let Cause::Thrown(object @ Value::Map(_)) = &exception.cause {
        return Ok(object.clone());
    }
    let (number, message) = number_and_message(vm, exception);
    let snapshot = vm.snapshot(exception);
    let was_rethrown = exception.trace.was_rethrown();
    let latest = was_rethrown.then(|| entries(vm, snapshot.clone(), Since::LastRethrow));
    let backtrace = entries(vm, snapshot, Since::Throw);
    let mut object = Table::with_capacity(vm.semantics().key_match(), FIELD_COUNT);
    FIELDS.with(|fields| {
        object.insert(fields.backtrace.clone(), backtrace);
        object.insert(fields.message.clone(), message.into());
        object.insert(fields.number.clone(), number.into());
        object.insert(fields.rethrown.clone(), was_rethrown.into());
        if let Some(latest) = latest {
            object.insert(fields.rethrow_backtrace.clone(), latest);
        }
    });
    Ok(Value::map(object))
}

pub(super) fn number_and_message(vm: &Vm, exception: &Exception) -> (i64, Str) {
    let user = i64::from(codes::USER);
    match &exception.cause {
        Cause::Fault(fault) => (
            messages::number(fault).into(),
            messages::message(fault).as_ref().into(),
        ),
        Cause::Thrown(Value::Str(message)) => (user, message.clone()),
        Cause::Thrown(Value::Map(object)) => FIELDS.with(|fields| {
            let number = field(object, &fields.number).as_int().unwrap_or(user);
            let message = field(object, &fields.message).as_str().cloned();
            (
                number,
                message.unwrap_or_else(|| codes::message(number).into()),
            )
        }),
        Cause::Thrown(other) => (user, vm.semantics().display(other).into()),
        Cause::Halt(_) => (
            codes::INTERNAL.into(),
            codes::message(codes::INTERNAL.into()).into(),
        ),
    }
}

/// Checks a thrown object, and only then fills in what it lacks.
fn complete(vm: &mut Vm, object: &Rc<Map>, fields: &Fields) -> Result<(), Fault> {
    let number = field(object, &fields.number);
    if !matches!(number, Value::Nil | Value::Int(_)) {
        return Err(faults::bad_throw("Thrown \"number\" is not an integer."));
    }
    let message = field(object, &fields.message);
    if !matches!(message, Value::Nil | Value::Str(_)) {
        return Err(faults::bad_throw("Thrown \"message\" is not a string."));
    }
    let backtrace = member(object, &fields.backtrace);
    backtrace.iter().try_for_each(check_backtrace)?;

    if number.is_nil() {
        object.insert(fields.number.clone(), Value::Int(codes::USER.into()));
    }
    if message.is_nil() {
        let standard = codes::message(number.as_int().unwrap_or(codes::USER.into()));
        object.insert(fields.message.clone(), standard.into());
    }
    let place = if backtrace.is_some() {
        &fields.rethrow_backtrace
    } else {
        &fields.backtrace
    };
    let snapshot = vm.snapshot_of_stack();
    let here = entries(vm, snapshot, Since::Throw);
    // A list that is yet to be made holds nothing, so this closes no cycle.
    let mut table = object.acyclic_table_mut();
    table.insert(place.clone(), here);
    table.insert(fields.rethrown.clone(), backtrace.is_some().into());
    Ok(())
}

/// The content of a field, without its box.
fn field(object: &Map, name: &Value) -> Value {
    let found = member(object, name);
    found.map_or(Value::Nil, |value| unboxed(&value).into_owned())
}

fn check_backtrace(backtrace: &Value) -> Result<(), Fault> {
    if !matches!(
        *unboxed(backtrace),
        Value::List(_) | Value::Map(_) | Value::Object(_)
    ) {
        return Err(faults::bad_throw("Thrown \"backtrace\" is not an object."));
    }
    let array = Items::of(backtrace).filter(|items| items.class == Class::Array);
    match array {
        Some(array) if array.list.is_deferred() || array.list.items().iter().all(is_entry) => {
            Ok(())
        }
        _ => Err(Fault::new(FaultKind::BadThrow)),
    }
}

fn is_entry(entry: &Value) -> bool {
    let Value::Map(entry) = entry else {
        return false;
    };
    let [function, filename, line] =
        ["function", "filename", "line_number"].map(|name| field(entry, &name.into()));
    matches!(function, Value::Str(_))
        && matches!(
            (filename, line),
            (Value::Nil, Value::Nil) | (Value::Str(_), Value::Int(_))
        )
}

fn first_place(frame: &Frame) -> Offset {
    frame.site().focus
}

pub(super) fn latest_place(frame: &Frame) -> Offset {
    frame.latest_site().focus
}

/// The function as a backtrace names it. Those of other dialects have no prototype.
pub(super) fn prototype(frame: &Frame) -> Str {
    let routine = &frame.routine;
    routine
        .signature
        .clone()
        .unwrap_or_else(|| format!("{}()", routine.shown_name()).into())
}

/// A backtrace as scripts see it: an array, outermost function first.
fn entries(vm: &Vm, snapshot: Snapshot, since: Since) -> Value {
    let (sources, matching) = (vm.sources().clone(), vm.semantics().key_match());
    let make = move || {
        let backtrace = snapshot.into_backtrace();
        let (frames, place): (_, fn(&Frame) -> Offset) = match since {
            Since::Throw => (&backtrace.frames[..], first_place),
            Since::LastRethrow => (backtrace.since_last_rethrow(), latest_place),
        };
        let entry = |frame: &Frame| entry(Table::new(matching), frame, place(frame), &sources);
        frames.iter().rev().map(entry).collect()
    };
    Value::List(Rc::new(List::deferred(make)))
}

fn entry(mut table: Table, frame: &Frame, place: Offset, sources: &Sources) -> Value {
    let file = sources.file(place);
    table.insert_str("filename", file.name.as_str());
    table.insert_str("function", prototype(frame));
    table.insert_str("line_number", file.line(place) as i64);
    Value::map(table)
}
