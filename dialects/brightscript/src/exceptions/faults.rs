//! Runtime errors: how they are raised, and the number and message that each has.

use std::borrow::Cow;

use rethrow_core::exception::{Fault, FaultKind, Raise};
use rethrow_core::tree::Type;
use rethrow_core::value::Value;

use super::codes;
use crate::semantics::{declared_name, type_name, unboxed};

/// What a fault's kind does not say. The message is put together only if something reads it.
enum Detail {
    Number(u8),
    Operand {
        operator: &'static str,
        operand: &'static str,
    },
    Operands {
        operator: &'static str,
        left: &'static str,
        right: &'static str,
    },
    Cast {
        from: &'static str,
        to: Type,
    },
    BadThrow(&'static str),
}

/// A fault whose number is not the usual one of its kind.
#[cold]
pub(crate) fn numbered(kind: FaultKind, number: u8) -> Raise {
    Fault::new(kind).with_detail(Detail::Number(number)).into()
}

#[cold]
pub(crate) fn bad_operand(operator: &'static str, operand: &Value) -> Raise {
    mismatch(
        &[operand],
        Detail::Operand {
            operator,
            operand: type_name(operand),
        },
    )
}

#[cold]
pub(crate) fn bad_operands(operator: &'static str, left: &Value, right: &Value) -> Raise {
    let detail = Detail::Operands {
        operator,
        left: type_name(left),
        right: type_name(right),
    };
    mismatch(&[left, right], detail)
}

#[cold]
pub(crate) fn bad_cast(value: &Value, to: Type) -> Raise {
    mismatch(
        &[value],
        Detail::Cast {
            from: type_name(value),
            to,
        },
    )
}

#[cold]
pub(crate) fn bad_argument(value: &Value) -> Raise {
    mismatch(&[value], Detail::Number(codes::TYPE_MISMATCH))
}

fn mismatch(operands: &[&Value], detail: Detail) -> Raise {
    if operands.iter().any(|operand| operand.is_unset()) {
        return FaultKind::Uninitialized.into();
    }
    Fault::new(FaultKind::TypeMismatch)
        .with_detail(detail)
        .into()
}

/// A store into something that is no container.
#[cold]
pub(crate) fn bad_target(object: &Value) -> Raise {
    let kind = if object.is_nil() {
        FaultKind::NilAccess
    } else {
        FaultKind::NotIndexable
    };
    numbered(kind, codes::BAD_TARGET)
}

#[cold]
pub(crate) fn no_such_method(receiver: &Value) -> Fault {
    Fault::new(match *unboxed(receiver) {
        Value::Nil | Value::Unset => FaultKind::NilAccess,
        _ => FaultKind::UndefinedMember,
    })
}

/// Without a reason, it has the standard message.
pub(super) fn bad_throw(reason: Option<&'static str>) -> Fault {
    let detail = reason.map_or(Detail::Number(codes::BAD_THROW), Detail::BadThrow);
    Fault::new(FaultKind::BadThrow).with_detail(detail)
}

pub(super) fn number(fault: &Fault) -> u8 {
    use FaultKind::*;
    if let Some(Detail::Number(number)) = fault.detail() {
        return *number;
    }
    match fault.kind {
        DivideByZero => codes::DIVIDE_BY_ZERO,
        Overflow => codes::OUT_OF_RANGE,
        InvalidCast | TypeMismatch | NotIterable | NoMatch => codes::TYPE_MISMATCH,
        Domain | InvalidOperation => codes::BAD_PARAMETER,
        Bounds | MissingKey => codes::OUT_OF_BOUNDS,
        NilAccess => codes::DOT_ON_INVALID,
        NotIndexable => codes::NOT_AN_ARRAY,
        NotCallable | UndefinedFunction => codes::NOT_A_FUNCTION,
        Arity => codes::ARGUMENT_COUNT,
        UndefinedName | Uninitialized | UnboundReceiver => codes::UNINITIALIZED,
        UndefinedMember | Forbidden => codes::NO_SUCH_METHOD,
        ReadOnly | ReadOnlyReceiver => codes::BAD_TARGET,
        BadThrow => codes::BAD_THROW,
        CallDepth | SubroutineDepth => codes::STACK_OVERFLOW,
        Syntax => codes::SYNTAX,
        Stop => codes::STOP,
        UndefinedModule | FileNotFound | EndOfFile | Io => codes::LOAD_FAILED,
        Host => codes::USER,
        _ => codes::INTERNAL,
    }
}

pub(super) fn message(fault: &Fault) -> Cow<'_, str> {
    let reason = match fault.detail() {
        Some(Detail::Operand { operator, operand }) => {
            format!("Operator \"{operator}\" can't be applied to \"{operand}\".")
        }
        Some(Detail::Operands {
            operator,
            left,
            right,
        }) => {
            format!("Operator \"{operator}\" can't be applied to \"{left}\" and \"{right}\".")
        }
        Some(Detail::Cast { from, to }) => {
            format!(
                "Unable to cast \"{from}\" to \"{}\".",
                declared_name(Some(*to))
            )
        }
        Some(Detail::BadThrow(reason)) => return Cow::Borrowed(reason),
        None if matches!(fault.kind, FaultKind::Host | FaultKind::Other) => {
            return fault.describe().into();
        }
        Some(Detail::Number(_)) | None => return codes::message(number(fault).into()).into(),
    };
    format!("Type Mismatch. {reason}").into()
}
