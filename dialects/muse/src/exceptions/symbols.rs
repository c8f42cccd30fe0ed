//! The value that a handler receives: what was thrown, or the symbol of a fault.

use std::ptr;

use rethrow_core::exception::{Cause, Exception, Fault, FaultKind, Outcome};
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use crate::LANGUAGE;
use crate::semantics::faults::Spelling;

pub(super) fn caught(vm: &mut Vm, exception: &Exception) -> Outcome<Value> {
    Ok(match value_of(exception).unwrap_or_default() {
        // No other dialect has symbols. In Muse, too, one equals the string of its name.
        Value::Symbol(name) if !ptr::eq(vm.image().language, &LANGUAGE) => Value::Str(name),
        value => value,
    })
}

pub(super) fn value_of(exception: &Exception) -> Option<Value> {
    match &exception.cause {
        Cause::Thrown(value) => Some(value.clone()),
        Cause::Fault(fault) => Some(fault_value(fault)),
        Cause::Halt(_) => None,
    }
}

/// All that [`fault_value`] gives, with each [`Spelling`] of the library.
pub(crate) const FAULT_SYMBOLS: &[&str] = &[
    "args",
    "divided_by_zero",
    "expected_integer",
    "expected_string",
    "expected_symbol",
    "forbidden",
    "immutable",
    "mismatch",
    "nil",
    "not_invokable",
    "out_of_bounds",
    "out_of_memory",
    "overflow",
    "undefined",
    "unsupported",
];

fn fault_value(fault: &Fault) -> Value {
    use FaultKind::*;
    if let Some(Spelling(symbol)) = fault.detail() {
        return Value::symbol(symbol);
    }
    Value::symbol(match fault.kind {
        DivideByZero => "divided_by_zero",
        NilAccess => "nil",
        TypeMismatch | InvalidCast | Domain | NotIterable | InvalidOperation | BadThrow => {
            "unsupported"
        }
        UndefinedName | UndefinedFunction | UndefinedMember | UndefinedModule | Uninitialized
        | UnboundReceiver | NotIndexable => "undefined",
        ReadOnly | ReadOnlyReceiver => "immutable",
        Forbidden | DataRace => "forbidden",
        Arity => "args",
        NotCallable => "not_invokable",
        Bounds | MissingKey => "out_of_bounds",
        NoMatch => "mismatch",
        Overflow | CallDepth | SubroutineDepth => "overflow",
        // Muse has no symbol for these, so they are thrown as their message, as a bad regex is.
        Syntax | Stop | FileNotFound | EndOfFile | Io | Host | Other => {
            return fault.describe().into();
        }
    })
}
