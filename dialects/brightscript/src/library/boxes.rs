//! The methods of boxes. An intrinsic value acts as a box that nothing else holds.

use rethrow_core::exception::Outcome;
use rethrow_core::tree::Type;
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::arguments::{converted, count, optional, text, this_text, wrong_receiver};
use super::format::format;
use super::{Builtin, Builtins};
use crate::semantics::{Boxed, Class, Number, float_text, unboxed};

const TO_STR_DIGITS: usize = 6;

pub(super) const IF_BOOLEAN: Builtins = &[
    Builtin::new("GetBoolean", 0, 0, |_, it| get(it, Class::Boolean)),
    Builtin::new("SetBoolean", 1, 1, |_, it| {
        set(it, Class::Boolean, Type::Boolean)
    }),
];

pub(super) const IF_DOUBLE: Builtins = &[
    Builtin::new("GetDouble", 0, 0, |_, it| get(it, Class::Double)),
    Builtin::new("SetDouble", 1, 1, |_, it| {
        set(it, Class::Double, Type::Float)
    }),
];

pub(super) const IF_FLOAT: Builtins = &[
    Builtin::new("GetFloat", 0, 0, |_, it| get(it, Class::Float)),
    Builtin::new("SetFloat", 1, 1, |_, it| {
        set(it, Class::Float, Type::Single)
    }),
];

pub(super) const IF_FUNCTION: Builtins = &[
    Builtin::new("GetSub", 0, 0, |_, it| get(it, Class::Function)),
    Builtin::new("SetSub", 1, 1, |_, it| {
        set(it, Class::Function, Type::Function)
    }),
];

pub(super) const IF_INT: Builtins = &[
    Builtin::new("GetInt", 0, 0, |_, it| get(it, Class::Int)),
    Builtin::new("SetInt", 1, 1, |_, it| set(it, Class::Int, Type::Integer)),
];

pub(super) const IF_LONG_INT: Builtins = &[
    Builtin::new("GetLongInt", 0, 0, |_, it| get(it, Class::LongInteger)),
    Builtin::new("SetLongInt", 1, 1, |_, it| {
        set(it, Class::LongInteger, Type::Long)
    }),
];

pub(super) const IF_STRING: Builtins = &[
    Builtin::new("GetString", 0, 0, |_, it| get(it, Class::String)),
    SET_STRING,
];

pub(super) const IF_TO_STR: Builtins = &[Builtin::new("ToStr", 0, 1, to_str)];

pub(super) const SET_STRING: Builtin = Builtin::new("SetString", 1, 2, set_string);
pub(super) const APPEND_STRING: Builtin = Builtin::new("AppendString", 2, 2, append_string);

fn get(arguments: &[Value], class: Class) -> Outcome<Value> {
    if Class::of(&arguments[0]) == Some(class) {
        Ok(unboxed(&arguments[0]).into_owned())
    } else {
        Err(wrong_receiver(arguments))
    }
}

fn set(arguments: &[Value], class: Class, ty: Type) -> Outcome<Value> {
    get(arguments, class)?;
    store(&arguments[0], converted(&arguments[1], ty)?)
}

fn store(receiver: &Value, content: Value) -> Outcome<Value> {
    if let Some(boxed) = receiver.as_object::<Boxed>() {
        boxed.0.replace(content);
    }
    Ok(Value::Nil)
}

fn set_string(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    this_text(arguments)?;
    let content = text(&arguments[1])?;
    let kept = optional(arguments, 2, count)?
        .map_or(content.as_str(), |length| content.substring(0, length));
    store(&arguments[0], vm.copy_text(kept)?)
}

fn append_string(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let (head, source) = (this_text(arguments)?, text(&arguments[1])?);
    let joined = vm.join_text(&head, source.substring(0, count(&arguments[2])?))?;
    store(&arguments[0], joined.into())
}

fn to_str(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let content = unboxed(&arguments[0]);
    let plain = match &*content {
        Value::Int(whole) | Value::Long(whole) => itoa::Buffer::new().format(*whole).into(),
        Value::Str(_) => content.clone().into_owned(),
        Value::Nil => "invalid".into(),
        Value::Bool(truth) => truth.to_string().into(),
        Value::Function(function) => {
            format!("Function: {}", function.routine.name.to_ascii_lowercase()).into()
        }
        other => match Number::of(other) {
            Some(real) => float_text(real.double(), TO_STR_DIGITS).into(),
            None => return Err(wrong_receiver(arguments)),
        },
    };
    match optional(arguments, 1, text)?.filter(|template| !template.is_empty()) {
        Some(template) => {
            let subject = if Number::of(&content).is_some() {
                &*content
            } else {
                &plain
            };
            format(vm, &template, std::iter::repeat(subject))
        }
        None => Ok(plain),
    }
}
