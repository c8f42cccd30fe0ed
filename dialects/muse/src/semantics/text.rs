//! The text of a value, as format strings, `+` and regexes see it. Containers have none.

use std::borrow::Cow;

use rethrow_core::exception::{FaultKind, Outcome};
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use crate::library::regexes::{Match, Regex};

pub(crate) fn of(value: &Value) -> Option<Cow<'_, str>> {
    Some(match value {
        Value::Nil => "".into(),
        Value::Str(text) | Value::Symbol(text) => text.as_str().into(),
        Value::Bool(truth) => if *truth { "true" } else { "false" }.into(),
        Value::Int(number) | Value::Long(number) => number.to_string().into(),
        Value::Unsigned(number) => number.to_string().into(),
        Value::Float(number) => number.to_string().into(),
        _ if let Some(regex) = value.as_object::<Regex>() => regex.pattern.as_str().into(),
        _ => value.as_object::<Match>()?.content.as_str().into(),
    })
}

pub(crate) fn append(vm: &mut Vm, value: &Value, text: &mut String) -> Outcome<()> {
    if let Value::Int(number) = value {
        text.push_str(itoa::Buffer::new().format(*number));
        return Ok(());
    }
    let tail = of(value).ok_or(FaultKind::TypeMismatch)?;
    vm.push_text(text, &tail)
}
