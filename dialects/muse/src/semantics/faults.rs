//! Runtime faults. The rules turn each into a symbol.

use rethrow_core::exception::{Fault, FaultKind, Raise};
use rethrow_core::value::Value;

/// The symbol of a fault for which Muse has a finer name than its kind.
pub(crate) struct Spelling(pub &'static str);

pub(crate) fn spelled(kind: FaultKind, symbol: &'static str) -> Raise {
    Fault::new(kind).with_detail(Spelling(symbol)).into()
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
