//! Rhai's run-time errors. They travel as the detail of a fault, and become text only when read.

use rethrow_core::exception::{Fault, FaultKind, Raise};
use rethrow_core::source::Offset;
use rethrow_core::value::{Object, Str, Value};

use super::type_of;

/// A name that `type_of` gives, or that a message has in its place.
type TypeName = &'static str;

#[derive(Clone)]
pub(crate) enum Error {
    /// An operation on two integers that has no result.
    Operation {
        kind: FaultKind,
        what: &'static str,
        left: i64,
        symbol: &'static str,
        right: i64,
    },
    Arithmetic(FaultKind, String),
    VariableNotFound(Str),
    /// A name, and the types of the arguments unless it is only a complaint.
    FunctionNotFound(Str, Option<Vec<TypeName>>),
    ModuleNotFound(Str),
    UnboundThis,
    DataType {
        actual: TypeName,
        requested: TypeName,
    },
    NotAMap(TypeName),
    Constant(Str),
    NonPureMethod(Str),
    /// The index and the length.
    Bounds(Container, i64, usize),
    /// The types of the object, the index and what was to be stored.
    Indexing(TypeName, TypeName, Option<TypeName>),
    /// The property, and the types of the object and of what was to be stored.
    Property(Str, TypeName, Option<TypeName>),
    For(TypeName),
    /// What holds the locked variable, unless it was used directly.
    DataRace(String),
    Syntax(String),
    /// A fault that Rhai has no words of its own for: the name of its kind, and its message.
    Foreign(&'static str, String),
}

#[derive(Clone, Copy)]
pub(crate) enum Container {
    Array,
    String,
    Bits,
}

/// Which part of the failing expression an error is reported at.
#[derive(Clone, Copy)]
pub(crate) enum Blame {
    /// Its operator, bracket or name.
    Focus,
    /// Its index, or its first argument.
    Argument,
    /// The sign of the assignment that it is the target of; otherwise its operator.
    Store,
    Start,
    /// Itself as an operand: a condition, or the source of a loop.
    Operand,
    At(Offset),
    Nowhere,
}

#[derive(Clone)]
pub(crate) struct Blamed {
    pub error: Error,
    pub blame: Blame,
}

impl Error {
    pub(crate) fn arithmetic(kind: FaultKind, message: impl Into<String>) -> Self {
        Self::Arithmetic(kind, message.into())
    }

    pub(crate) fn expected(requested: TypeName, actual: &Value) -> Self {
        Self::DataType {
            actual: type_of(actual),
            requested,
        }
    }

    pub(crate) fn no_function<'v>(
        name: &str,
        arguments: impl IntoIterator<Item = &'v Value>,
    ) -> Self {
        let types = arguments.into_iter().map(type_of).collect();
        Self::FunctionNotFound(name.into(), Some(types))
    }

    pub(crate) fn at(self, blame: Blame) -> Raise {
        let mut fault = Fault::new(self.fault_kind());
        match &self {
            Self::VariableNotFound(name) | Self::ModuleNotFound(name) | Self::Constant(name) => {
                fault.operands.push(name.clone().into());
            }
            Self::Syntax(message) => fault.message = Some(message.clone().into()),
            _ => {}
        }
        fault.with_detail(Blamed { error: self, blame }).into()
    }

    /// The error that a fault carries, if it is one of Rhai's own.
    pub(crate) fn of(fault: &Fault) -> Option<&Self> {
        fault.detail::<Blamed>().map(|blamed| &blamed.error)
    }

    fn fault_kind(&self) -> FaultKind {
        match self {
            Self::Operation { kind, .. } | Self::Arithmetic(kind, _) => *kind,
            Self::VariableNotFound(_) => FaultKind::UndefinedName,
            Self::FunctionNotFound(name, Some(_)) if crate::lexer::words::is_operator(name) => {
                FaultKind::TypeMismatch
            }
            Self::FunctionNotFound(..) => FaultKind::UndefinedFunction,
            Self::ModuleNotFound(_) => FaultKind::UndefinedModule,
            Self::UnboundThis => FaultKind::UnboundReceiver,
            Self::DataType {
                requested: "Fn", ..
            } => FaultKind::NotCallable,
            Self::DataType { .. } | Self::NotAMap(_) => FaultKind::TypeMismatch,
            Self::Constant(_) => FaultKind::ReadOnly,
            Self::NonPureMethod(_) => FaultKind::ReadOnlyReceiver,
            Self::Bounds(..) => FaultKind::Bounds,
            Self::Indexing("()", ..) | Self::Property(_, "()", _) => FaultKind::NilAccess,
            Self::Indexing(..) => FaultKind::NotIndexable,
            Self::Property(..) => FaultKind::UndefinedMember,
            Self::For(_) => FaultKind::NotIterable,
            Self::DataRace(_) => FaultKind::DataRace,
            Self::Syntax(_) => FaultKind::Syntax,
            Self::Foreign(..) => FaultKind::Other,
        }
    }
}

impl From<Error> for Raise {
    fn from(error: Error) -> Self {
        error.at(Blame::Focus)
    }
}

/// How an exception came through library code.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Passage {
    /// Out of a callback, or of evaluated text.
    Call,
    /// Out of a function that belongs to no script.
    Builtin,
    Import,
}

impl Passage {
    /// Notes that an exception is leaving the library function or module of this name.
    pub(crate) fn wrap(self, name: &str, mut raise: Raise) -> Raise {
        raise.trace.leave_library(name, Value::object(self));
        raise
    }
}

impl Object for Passage {
    fn type_name(&self) -> &str {
        "passage"
    }
}
