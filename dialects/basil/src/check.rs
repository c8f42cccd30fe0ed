//! What `check` must know about Basil.

use rethrow_core::conventions::{Conventions, Role};

use crate::library;
use crate::lower::{NESTED_ROUTINE, TERMINAL_COMMAND};

pub(crate) static CONVENTIONS: Conventions = Conventions {
    natives: &[("exit", Role::Exits)],
    rethrow_advice: "a bare `RAISE` passes the exception on with its backtrace",
    library_names: || library::builtins().map(|it| it.spelling).collect(),
    own_warnings: &[NESTED_ROUTINE, TERMINAL_COMMAND],
    ..Conventions::PLAIN
};
