//! Time.

use std::time::Duration;

use rethrow_core::exception::FaultKind;
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::overloads::{Answer, DONE, Failure, UNFIT};
use crate::semantics::{Error, Timestamp};

pub(super) fn timestamp(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    if arguments.is_empty() {
        Ok(Value::object(now(vm)))
    } else {
        UNFIT
    }
}

pub(super) fn elapsed(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let [start] = arguments else { return UNFIT };
    let start = *start.as_object().ok_or(Failure::Unfit)?;
    match now(vm).seconds_since(start) {
        ..0.0 => Err(Error::arithmetic(FaultKind::Domain, "Time-stamp is later than now").into()),
        seconds => Ok(seconds.into()),
    }
}

pub(super) fn sleep(vm: &mut Vm, arguments: &mut [Value]) -> Answer {
    let seconds = match *arguments {
        [Value::Int(seconds)] => seconds as f64,
        [Value::Float(seconds)] => seconds,
        _ => return UNFIT,
    };
    vm.sleep(Duration::try_from_secs_f64(seconds.max(0.0)).unwrap_or(Duration::MAX))?;
    DONE
}

fn now(vm: &mut Vm) -> Timestamp {
    Timestamp(vm.host().clock().uptime().as_nanos().cast_signed())
}
