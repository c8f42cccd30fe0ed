//! What `check` must know about Rhai.

use rethrow_core::check::{Conventions, Role};

use crate::library;

pub(crate) static CONVENTIONS: Conventions = Conventions {
    natives: &[
        ("exit", Role::Exits),
        ("call_by_name", Role::CallsUnknown),
        ("is_def_fn", Role::VouchesForName),
        ("eval", Role::LoadsCode),
        ("import", Role::LoadsCode),
    ],
    rethrow_advice: "a bare `throw` passes the exception on with its backtrace",
    descriptive_fields: &["message"],
    library_names: || library::names().collect(),
    methods_are_functions: true,
    ..Conventions::PLAIN
};
