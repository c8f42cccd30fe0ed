//! `Error` values and resume tokens.

use foldhash::HashSet;
use rethrow_core::exception::{Exception, Fault, Outcome, TrapKind};
use rethrow_core::native::Native;
use rethrow_core::source::Span;
use rethrow_core::value::{Object, Value};
use rethrow_core::vm::Vm;

use crate::exceptions::{ErrorRecord, Origin, kinds};
use crate::library::arguments::Arguments;

/// The places where a module calls an extern. A trap there has the `Err` code of its kind.
pub(crate) type RuntimeCalls = HashSet<Span>;

/// What a register of the type `Error` holds before it is assigned.
const NO_ERROR: &ErrorRecord = &ErrorRecord {
    kind: TrapKind::RuntimeError,
    code: 0,
    origin: None,
};

/// Makes an error from an `Err` code.
pub(crate) static MAKE: Native = Native::new("make_error", make);
pub(crate) static RAISE: Native = Native::new("trap.err", raise);
pub(crate) static RAISE_KIND: Native = Native::new("trap.kind", raise_kind);
/// These two give the arguments of the handler that has just been entered.
pub(crate) static CAUGHT: Native = Native::new("caught_error", |vm, _| {
    let record = vm.pending_trap().map(|trap| record_of(vm, trap));
    Ok(record.map_or(Value::Nil, Value::object))
});
pub(crate) static TOKEN: Native = Native::new("resume_token", |vm, _| {
    Ok(vm.resume_token().unwrap_or(0).into())
});
pub(crate) static KIND: Native = Native::new("err.get_kind", |_, arguments| {
    Ok(Value::Int(record(arguments)?.kind as i64))
});
pub(crate) static CODE: Native = Native::new("err.get_code", |_, arguments| {
    Ok(record(arguments)?.code.into())
});
pub(crate) static IP: Native = Native::new("err.get_ip", |_, arguments| {
    let origin = record(arguments)?.origin.as_ref();
    Ok(Value::Int(origin.map_or(0, |it| it.index.into())))
});
pub(crate) static LINE: Native = Native::new("err.get_line", |_, arguments| {
    let origin = record(arguments)?.origin.as_ref();
    Ok(Value::Int(origin.and_then(|it| it.line).unwrap_or(-1)))
});

impl Object for ErrorRecord {
    fn type_name(&self) -> &str {
        "Error"
    }
}

fn record(arguments: &[Value]) -> Outcome<&ErrorRecord> {
    Ok(arguments.value(0)?.as_object().unwrap_or(NO_ERROR))
}

fn record_of(vm: &Vm, trap: &Exception) -> ErrorRecord {
    let kind = kinds::of(trap);
    let raised = trap.fault().and_then(Fault::detail::<ErrorRecord>);
    let is_runtime_call = vm.origin(trap).is_some_and(|frame| {
        let calls = vm.unit_of(&frame.routine).attachment::<RuntimeCalls>();
        calls.is_some_and(|calls| calls.contains(&frame.site().span))
    });
    let code = match raised {
        Some(raised) => raised.code,
        None if is_runtime_call => kinds::error_number(kind),
        None => 0,
    };
    ErrorRecord {
        kind,
        code,
        origin: Origin::of(vm, trap),
    }
}

fn make(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let code = arguments.integer(0)?;
    let kind = match kinds::of_error_number(code) {
        // BASIC has a number for this kind, but the runtime has no `Err` code.
        TrapKind::DivideByZero => TrapKind::RuntimeError,
        kind => kind,
    };
    Ok(Value::object(ErrorRecord {
        kind,
        code,
        origin: None,
    }))
}

fn raise(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let record = record(arguments)?;
    Err(kinds::raise(record.kind).with_detail(record.clone()).into())
}

fn raise_kind(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let kind = kinds::all().nth(arguments.integer(0)? as usize);
    Err(kinds::raise(kind.unwrap_or(TrapKind::RuntimeError)).into())
}
