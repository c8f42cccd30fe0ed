//! Making components, and asking what a value is.

use foldhash::HashSet;
use rethrow_core::diagnostic::nearest;
use rethrow_core::exception::{FaultKind, Outcome};
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::arguments::{as_text, boolean, count, integer, optional, text};
use super::clock::{DateTime, Timespan};
use super::regexes::Regex;
use super::{Builtin, Builtins, interfaces_of};
use crate::semantics::faults::{self, warn};
use crate::semantics::{Class, Interface, Sequence, boxed, codes, type_name};

pub(super) const FUNCTIONS: Builtins = &[
    Builtin::new("Box", 1, 1, box_value),
    Builtin::new("CreateObject", 1, usize::MAX, create_object),
    Builtin::new("FindMemberFunction", 2, 2, find_member_function),
    Builtin::new("GetInterface", 2, 2, get_interface),
    Builtin::new("Type", 1, 2, type_of),
];

/// The missing components that the user has been told of, in lower case.
#[derive(Default)]
struct Missed(HashSet<String>);

fn type_of(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    optional(arguments, 1, integer)?;
    Ok(type_name(&arguments[0]).into())
}

fn box_value(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    match arguments[0].take() {
        Value::Unset => Err(FaultKind::Uninitialized.into()),
        value => Ok(boxed(value)),
    }
}

fn get_interface(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    Ok(Interface::of(&arguments[0], &text(&arguments[1])?).unwrap_or_default())
}

fn find_member_function(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let wanted = text(&arguments[1])?;
    let has_it = |methods: Builtins| {
        methods
            .iter()
            .any(|it| it.name.eq_ignore_ascii_case(&wanted))
    };
    let found = interfaces_of(&arguments[0]).find(|(_, methods)| has_it(methods));
    Ok(found
        .and_then(|(name, _)| Interface::of(&arguments[0], name))
        .unwrap_or_default())
}

fn create_object(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let (name, parameters) = (text(&arguments[0])?, &arguments[1..]);
    let Some(class) = Class::named(&name) else {
        warn_once_of(vm, &name, parameters);
        return Ok(Value::Nil);
    };
    Ok(match (class, parameters) {
        (Class::Array, [size, resizable]) => match (count(size)?, boolean(resizable)?) {
            (_, true) => Value::list(Vec::new()),
            (size, false) => Sequence::value(class, Vec::new(), Some(size)),
        },
        (Class::Regex, [pattern, flags]) => Regex::create(vm, text(pattern)?, text(flags)?)?,
        (Class::Array | Class::Regex, []) | (Class::Function, _) => Value::Nil,
        (Class::Array | Class::Regex, _) => {
            return Err(faults::numbered(
                FaultKind::Arity,
                codes::COMPONENT_ARGUMENT_COUNT,
            ));
        }
        (Class::AssociativeArray, _) => Value::map(vm.new_table()),
        (Class::List | Class::ByteArray, _) => Sequence::value(class, Vec::new(), None),
        (Class::DateTime, _) => DateTime::create(vm),
        (Class::Timespan, _) => Timespan::create(vm),
        (Class::Boolean, _) => boxed(Value::Bool(false)),
        (Class::Double, _) => boxed(Value::Float(0.0)),
        (Class::Float, _) => boxed(Value::Single(0.0)),
        (Class::Int, _) => boxed(Value::Int(0)),
        (Class::LongInteger, _) => boxed(Value::Long(0)),
        (Class::String, _) => boxed("".into()),
        (Class::Invalid, _) => boxed(Value::Nil),
    })
}

fn warn_once_of(vm: &mut Vm, class: &str, parameters: &[Value]) {
    let node_type = parameters
        .first()
        .and_then(as_text)
        .filter(|_| class.eq_ignore_ascii_case("roSGNode"));
    let component = match node_type {
        Some(node_type) => format!("{class} \"{node_type}\""),
        None => class.to_owned(),
    };
    let Missed(missed) = vm.state();
    if !missed.insert(component.to_ascii_lowercase()) {
        return;
    }
    let guess = nearest(class, Class::names()).map(|known| format!(" (did you mean {known}?)"));
    let guess = guess.unwrap_or_default();
    let message =
        format!("CreateObject gives invalid, as {component} is not available off a device{guess}");
    warn(vm, &message);
}
