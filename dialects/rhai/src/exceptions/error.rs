//! Rhai's run-time errors. They travel as the detail of a fault, and become text only when read.

use rethrow_core::exception::{Fault, FaultKind, Raise};
use rethrow_core::source::Offset;
use rethrow_core::value::{Str, Value};

use crate::values::type_of;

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
pub(super) struct Blamed {
    pub error: Error,
    pub blame: Blame,
}

/// What a handler is told.
pub(super) struct Description {
    pub kind: &'static str,
    pub message: String,
    pub extras: Vec<(&'static str, Value)>,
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
        Self::FunctionNotFound(
            name.into(),
            Some(arguments.into_iter().map(type_of).collect()),
        )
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

    pub(super) fn describe(&self) -> Description {
        let message = self.message();
        let about = |key, text: &str| vec![(key, text.into())];
        let after_colon = message.split_once(": ").map_or("", |(_, rest)| rest);
        let types = |actual: &str, requested: &str| {
            vec![("actual", actual.into()), ("requested", requested.into())]
        };
        let (kind, extras) = match self {
            Self::Operation { .. } | Self::Arithmetic(..) => ("ErrorArithmetic", Vec::new()),
            Self::VariableNotFound(name) => ("ErrorVariableNotFound", about("variable", name)),
            Self::FunctionNotFound(..) => ("ErrorFunctionNotFound", about("function", after_colon)),
            Self::ModuleNotFound(name) => ("ErrorModuleNotFound", about("module", name)),
            Self::UnboundThis => ("ErrorUnboundThis", Vec::new()),
            Self::DataType { actual, requested } => {
                ("ErrorMismatchDataType", types(actual, requested))
            }
            Self::NotAMap(actual) => ("ErrorMismatchOutputType", types(actual, "map")),
            Self::Constant(name) => ("ErrorAssignmentToConstant", about("variable", name)),
            Self::NonPureMethod(name) => {
                ("ErrorNonPureMethodCallOnConstant", about("function", name))
            }
            Self::Bounds(container, index, length) => {
                let kind = match container {
                    Container::Array => "ErrorArrayBounds",
                    Container::String => "ErrorStringBounds",
                    Container::Bits => "ErrorBitFieldBounds",
                };
                (
                    kind,
                    vec![
                        ("index", Value::Int(*index)),
                        ("length", Value::Int(*length as i64)),
                    ],
                )
            }
            Self::Indexing(..) => ("ErrorIndexingType", about("type", after_colon)),
            Self::Property(..) => ("ErrorDotExpr", about("property", &message)),
            Self::For(_) => ("ErrorFor", Vec::new()),
            Self::DataRace(culprit) => ("ErrorDataRace", about("variable", culprit)),
            Self::Syntax(_) => ("ErrorParsing", Vec::new()),
            Self::Foreign(kind, _) => (*kind, Vec::new()),
        };
        Description {
            kind,
            message,
            extras,
        }
    }

    pub(super) fn message(&self) -> String {
        match self {
            Self::Operation {
                what,
                left,
                symbol,
                right,
                ..
            } => format!("{what}: {left} {symbol} {right}"),
            Self::Arithmetic(_, message) | Self::Foreign(_, message) => message.clone(),
            Self::VariableNotFound(name) => format!("Variable not found: {name}"),
            Self::FunctionNotFound(text, None) => format!("Function not found: {text}"),
            Self::FunctionNotFound(name, Some(types)) => {
                let spelt = |name: &TypeName| match *name {
                    "string" => "&str | ImmutableString | String",
                    other => other,
                };
                let types: Vec<_> = types.iter().map(spelt).collect();
                format!("Function not found: {name} ({})", types.join(", "))
            }
            Self::ModuleNotFound(name) => format!("Module not found: {name}"),
            Self::UnboundThis => "'this' not bound".to_owned(),
            Self::DataType { actual, requested } => {
                format!("Data type incorrect: {actual} (expecting {requested})")
            }
            Self::NotAMap(actual) => format!("Output type incorrect: {actual} (expecting map)"),
            Self::Constant(name) => format!("Cannot modify constant {name}"),
            Self::NonPureMethod(name) => {
                format!("Non-pure method '{name}' cannot be called on constant")
            }
            Self::Bounds(container, index, length) => container.out_of_bounds(*index, *length),
            Self::Indexing(object, index, None) => {
                format!("Indexer unavailable: {object} [{index}]")
            }
            Self::Indexing(object, index, Some(value)) => {
                format!("Indexer unavailable: {object} [{index}] = {value}")
            }
            Self::Property(name, object, None) => {
                format!(
                    "Unknown property '{name}' - a getter is not registered for type '{object}'"
                )
            }
            Self::Property(name, object, Some(value)) => format!(
                "No writable property '{name}' - a setter is not registered for type '{object}' \
                 to handle '{value}'"
            ),
            Self::For(_) => "For loop expects iterable type".to_owned(),
            Self::DataRace(culprit) if culprit.is_empty() => "Data race detected".to_owned(),
            Self::DataRace(culprit) => format!("Data race detected on {culprit}"),
            Self::Syntax(message) => format!("Syntax error: {message}"),
        }
    }
}

impl Container {
    fn out_of_bounds(self, index: i64, length: usize) -> String {
        let (title, name, item) = match self {
            Self::Array => ("Array", "array", "element"),
            Self::String => ("String", "string", "character"),
            Self::Bits => ("Bit-field", "bit-field", "bit"),
        };
        let reason = match length {
            0 => format!("{name} is empty"),
            1 => format!("only 1 {item} in {name}"),
            _ => format!("only {length} {item}s in {name}"),
        };
        format!("{title} index {index} out of bounds: {reason}")
    }
}

impl From<Error> for Raise {
    fn from(error: Error) -> Self {
        error.at(Blame::Focus)
    }
}
