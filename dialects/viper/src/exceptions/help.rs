//! Advice under the report, since a trap has no message.

use rethrow_core::exception::{Exception, FaultKind};
use rethrow_core::vm::Vm;

pub(super) fn help(_: &Vm, exception: &Exception) -> Vec<String> {
    let advice = match exception.fault().map(|fault| fault.kind) {
        Some(FaultKind::SubroutineDepth) => {
            "a subroutine that is left by GOTO, not RETURN, stays open"
        }
        _ => return Vec::new(),
    };
    vec![advice.to_owned()]
}
