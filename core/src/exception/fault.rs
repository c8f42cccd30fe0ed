//! Why the runtime failed.

use std::any::Any;
use std::borrow::Cow;
use std::io;
use std::rc::Rc;

use super::Raise;
use crate::value::Value;

/// A failure of the runtime, as opposed to a value that the script threw.
///
/// The `kind` is all that another dialect's rules need. The dialect that raises it may add its own
/// `message` and `detail`, for its own rules to find.
#[derive(Clone, Debug)]
pub struct Fault {
    pub kind: FaultKind,
    /// For the faults that the machine itself raises, these are as [`FaultKind`] lists them.
    pub operands: Vec<Value>,
    pub message: Option<Cow<'static, str>>,
    pub detail: Option<Rc<dyn Any>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FaultKind {
    DivideByZero,
    Overflow,
    /// A value could not be converted or parsed.
    InvalidCast,
    /// An argument is outside what the function is defined for.
    Domain,
    Bounds,
    MissingKey,
    TypeMismatch,
    /// Nil was used as an operand or an object.
    NilAccess,
    NotIndexable,
    NotIterable,
    NotCallable,
    /// Operands: the function's name, how many arguments it needs, how many it got.
    Arity,
    /// Operand: the name.
    UndefinedName,
    UndefinedFunction,
    UndefinedMember,
    UndefinedModule,
    Uninitialized,
    UnboundReceiver,
    /// Operand: the constant's name, which is empty if it was reached as a receiver.
    ReadOnly,
    /// Operand: the name of the method that would change the constant.
    ReadOnlyReceiver,
    Forbidden,
    NoMatch,
    /// A captured variable was used while it was lent to a method.
    DataRace,
    BadThrow,
    /// Only where [`CallDepth`](super::CallDepth) makes it a fault.
    CallDepth,
    /// Operand: the limit.
    SubroutineDepth,
    /// Text that was read while running is no valid script.
    Syntax,
    /// The script asked for the debugger.
    Stop,
    FileNotFound,
    EndOfFile,
    Io,
    InvalidOperation,
    /// A function of the embedder failed. The message is its own.
    Host,
    Other,
}

/// The coarsest view of a fault, which resumable handlers take.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TrapKind {
    DivideByZero,
    Overflow,
    InvalidCast,
    DomainError,
    Bounds,
    FileNotFound,
    Eof,
    IoError,
    InvalidOperation,
    RuntimeError,
}

/// Raises a fault with words of the dialect's own.
#[cold]
pub fn fault(kind: FaultKind, message: impl Into<Cow<'static, str>>) -> Raise {
    Fault::new(kind).with_message(message).into()
}

impl Fault {
    pub fn new(kind: FaultKind) -> Self {
        Self {
            kind,
            operands: Vec::new(),
            message: None,
            detail: None,
        }
    }

    pub fn with_operands(mut self, operands: impl Into<Vec<Value>>) -> Self {
        self.operands = operands.into();
        self
    }

    pub fn with_message(mut self, message: impl Into<Cow<'static, str>>) -> Self {
        self.message = Some(message.into());
        self
    }

    pub fn with_detail(mut self, detail: impl Any) -> Self {
        self.detail = Some(Rc::new(detail));
        self
    }

    pub fn detail<T: Any>(&self) -> Option<&T> {
        self.detail.as_deref()?.downcast_ref()
    }

    /// The name that the fault is about, if its first operand is one.
    pub fn name(&self) -> Option<&str> {
        self.operands.first()?.as_str().map(|name| name.as_str())
    }

    /// The message, or else the plain words for the kind.
    pub fn describe(&self) -> &str {
        self.message.as_deref().unwrap_or(self.kind.describe())
    }
}

impl FaultKind {
    /// Raises a fault of this kind whose one operand is a name.
    #[cold]
    pub fn about(self, name: impl Into<Value>) -> Raise {
        Fault::new(self).with_operands([name.into()]).into()
    }

    pub fn of_io(error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound => Self::FileNotFound,
            io::ErrorKind::UnexpectedEof => Self::EndOfFile,
            _ => Self::Io,
        }
    }

    pub fn trap(self) -> TrapKind {
        match self {
            Self::DivideByZero => TrapKind::DivideByZero,
            Self::Overflow => TrapKind::Overflow,
            Self::InvalidCast | Self::TypeMismatch => TrapKind::InvalidCast,
            Self::Domain => TrapKind::DomainError,
            Self::Bounds | Self::MissingKey => TrapKind::Bounds,
            Self::FileNotFound => TrapKind::FileNotFound,
            Self::EndOfFile => TrapKind::Eof,
            Self::Io => TrapKind::IoError,
            Self::NilAccess
            | Self::NotIndexable
            | Self::NotIterable
            | Self::NotCallable
            | Self::ReadOnly
            | Self::ReadOnlyReceiver
            | Self::Forbidden
            | Self::DataRace
            | Self::InvalidOperation => TrapKind::InvalidOperation,
            _ => TrapKind::RuntimeError,
        }
    }

    pub fn describe(self) -> &'static str {
        match self {
            Self::DivideByZero => "division by zero",
            Self::Overflow => "overflow",
            Self::InvalidCast => "invalid conversion",
            Self::Domain => "argument out of range",
            Self::Bounds => "index out of bounds",
            Self::MissingKey => "missing key",
            Self::TypeMismatch => "type mismatch",
            Self::NilAccess => "use of nil",
            Self::NotIndexable => "value cannot be indexed",
            Self::NotIterable => "value cannot be iterated",
            Self::NotCallable => "value cannot be called",
            Self::Arity => "wrong number of arguments",
            Self::UndefinedName => "undefined name",
            Self::UndefinedFunction => "undefined function",
            Self::UndefinedMember => "undefined member",
            Self::UndefinedModule => "undefined module",
            Self::Uninitialized => "use of an uninitialized variable",
            Self::UnboundReceiver => "no receiver in a plain call",
            Self::ReadOnly => "assignment to a constant",
            Self::ReadOnlyReceiver => "method would change a constant",
            Self::Forbidden => "access to a private member",
            Self::NoMatch => "no pattern matches",
            Self::DataRace => "use of a locked variable",
            Self::BadThrow => "value cannot be thrown",
            Self::CallDepth => "calls are nested too deeply",
            Self::SubroutineDepth => "subroutines are nested too deeply",
            Self::Syntax => "syntax error",
            Self::Stop => "stopped",
            Self::FileNotFound => "file not found",
            Self::EndOfFile => "end of file",
            Self::Io => "input or output failed",
            Self::InvalidOperation => "invalid operation",
            Self::Host => "host function failed",
            Self::Other => "runtime error",
        }
    }
}
