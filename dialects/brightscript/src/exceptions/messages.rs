//! The number and the message of each runtime error.

use std::borrow::Cow;

use rethrow_core::exception::{Fault, FaultKind};

use crate::semantics::faults::Detail;
use crate::semantics::{codes, declared_name};

pub(crate) fn number(fault: &Fault) -> u8 {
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
