//! PRINT, and the functions that know its column.

use rethrow_core::exception::Outcome;
use rethrow_core::native::Native;
use rethrow_core::value::{Str, Value};
use rethrow_core::vm::Vm;

use super::arguments::{count, number};
use super::{Builtin, Builtins};
use crate::semantics::{Number, append_text, number_text};

const ZONE: &str = "                ";

/// Writes its arguments.
pub(crate) static PRINT: Native = Native::new("print", print);

/// Writes its arguments and ends the line.
pub(crate) static PRINT_LINE: Native = Native::new("print_line", |vm, items| {
    print(vm, items)?;
    vm.write("\n").map(|()| Value::Nil)
});

/// What a comma does: moves on to the next zone.
pub(crate) static PRINT_ZONE: Native = Native::new("print_zone", |vm, _| {
    vm.write(&ZONE[vm.column() % ZONE.len()..])
        .map(|()| Value::Nil)
});

pub(super) const FUNCTIONS: Builtins = &[
    Builtin::new("Pos", 1, 1, pos),
    Builtin::new("Tab", 1, 1, tab),
];

fn print(vm: &mut Vm, items: &mut [Value]) -> Outcome<Value> {
    for item in &*items {
        let mut shown = String::new();
        match (item, Number::of(item)) {
            (Value::Str(_), _) => {}
            (_, Some(number)) => shown = with_sign_blank(number_text(number)),
            (_, None) => append_text(vm, item, &mut shown)?,
        }
        let text = item.as_str().map_or(shown.as_str(), Str::as_str);
        vm.spend(text.len())?;
        vm.write(text)?;
    }
    Ok(Value::Nil)
}

/// A number without a minus sign has a blank in its place.
pub(super) fn with_sign_blank(mut number: String) -> String {
    if !number.starts_with('-') {
        number.insert(0, ' ');
    }
    number
}

fn pos(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    number(&arguments[0])?;
    Ok(Value::Int(vm.column() as i64))
}

fn tab(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let blanks = count(&arguments[0])?.saturating_sub(vm.column());
    Ok(vm.repeat_text(" ", blanks)?.into())
}
