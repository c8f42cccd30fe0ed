//! The faults that the library raises. The rules turn each into a symbol.

use rethrow_core::exception::{Fault, FaultKind, Outcome, Raise};
use rethrow_core::native::Native;
use rethrow_core::value::{Str, Value};

/// No arm of a `match`, or no pattern of a declaration or a function, takes the value.
pub(crate) static MISMATCH: Native = Native::new("mismatch", |_, _| Err(FaultKind::NoMatch.into()));
/// No overload takes this many arguments.
pub(crate) static WRONG_ARGUMENTS: Native =
    Native::new("wrong_arguments", |_, _| Err(FaultKind::Arity.into()));

/// The symbol of a fault for which Muse has a finer name than its kind.
pub(crate) struct Spelling(pub &'static str);

pub(crate) fn spelled(kind: FaultKind, symbol: &'static str) -> Raise {
    Fault::new(kind).with_detail(Spelling(symbol)).into()
}

pub(crate) fn about(kind: FaultKind, name: &Str) -> Raise {
    Fault::new(kind).with_operands([name.clone().into()]).into()
}

/// The receiver has no field, method or other member of this name.
pub(crate) fn no_member(receiver: &Value, name: &str) -> Raise {
    if receiver.is_nil() {
        return FaultKind::NilAccess.into();
    }
    let operands = [name.into(), receiver.clone()];
    Fault::new(FaultKind::UndefinedMember)
        .with_operands(operands)
        .into()
}

/// The key by which a module, an instance or an enum is indexed.
pub(super) fn symbol(key: &Value) -> Outcome<&Str> {
    match key {
        Value::Symbol(name) => Ok(name),
        _ => Err(spelled(FaultKind::TypeMismatch, "expected_symbol")),
    }
}

pub(super) fn exactly<const COUNT: usize>(arguments: &[Value]) -> Outcome<&[Value; COUNT]> {
    arguments.try_into().map_err(|_| FaultKind::Arity.into())
}

/// Arguments that alternate between a key and its value.
pub(super) fn pairs(arguments: &mut [Value]) -> Outcome<&mut [[Value; 2]]> {
    match arguments.as_chunks_mut() {
        (pairs, []) => Ok(pairs),
        _ => Err(FaultKind::Arity.into()),
    }
}
