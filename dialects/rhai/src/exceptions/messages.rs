//! The words for each run-time error.

use rethrow_core::value::Value;

use crate::semantics::{Container, Error};

/// What a handler is told.
pub(super) struct Description {
    pub kind: &'static str,
    pub message: String,
    pub extras: Vec<(&'static str, Value)>,
}

impl Error {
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
                let (index, length) = (Value::Int(*index), Value::Int(*length as i64));
                (kind, vec![("index", index), ("length", length)])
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
                let spelt = |name: &&'static str| match *name {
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
