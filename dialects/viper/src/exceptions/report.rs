//! The report of an unhandled trap.

use rethrow_core::exception::Exception;
use rethrow_core::vm::Vm;

use super::{Origin, kinds};

pub(super) fn report(vm: &Vm, exception: &Exception) -> Option<String> {
    if exception.is_halt() {
        return None;
    }
    let kind = kinds::name(kinds::of(exception));
    Some(format!("Trap: {kind}\n{}", Origin::of(vm, exception)?))
}
