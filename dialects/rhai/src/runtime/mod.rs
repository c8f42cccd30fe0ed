//! What the lowering leaves to run time: functions found by name, scopes as values, `eval` and
//! modules. A script that uses none of these runs none of this.

mod catalog;
mod eval;
mod functions;
mod modules;
mod scope;

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::exception::Raise;

use crate::exceptions::{Blame, Error};

pub(crate) use catalog::{Catalog, Declaration, Definition, Role, source_of};
pub(crate) use eval::EVAL;
pub(crate) use functions::{CALL_BY_NAME, CALL_IN_SCOPE, FN, find_function};
pub(crate) use modules::{
    CALL_IN_MODULE, COUNT_IMPORTS, DROP_IMPORTS, EXPORT, IMPORT, MODULE_CONSTANT, Qualified,
    member_names,
};
pub(crate) use scope::{
    ENTER_SESSION, IS_DEF_VAR, JOIN_SCOPES, LOOK_UP, LOOK_UP_TO_WRITE, Layout, REFUSE_ASSIGNMENT,
    REMEMBER, SCOPE, Slot, UNDEFINED_VARIABLE, remembered_names,
};

/// The first of the errors that reject a text read while running.
fn syntax_error(errors: Vec<Diagnostic>) -> Raise {
    match errors.into_iter().next() {
        Some(first) => Error::Syntax(first.message).at(Blame::At(first.span.start)),
        None => Error::Syntax(String::new()).into(),
    }
}
