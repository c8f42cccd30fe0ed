//! The ten kinds of trap, with their names and their two numberings.

use rethrow_core::exception::{Cause, Exception, Fault, FaultKind, TrapKind};

struct Kind {
    trap: TrapKind,
    name: &'static str,
    /// What BASIC's `ERR()` gives.
    error_number: i64,
    /// What is raised when a script asks for this kind.
    fault: FaultKind,
}

const fn kind(trap: TrapKind, name: &'static str, error_number: i64, fault: FaultKind) -> Kind {
    Kind {
        trap,
        name,
        error_number,
        fault,
    }
}

/// In the order of `TrapKind`, which is how IL numbers them.
#[rustfmt::skip]
static KINDS: [Kind; 10] = [
    kind(TrapKind::DivideByZero, "DivideByZero", 10, FaultKind::DivideByZero),
    kind(TrapKind::Overflow, "Overflow", 4, FaultKind::Overflow),
    kind(TrapKind::InvalidCast, "InvalidCast", 5, FaultKind::InvalidCast),
    kind(TrapKind::DomainError, "DomainError", 6, FaultKind::Domain),
    kind(TrapKind::Bounds, "Bounds", 7, FaultKind::Bounds),
    kind(TrapKind::FileNotFound, "FileNotFound", 1, FaultKind::FileNotFound),
    kind(TrapKind::Eof, "EOF", 2, FaultKind::EndOfFile),
    kind(TrapKind::IoError, "IOError", 3, FaultKind::Io),
    kind(TrapKind::InvalidOperation, "InvalidOperation", 8, FaultKind::InvalidOperation),
    kind(TrapKind::RuntimeError, "RuntimeError", 9, FaultKind::Other),
];

pub(crate) fn of(exception: &Exception) -> TrapKind {
    match &exception.cause {
        Cause::Fault(fault) => fault.kind.trap(),
        _ => TrapKind::RuntimeError,
    }
}

pub(crate) fn name(trap: TrapKind) -> &'static str {
    KINDS[trap as usize].name
}

pub(crate) fn error_number(trap: TrapKind) -> i64 {
    KINDS[trap as usize].error_number
}

/// For a script that asks for a trap.
pub(crate) fn raise(trap: TrapKind) -> Fault {
    let kind = &KINDS[trap as usize];
    Fault::new(kind.fault).with_message(kind.name)
}

pub(crate) fn all() -> impl Iterator<Item = TrapKind> {
    KINDS.iter().map(|kind| kind.trap)
}

/// `RuntimeError` for a number that names no kind.
pub(crate) fn of_error_number(number: i64) -> TrapKind {
    all()
        .find(|trap| error_number(*trap) == number)
        .unwrap_or(TrapKind::RuntimeError)
}
