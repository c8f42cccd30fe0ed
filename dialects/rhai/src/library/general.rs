//! Functions for any value.

use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::overloads::{Answer, DONE, UNFIT};
use crate::semantics::{Style, retag, tag_of, text_of, type_of};

pub(super) fn to_string(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [value] = arguments else { return UNFIT };
    Ok(text_of(vm, value, Style::Print)?.into())
}

pub(super) fn to_debug(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [value] = arguments else { return UNFIT };
    Ok(text_of(vm, value, Style::Debug)?.into())
}

pub(super) fn type_name(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [value] = arguments else { return UNFIT };
    Ok(type_of(value).into())
}

pub(super) fn take(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [value] = arguments else { return UNFIT };
    Ok(value.take())
}

pub(crate) fn tag(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [value] = arguments else { return UNFIT };
    Ok(Value::Int(tag_of(value).into()))
}

pub(super) fn set_tag(_: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [value, Value::Int(tag)] = arguments else {
        return UNFIT;
    };
    retag(value, *tag)?;
    DONE
}
