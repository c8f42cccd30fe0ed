//! Rhai's standard packages, and what the lowering leaves to run time.
//!
//! [`table`] has all the names. Each stands for several [`overloads`], in the files of their
//! topics. `eval`, `modules`, `scopes` and `functions` serve only a script that finds things by
//! name.

mod arrays;
mod bits;
mod blobs;
mod callback;
mod catalog;
mod clock;
mod console;
mod eval;
mod functions;
mod general;
mod json;
mod maps;
mod math;
mod modules;
mod overloads;
mod pointers;
mod ranges;
mod scopes;
mod sequences;
mod sort;
mod span;
mod strings;
mod system;
mod table;

use std::sync::LazyLock;

use foldhash::HashMap;
use rethrow_core::exception::Outcome;
use rethrow_core::native::{Body, Native};
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use overloads::is_not_found;

pub(crate) use catalog::{Catalog, Declaration, Definition, Role, source_of};
pub(crate) use eval::EVAL;
pub(crate) use functions::{CALL_BY_NAME, CALL_IN_SCOPE, FN, find_function};
pub(crate) use modules::{
    CALL_IN_MODULE, COUNT_IMPORTS, DROP_IMPORTS, EXPORT, IMPORT, MODULE_CONSTANT, Qualified,
    member_names,
};
pub(crate) use ranges::{IN_INCLUSIVE_RANGE, IN_RANGE};
pub(crate) use scopes::{
    ENTER_SESSION, IS_DEF_VAR, JOIN_SCOPES, LOOK_UP, LOOK_UP_TO_WRITE, Layout, REFUSE_ASSIGNMENT,
    REMEMBER, SCOPE, Slot, UNDEFINED_VARIABLE, remembered_names,
};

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
        Some(&pointers::CALL_METHOD)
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

fn size(length: usize) -> Value {
    Value::Int(length as i64)
}

/// The result of a search.
fn index_or_minus_one(index: Option<usize>) -> Value {
    index.map_or(Value::Int(-1), size)
}
