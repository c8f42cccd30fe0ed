//! Runtime errors, and the warnings that are none.

use rethrow_core::exception::{Fault, FaultKind, Raise};
use rethrow_core::tree::Type;
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::{codes, type_name, unboxed};

/// What a fault's kind does not say. The message is put together only if something reads it.
pub(crate) enum Detail {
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
    let detail = Detail::Operand {
        operator,
        operand: type_name(operand),
    };
    mismatch(&[operand], detail)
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
    let from = type_name(value);
    mismatch(&[value], Detail::Cast { from, to })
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

pub(crate) fn bad_throw(reason: &'static str) -> Fault {
    Fault::new(FaultKind::BadThrow).with_detail(Detail::BadThrow(reason))
}

/// Tells the user of something that is no error to the script, as a device's console does.
pub(crate) fn warn(vm: &mut Vm, message: &str) {
    let place = vm.current_site().map(|site| {
        let file = vm.sources().file(site.focus);
        format!(": {}({})", file.name, file.line(site.focus))
    });
    let place = place.unwrap_or_default();
    let line = format!("BRIGHTSCRIPT: ERROR: {message}{place}");
    vm.host().warn(&line);
}
