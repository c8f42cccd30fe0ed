//! The global functions that ask the interpreter itself.

use std::time::Duration;

use rethrow_core::bytecode::Routine;
use rethrow_core::exception::Outcome;
use rethrow_core::tree::GlobalId;
use rethrow_core::value::{Value, collect_cycles};
use rethrow_core::vm::Vm;

use super::arguments::{count, number};
use super::{Builtin, Builtins};

pub(crate) const GET_GLOBAL_AA: &str = "GetGlobalAA";

pub(super) const FUNCTIONS: Builtins = &[
    Builtin::new(GET_GLOBAL_AA, 0, 0, get_global_aa),
    Builtin::new("RunGarbageCollector", 0, 0, run_garbage_collector),
    Builtin::new("Sleep", 1, 1, sleep),
    Builtin::new("UpTime", 1, 1, up_time),
];

/// A program's attachment: the variable that holds its global associative array.
pub(crate) struct GlobalAa(pub(crate) GlobalId);

impl GlobalAa {
    pub(crate) fn of<'a>(vm: &'a Vm, routine: &Routine) -> Option<&'a Value> {
        let unit = vm.unit_of(routine);
        Some(vm.global(unit.global(unit.attachment::<Self>()?.0)))
    }
}

fn get_global_aa(vm: &mut Vm, _: &mut [Value]) -> Outcome<Value> {
    let found = vm
        .current_routine()
        .and_then(|routine| GlobalAa::of(vm, routine));
    Ok(found.cloned().unwrap_or_default())
}

/// Only what it frees is counted, since nothing keeps a list of the objects in use.
fn run_garbage_collector(vm: &mut Vm, _: &mut [Value]) -> Outcome<Value> {
    let freed = collect_cycles() as i64;
    vm.check_clock_and_user()?;
    let mut report = vm.new_table();
    report.insert_str("count", freed);
    report.insert_str("orphaned", freed);
    report.insert_str("root", 0);
    Ok(Value::map(report))
}

fn sleep(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    vm.sleep(Duration::from_millis(count(&arguments[0])? as u64))?;
    Ok(Value::Nil)
}

fn up_time(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    number(&arguments[0])?;
    Ok(Value::Single(vm.host().clock().uptime().as_secs_f32()))
}
