//! What `check` must know about Rhai.

use rethrow_core::conventions::{Conventions, Role};

use crate::library;

/// The functions that the lowering itself carries out.
const BUILT_IN: [&str; 3] = ["eval", "is_def_var", "is_shared"];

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
    library_names: || library::names().chain(BUILT_IN).collect(),
    methods_are_functions: true,
    ..Conventions::PLAIN
};
