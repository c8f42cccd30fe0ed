//! `print` and `debug`.

use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::overloads::{Answer, DONE, UNFIT};
use super::source_of;
use crate::semantics::{Style, text_of};

pub(super) fn print(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    match arguments {
        [] => {}
        [value] => {
            let text = text_of(vm, value, Style::Print)?;
            vm.write(&text)?;
        }
        _ => return UNFIT,
    }
    vm.write("\n")?;
    DONE
}

pub(super) fn debug(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let text = match arguments {
        [] => "".into(),
        [value] => text_of(vm, value, Style::Debug)?,
        _ => return UNFIT,
    };
    let mut place = String::new();
    if let (Some(routine), Some(site)) = (vm.current_routine(), vm.current_site()) {
        let (source, at) = (source_of(vm, routine), vm.sources().position(site.focus));
        place = format!("{source} @ {}:{} | ", at.line, at.column);
    }
    vm.write(&format!("{place}{text}\n"))?;
    DONE
}
