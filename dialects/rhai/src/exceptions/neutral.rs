//! Rhai's view of a fault that the machine, the embedder or another dialect raised.

use rethrow_core::exception::{Fault, FaultKind};

use crate::semantics::{Blame, Blamed, Error};

/// `written` is the text of the expression that failed.
pub(super) fn interpret(fault: &Fault, written: &str) -> Blamed {
    if let Some(own) = fault.detail::<Blamed>() {
        return own.clone();
    }
    let (error, blame) = match (fault.kind, fault.name()) {
        (FaultKind::UndefinedName, Some(name)) if written.starts_with("global::") => (
            Error::VariableNotFound(format!("global::{name}").into()),
            Blame::Start,
        ),
        (FaultKind::UndefinedName, Some(name)) => {
            (Error::VariableNotFound(name.into()), Blame::Focus)
        }
        (FaultKind::ReadOnly, Some(name)) => (Error::Constant(name.into()), Blame::Start),
        (FaultKind::ReadOnlyReceiver, Some(name)) => {
            (Error::NonPureMethod(name.into()), Blame::Focus)
        }
        (FaultKind::Arity, Some(name)) => {
            (Error::FunctionNotFound(name.into(), None), Blame::Focus)
        }
        (FaultKind::UnboundReceiver, _) => (Error::UnboundThis, Blame::Start),
        (FaultKind::DataRace, _) => (Error::DataRace(String::new()), Blame::Nowhere),
        (FaultKind::Syntax, _) => (Error::Syntax(fault.describe().to_owned()), Blame::Focus),
        (kind, _) => (
            Error::Foreign(nearest_kind(kind), message(fault)),
            Blame::Focus,
        ),
    };
    Blamed { error, blame }
}

/// The core's own words are in lower case, and Rhai's messages are sentences.
fn message(fault: &Fault) -> String {
    let mut message = fault.describe().to_owned();
    if let (None, Some(first)) = (&fault.message, message.get_mut(..1)) {
        first.make_ascii_uppercase();
    }
    message
}

fn nearest_kind(kind: FaultKind) -> &'static str {
    use FaultKind::*;
    match kind {
        DivideByZero | Overflow | InvalidCast | Domain => "ErrorArithmetic",
        Bounds => "ErrorArrayBounds",
        MissingKey => "ErrorIndexNotFound",
        TypeMismatch | NotCallable => "ErrorMismatchDataType",
        NotIndexable => "ErrorIndexingType",
        NotIterable => "ErrorFor",
        Arity | UndefinedFunction => "ErrorFunctionNotFound",
        UndefinedName | Uninitialized => "ErrorVariableNotFound",
        NilAccess | UndefinedMember => "ErrorDotExpr",
        UndefinedModule => "ErrorModuleNotFound",
        ReadOnly => "ErrorAssignmentToConstant",
        ReadOnlyReceiver => "ErrorNonPureMethodCallOnConstant",
        _ => "ErrorRuntime",
    }
}
