//! The report of an uncaught exception.

use rethrow_core::exception::{Cause, Exception, Halt, Limit};
use rethrow_core::vm::Vm;

use super::layers::{Layers, place};

pub(super) fn report(vm: &Vm, exception: &Exception) -> Option<String> {
    let (body, position) = match &exception.cause {
        Cause::Halt(Halt::Limit(Limit::Depth(_) | Limit::ImportCycle)) => {
            let position = vm.origin(exception).map(|frame| frame.site().focus);
            ("Stack overflow".to_owned(), position)
        }
        Cause::Halt(_) => return None,
        _ => {
            let layers = Layers::of(vm, exception);
            (layers.describe(vm.sources()).message, layers.position())
        }
    };
    Some(body + &place(vm.sources(), position))
}
