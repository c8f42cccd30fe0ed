//! What the lowering calls for the parts of the language that the shared tree has no node for.

use rethrow_core::exception::FaultKind;
use rethrow_core::native::Native;

/// No arm of a `match`, or no pattern of a declaration or a function, takes the value.
pub(crate) static MISMATCH: Native = Native::new("mismatch", |_, _| Err(FaultKind::NoMatch.into()));

/// No overload takes this many arguments.
pub(crate) static WRONG_ARGUMENTS: Native =
    Native::new("wrong_arguments", |_, _| Err(FaultKind::Arity.into()));
