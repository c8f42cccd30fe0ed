//! How values are held, in a language where each variable has one type.

use rethrow_core::translate::portable::{Kinds, Type};
use rethrow_core::translate::write::{Phrase, Runtime};

/// A list, a map and a function are numbers. A string is held as `Any`, in which it is itself, and
/// so is a value that may be of several kinds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Held {
    Integer,
    Float,
    Boolean,
    List,
    Map,
    Function,
    Any,
}

impl Held {
    pub fn of(ty: &Type) -> Self {
        Self::of_kinds(ty.kinds)
    }

    pub fn of_kinds(kinds: Kinds) -> Self {
        match kinds {
            Kinds::INT => Self::Integer,
            Kinds::FLOAT => Self::Float,
            Kinds::BOOL => Self::Boolean,
            Kinds::LIST => Self::List,
            Kinds::MAP => Self::Map,
            Kinds::FUNCTION => Self::Function,
            _ => Self::Any,
        }
    }

    /// What the runtime calls the kind.
    pub fn word(self) -> &'static str {
        match self {
            Self::Integer => "integer",
            Self::Float => "float",
            Self::Boolean => "boolean",
            Self::List => "list",
            Self::Map => "map",
            Self::Function => "function",
            Self::Any => "string",
        }
    }

    pub fn suffix(self) -> &'static str {
        match self {
            Self::Float => "#",
            Self::Boolean => "",
            Self::Any => "$",
            _ => "%",
        }
    }

    /// What follows the name in a declaration.
    pub fn clause(self) -> &'static str {
        if self == Self::Boolean {
            " AS BOOLEAN"
        } else {
            ""
        }
    }

    /// A value that is held in this way, held as wanted.
    pub fn convert(self, value: Phrase, wanted: Self, runtime: &Runtime) -> Phrase {
        if self == wanted {
            return value;
        }
        let any = match self {
            Self::Any => value,
            _ => runtime.call(&format!("any_{}$({{0}})", self.word()), &[value]),
        };
        match wanted {
            Self::Any => any,
            Self::Float => runtime.call("as_float#({0})", &[any]),
            Self::Boolean => runtime.call("as_boolean({0})", &[any]),
            _ => runtime.call("as_integer%({0})", &[any]),
        }
    }
}
